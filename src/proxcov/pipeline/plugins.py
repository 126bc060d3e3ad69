"""Where a user's method comes from."""

import sys
from functools import cache
from importlib import import_module
from pathlib import Path

from proxcov.errors import InputError
from proxcov.pipeline.fingerprint import digest, module_file, source_digest


@cache
def source_of(target: str, key: str) -> str:
    """The digest of the code of "module:function". One that does not load stops the run here."""
    module, function = target.split(":")
    if str(Path.cwd()) not in sys.path:
        sys.path.append(str(Path.cwd()))
    try:
        loaded = import_module(module)
        if not callable(getattr(loaded, function)):
            raise TypeError(f"{function} is not a function")
    except Exception as error:
        raise InputError(
            f"Config key {key}: cannot load {target} ({error}). "
            "Put the module in the current folder, or install it."
        ) from None
    path = Path(str(loaded.__file__)).resolve()
    root = path.parents[module.count(".") + (path.name == "__init__.py")]
    is_python = module_file(module, root)
    return source_digest(module, root) if is_python else digest(path.read_bytes().hex())
