"""Digests of settings and source code, so that a stored result is reused only when it is right."""

import ast
import hashlib
import json
import os
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from proxcov import files
from proxcov._names import HOMES, MOVED
from proxcov.compare.users import folders

LIBRARY_ROOT = Path(__file__).resolve().parents[2]
_NUMERICAL_PACKAGES = ("numpy", "scipy", "numba", "llvmlite", "cvxpy", "clarabel", "scs")
_REPORT_SUFFIXES = (".py", ".html", ".css", ".js", ".md", ".txt", ".csv", ".yaml", ".json")


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]


def source_digest(module: str, root: Path | None = None) -> str:
    """A digest of `module` and of all that it imports, from its own project and from proxcov.

    Comments, docstrings and layout do not count.
    """
    found = files_of(module, root or LIBRARY_ROOT)
    return digest({name: _read(name, path)[0] for name, path in found.items()})


def file_digest(path: str | Path) -> str:
    """Of one source file as it is now, without its comments. Empty if it cannot be read."""
    try:
        status = Path(path).stat()
        return _digest_at(Path(path), status.st_ctime_ns, status.st_size)
    except (OSError, SyntaxError, ValueError):
        return ""


@cache
def _digest_at(path: Path, *version: int) -> str:
    return _read.__wrapped__("", path)[0]


def modules_of(module: str) -> list[str]:
    """The modules of proxcov that the digest of `module` covers."""
    return list(files_of(module, LIBRARY_ROOT))


def is_installed(root: Path) -> bool:
    """Whether this folder of modules is Python's, pip's or ours, and so not a user's own."""
    pythons = Path(sysconfig.get_path("stdlib")).resolve()
    return root == LIBRARY_ROOT or root.is_relative_to(pythons) or root.name.endswith("-packages")


def files_of(module: str, root: Path) -> dict[str, Path]:
    """By name, the modules that the digest of `module` covers.

    A user's own folders are followed into all their modules. Among installed packages only the
    module's own is, since the others there are unrelated.
    """
    own_package, is_shared = module.split(".")[0], is_installed(root)
    users_roots = [root] if is_shared else [*folders.searched(), root]
    found, pending = {}, [module]
    while pending:
        name = pending.pop()
        pending += MOVED.get(name, [])
        package, parent = name.split(".")[0], name.rpartition(".")[0]
        if name in found or (is_shared and package not in (own_package, "proxcov")):
            continue
        roots = [root] if package == own_package else users_roots
        paths = (module_file(name, x) for x in roots)
        ours = package == "proxcov"
        if path := _our_file(name, LIBRARY_ROOT) if ours else next(filter(None, paths), None):
            found[name] = path
            pending += _read(name, path)[1]
            if parent and not ours:  # importing a user's module runs its package's code too
                pending.append(parent)
    return found


@cache
def packages_digest() -> str:
    return digest([version_of(package) for package in _NUMERICAL_PACKAGES])


def version_of(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "absent"


def report_digest(project: Path) -> str:
    """Covers all of the project that tables, figures and reports are made from.

    These files are no inputs of a rule, since Snakemake would then judge them by their dates.
    """
    folders = LIBRARY_ROOT / "proxcov", project / "config"
    paths = sorted(path for folder in folders for path in folder.rglob("*"))
    paths += [*project.glob("docs/errata.md"), *project.glob("results/reference/provenance.json")]
    texts = (path.read_bytes() for path in paths if path.suffix in _REPORT_SUFFIXES)
    return hashlib.sha256(b"\0".join(texts)).hexdigest()[:16]


def canonical(node: Any) -> str:
    """A syntax tree as text, the same on every Python. `ast.unparse` and `ast.dump` are not."""
    if isinstance(node, list):
        return f"[{','.join(map(canonical, node))}]"
    if not isinstance(node, ast.AST):
        return ascii(node)
    if isinstance(node, ast.JoinedStr):  # versions differ in how they cut an f-string's text
        parts = (
            x.value if isinstance(x, ast.Constant) else f"\0{canonical(x)}\0" for x in node.values
        )
        return f"f{''.join(map(str, parts))!a}"
    values = ((name, getattr(node, name, None)) for name in node._fields)
    fields = [f"{name}={canonical(x)}" for name, x in values if x is not None and x != []]
    return f"{type(node).__name__}({','.join(fields)})"


def module_file(module: str, root: Path) -> Path | None:
    stem = root.joinpath(*module.split("."))
    return next((p for p in (stem / "__init__.py", stem.with_suffix(".py")) if p.is_file()), None)


_our_file = cache(module_file)  # a user's files can come and go, but ours do not


@cache
def _read(module: str, path: Path) -> tuple[str, list[str]]:
    """A digest of a module's canonical text, and the modules that it imports."""
    is_declaration = module.startswith("proxcov.papers") and path.name == "__init__.py"
    # These files hold only names and captions, so they cannot change a result.
    if module == "proxcov" or is_declaration:
        return "", []
    package = module.split(".") if path.name == "__init__.py" else module.split(".")[:-1]
    read = _remembered if module.startswith("proxcov.") else _parsed
    return read(path.read_bytes(), package)


def _remembered(source: bytes, package: list[str]) -> tuple[str, list[str]]:
    """`_parsed`, through a cache by content, since each process of each run asks the same."""
    name = hashlib.sha256(source + digest(package, _own_version()).encode()).hexdigest()[:32]
    path = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache", "proxcov", name).expanduser()
    with suppress(OSError, ValueError):
        text_digest, imported = files.read_json(path)
        return text_digest, imported
    found = _parsed(source, package)
    with suppress(OSError):
        files.write_json(path, found)
    return found


@cache
def _own_version() -> str:
    """All that `_parsed` depends on, beside its arguments."""
    return digest(Path(__file__).read_text(encoding="utf-8"), HOMES)


def _parsed(source: bytes, package: list[str]) -> tuple[str, list[str]]:
    tree = ast.parse(source)
    nodes = list(ast.walk(tree))
    for node in nodes:
        if isinstance(body := getattr(node, "body", None), list):
            body[:] = [statement for statement in body if not _does_nothing(statement)]
    return digest(canonical(tree)), list(dict.fromkeys(_reached(nodes, package)))


def _does_nothing(statement: ast.AST) -> bool:
    """A docstring, or the `pass` or `...` that it can replace."""
    is_constant = isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
    return is_constant or isinstance(statement, ast.Pass)


def _reached(nodes: list[ast.AST], package: list[str]) -> Iterator[str]:
    """The modules that these nodes may import.

    Some of the names are functions or classes, which the caller skips.
    """
    imports = (alias for x in nodes if isinstance(x, ast.Import) for alias in x.names)
    ours = {"proxcov"} | {alias.asname for alias in imports if alias.name == "proxcov"}
    dotted = {id(node.value) for node in nodes if isinstance(node, ast.Attribute)}
    for node in nodes:
        match node:
            case ast.ImportFrom(module="proxcov", names=[ast.alias(name="*")]):
                yield from (_home("proxcov", name) for name in HOMES)
            case ast.Name(id=name) if name in ours and id(node) not in dotted:  # as in getattr
                yield from (_home("proxcov", name) for name in HOMES)
            case ast.Import(names=names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                parents = package[: len(package) - level + 1] if level else []
                source = ".".join([*parents, *filter(None, [module])])
                yield source
                yield from (_home(source, alias.name) for alias in names)
            case ast.Attribute(value=ast.Name(id=alias), attr=name) if alias in ours:
                yield _home("proxcov", name)


def _home(module: str, name: str) -> str:
    """Where `module.name` is defined, taken as a module: it counts only if there is such a file."""
    is_elsewhere = module == "proxcov" and HOMES.get(name, module) != module
    return HOMES[name] if is_elsewhere else f"{module}.{name}"
