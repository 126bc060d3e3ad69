"""Digests of settings and source code, so that a stored result is reused only when it is right."""

import ast
import hashlib
import json
from collections.abc import Iterator
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from proxcov._names import HOMES, MOVED

LIBRARY_ROOT = Path(__file__).resolve().parents[2]
_NUMERICAL_PACKAGES = ("numpy", "scipy", "numba", "llvmlite", "cvxpy", "clarabel", "scs")
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef)
_REPORT_SUFFIXES = (".py", ".html", ".css", ".js", ".md", ".txt", ".csv", ".yaml", ".json")


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]


def source_digest(module: str, root: Path | None = None) -> str:
    """A digest of `module` and of all that it imports, from its own project and from proxcov.

    Comments, docstrings and layout do not count.
    """
    return digest(_sources(module, root or LIBRARY_ROOT))


def modules_of(module: str) -> list[str]:
    """The modules of proxcov that the digest of `module` covers."""
    return list(_sources(module, LIBRARY_ROOT))


def _sources(module: str, root: Path) -> dict[str, str]:
    own_package = module.split(".")[0]
    # A user's own folder is followed into all its modules. In site-packages only the plug-in's own
    # package is, since the others there are unrelated.
    is_shared = root == LIBRARY_ROOT or root.name.endswith("-packages")
    sources, pending = {}, [module]
    while pending:
        name = pending.pop()
        pending += MOVED.get(name, [])
        package = name.split(".")[0]
        if name in sources or (is_shared and package not in (own_package, "proxcov")):
            continue
        if path := module_file(name, LIBRARY_ROOT if package == "proxcov" else root):
            sources[name], reached = _read(name, path)
            pending += reached
    return sources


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
    fields = (f"{name}={canonical(x)}" for name, x in ast.iter_fields(node) if x not in (None, []))
    return f"{type(node).__name__}({','.join(fields)})"


def module_file(module: str, root: Path) -> Path | None:
    stem = root.joinpath(*module.split("."))
    return next((p for p in (stem / "__init__.py", stem.with_suffix(".py")) if p.is_file()), None)


@cache
def _read(module: str, path: Path) -> tuple[str, list[str]]:
    """A module's code as canonical text, and the modules that it imports."""
    is_declaration = module.startswith("proxcov.papers") and path.name == "__init__.py"
    # These files hold only names and captions, so they cannot change a result.
    if module == "proxcov" or is_declaration:
        return "", []
    tree = ast.parse(path.read_bytes())
    nodes = list(ast.walk(tree))
    for node in nodes:
        if isinstance(node, _DOCUMENTED) and ast.get_docstring(node):
            node.body[0] = ast.Pass()
    package = module.split(".") if path.name == "__init__.py" else module.split(".")[:-1]
    return canonical(tree), list(_reached(nodes, package))


def _reached(nodes: list[ast.AST], package: list[str]) -> Iterator[str]:
    """The modules that these nodes may import.

    Some of the names are functions or classes, which the caller skips.
    """
    for node in nodes:
        match node:
            case ast.Import(names=names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                parents = package[: len(package) - level + 1] if level else []
                source = ".".join([*parents, *filter(None, [module])])
                yield source
                yield from (_home(source, alias.name) for alias in names)
            case ast.Attribute(value=ast.Name(id="proxcov"), attr=name):
                yield _home("proxcov", name)


def _home(module: str, name: str) -> str:
    """Where `module.name` is defined, taken as a module: it counts only if there is such a file."""
    is_elsewhere = module == "proxcov" and HOMES.get(name, module) != module
    return HOMES[name] if is_elsewhere else f"{module}.{name}"
