"""Describing the public interface in plain data, in the same way for any version."""

import inspect
import json
import re
import subprocess
import sys
from functools import cache
from importlib import import_module

import pandas as pd
import yaml
from runs import ROOT

RELEASES = {x: ROOT / "tests/released" / x for x in ("3c0b60c", "04a1424", "98246d3", "17feda6")}
MODULES = ["proxcov", *(f"proxcov.{x}" for x in ("prox", "examples", "datasets", "metrics"))]
COMMANDS = [
    "proxcov reproduce",
    "proxcov sweep",
    "proxcov race",
    "proxcov restyle",
    "proxcov fit",
    "benchmarks",
]


def public_objects(module_name):
    module = import_module(module_name)
    own = [x for x, value in vars(module).items() if getattr(value, "__module__", 0) == module_name]
    names = [name for name in getattr(module, "__all__", own) if not name.startswith("_")]
    return {name: getattr(module, name) for name in names if callable(getattr(module, name))}


def signature(function):
    """The parameters as source code, without annotations."""
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))[1:-1]


def python(*arguments):
    done = subprocess.run([sys.executable, "-m", *arguments], cwd=ROOT, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()[-3000:]
    return done.stdout.decode()


def flags(command):
    """The flags in a command's help, and `--flag=choice` for each choice that it lists."""
    found = []
    for line in re.findall(r"(?m)^  --.*", python(*command.split(), "--help")):
        usage = line.strip().split("  ")[0]
        found += (names := re.findall(r"--[\w-]+", usage))
        for choices in re.findall(r"[<\[]([\w-]+(?:\|[\w-]+)+)[>\]]", usage):
            found += [f"{names[0]}={choice}" for choice in choices.split("|")]
    return found


def snakemake_targets(folder):
    arguments = ["--list-target-rules", "--directory", str(folder), "--config", "preset=smoke"]
    return sorted(re.findall(r"(?m)^\w+", python("snakemake", *arguments)))


def make_targets(makefile):
    """Its targets, then the variables that a caller may set."""
    text = makefile.read_text()
    return re.findall(r"(?m)^([a-z]+):(?!=)", text) + re.findall(r"(?m)^([A-Z]+) \?=", text)


def key_paths(value, stem=""):
    """The dotted keys of nested mappings. The entries of a list share their keys."""
    if isinstance(value, list):
        return list(dict.fromkeys(path for item in value for path in key_paths(item, stem)))
    if not isinstance(value, dict):
        return []
    return [x for key in value for x in (f"{stem}{key}", *key_paths(value[key], f"{stem}{key}."))]


def contents(path):
    """The columns of a table, the keys of a record, and nothing for any other file."""
    if path.suffix == ".csv":
        return list(pd.read_csv(path, nrows=0))
    if path.suffix == ".json":
        return sorted(key_paths(json.loads(path.read_text())))
    return []


def macro_keys(path):
    return re.findall(r"(?m)^\\proxcovset\{(.*?)\}", path.read_text())


def lost_or_moved(released, current):
    """The released entries that `current` does not have in their order."""
    kept = [entry for entry in current if entry in released]
    lost = [entry for entry in released if entry not in kept]
    return lost or [old for old, new in zip(released, kept, strict=True) if old != new]


@cache
def pinned(release):
    """The interface that was recorded in a release's folder."""
    return yaml.safe_load((release / "interface.yaml").read_text())
