"""The user's own modules in a guard's worker: which are loaded, and keeping them as imported."""

import hashlib
import pickle
import sys
import sysconfig
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import cache
from importlib import import_module
from inspect import isdatadescriptor
from pathlib import Path
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import proxcov
from proxcov.compare.users import folders

_earlier: set[str] | None = None  # the modules that the worker started with
_as_imported: list[bytes | None] = []  # the digest of the user's modules, once there is one


def start_watching() -> None:
    """Modules that are loaded from now on may be the user's."""
    global _earlier
    _earlier = set(sys.modules)
    _as_imported.clear()


def loaded() -> dict[str, str]:
    """By name, the source file of each one."""
    new = (
        {}
        if _earlier is None
        else {k: x for k, x in sys.modules.copy().items() if k not in _earlier}
    )
    # Reading the attribute instead would make a lazy module import itself.
    names = {
        k: ModuleType.__getattribute__(x, "__dict__")
        for k, x in new.items()
        if isinstance(x, ModuleType)
    }
    return {k: path for k, x in names.items() if (path := _users_source(x.get("__file__")))}


def fresh(target: str) -> Callable[..., Any]:
    """The function "module:function", with nothing that an earlier call has left in the modules.

    They are imported again only if they have changed, since an import may be slow.
    """
    folders.load(target)
    state = _digest(names := loaded())
    if _as_imported and (state is None or state != _as_imported[0]):
        _import_again(names)
        folders.load(target)
        state = _digest(loaded())
    _as_imported[:] = [state]
    return folders.load(target)


@cache
def _users_source(file: str | None) -> str:
    """Empty for a library: a file of Python's, of pip's or of ours."""
    if not file or (path := Path(file).resolve()).suffix != ".py":
        return ""
    homes = Path(sysconfig.get_path("stdlib")).resolve(), Path(proxcov.__path__[0]).resolve()
    is_library = any(x in homes or x.name.endswith("-packages") for x in path.parents)
    return "" if is_library else str(path)


def _import_again(names: Collection[str]) -> None:
    """Numba's kernels hold no state, so the new modules get those that are compiled already."""
    for name, old in {name: sys.modules.pop(name) for name in names}.items():
        with suppress(ImportError):  # the user's code loads it by its path, and will do so again
            vars(import_module(name)).update({k: x for k, x in vars(old).items() if _is_kernel(x)})


def _is_kernel(value: Any) -> bool:
    return type(value).__module__.startswith("numba.")


def _digest(names: Collection[str]) -> bytes | None:
    """Of all that these modules hold. None if some of that cannot be seen, and so may differ."""
    digest = hashlib.sha256()
    pickler = _StatePickler(SimpleNamespace(write=digest.update), protocol=5)
    pickler.modules = names
    try:
        pickler.dump([_own_attributes(sys.modules[name]) for name in sorted(names)])
    except Exception:
        return None
    return digest.digest()


def _own_attributes(holder: Any) -> list[tuple[str, Any]]:
    kept = "__init__", "__call__"
    return [x for x in vars(holder).items() if x[0] in kept or not x[0].startswith(("__", "_abc"))]


class _StatePickler(pickle.Pickler):
    """It looks inside the user's functions and classes, which pickle would only name."""

    modules: Collection[str]

    def reducer_override(self, value: Any) -> Any:
        inside: list[Any]
        if isinstance(value, ModuleType) or _is_kernel(value) or isdatadescriptor(value):
            inside = [id(value)]
        elif isinstance(value, staticmethod | classmethod):
            inside = [value.__func__]
        elif getattr(value, "__module__", None) not in self.modules:
            return NotImplemented
        elif isinstance(value, type):
            inside = _own_attributes(value)
        elif isinstance(value, FunctionType):
            enclosed = [cell.cell_contents for cell in value.__closure__ or ()]
            inside = [value.__defaults__, value.__kwdefaults__, vars(value), enclosed]
        elif hasattr(value, "cache_info"):
            inside = [*value.cache_info(), value.__wrapped__]
        elif isinstance(reduced := value.__reduce_ex__(5), str):
            raise pickle.PicklingError(f"{reduced} hides its state")
        else:
            inside = [list(x) if hasattr(x, "__next__") else x for x in reduced]
        return list, (), None, iter(inside)
