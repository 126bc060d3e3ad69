"""How each release's folder was written, by the code of its commit and its pinned packages.

    cd CHECKOUT_OF_THE_RELEASE && make PRESET=smoke
    PYTHONPATH=THIS_CHECKOUT/tests .venv/bin/python THIS_CHECKOUT/tests/released/record.py COMMIT

Never record with later code to make a test pass.
"""

import inspect
import json
import pickle
import shutil
import sys
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

sys.modules["pyarrow"] = None  # not among the release's packages, and pandas would pickle with it

import interface  # noqa: E402
import numpy as np  # noqa: E402
import pandas as pd  # noqa: E402
import runs  # noqa: E402
import yaml  # noqa: E402

import proxcov  # noqa: E402

CHECKOUT = Path(proxcov.__file__).parents[2]
RELEASED = interface.RELEASES[sys.argv[1]]
WORKING_FOLDERS = {"cells", "batches", "tuning", "logs", "data"}


def copy_run(results, target):
    shutil.copytree(results / "rows", target / "rows", dirs_exist_ok=True)
    for name in ("provenance.json", "config.yaml"):
        shutil.copy(results / name, target)


def store_run(results):
    copy_run(results, RELEASED / "run")
    settings = json.loads((results / "provenance.json").read_text())["settings"]
    del settings["label"]
    settings["name"] = "mine"
    settings["noise_sweep"]["plugins"] = {"ridge": "proxcov.examples:ridge_precision"}
    settings["noise_sweep"]["stopping"]["glasso"] = {"paper_tol": 1e-6, "max_iter": 100}
    write_yaml(RELEASED / "every-key.yaml", settings)


def store_sweep():
    with TemporaryDirectory() as folder:
        arguments = "sweep noise_sweep --over sigma=0.2,0.5 --set n=8 --draws 2 --methods mm,ridge"
        plugin = "noise_sweep.plugins.ridge=proxcov.examples:ridge_precision"
        runs.proxcov(*arguments.split(), "--set", plugin, cwd=folder)
        copy_run(Path(folder, "results/sweep"), RELEASED / "sweep")


def store_race():
    with TemporaryDirectory() as folder:
        arguments = "race low_rank --over dr.gamma=0.3,1 --set p=8 --draws 2 --methods dr,admm"
        runs.proxcov(*arguments.split(), cwd=folder)
        copy_run(Path(folder, "results/race"), RELEASED / "race")


def store_fit():
    steps = np.random.default_rng(0).standard_normal((40, 6))
    data = pd.DataFrame(steps[:, 1:] + steps[:, :-1], columns=["a", "b", "=c", "größe", "e f"])
    data.round(3).to_csv(RELEASED / "data.csv", index=False)
    runs.proxcov("fit", "data.csv", "--out", "fit", cwd=RELEASED)
    files = {path.name: interface.contents(path) for path in sorted(RELEASED.glob("fit/*"))}
    (RELEASED / "fit/picture.png").unlink()
    return files


def store_pickles():
    data, attributes = pd.read_csv(RELEASED / "data.csv"), {}
    for model in (
        proxcov.GraphicalLasso(known_zeros=[("a", "e f")]),
        proxcov.NoisyGraphicalLasso(0.2, mu1=0.1),
        proxcov.DTrace(0.1),
        proxcov.SparseLowRankCovariance(0.05, 0.1),
    ):
        name = type(model.fit(data)).__name__
        # Plain values beside the object, which no migration of ours can touch.
        matrices = {x: getattr(model, f"{x}_").tolist() for x in ("covariance", "precision")}
        facts = {"parameters": model.get_params(), "score": float(model.score(data)), **matrices}
        (RELEASED / f"{name}.pickle").write_bytes(pickle.dumps((model, facts)))
        attributes[name] = sorted(x for x in vars(model) if x.endswith("_"))
    result = proxcov.prox_perspective(data.cov().to_numpy(), np.arange(5.0), solver="newton")
    facts = {name: np.asarray(value).tolist() for name, value in vars(result).items()}
    (RELEASED / "Result.pickle").write_bytes(pickle.dumps((result, facts)))
    return attributes


def signatures(module):
    found = {}
    for name, value in interface.public_objects(module).items():
        inherits = inspect.isclass(value) and not inspect.isfunction(value.__init__)
        found[name] = "" if inherits else interface.signature(value)
        for member, method in inspect.getmembers(value, inspect.isfunction):
            if method.__module__.startswith("proxcov") and not member.startswith("_"):
                found[f"{name}.{member}"] = interface.signature(method)
    return found


def grouped_macros(path):
    """Each key is a line and a column, and most lines of a table have the same columns."""
    columns, lines = defaultdict(list), defaultdict(list)
    for line, _, column in (key.rpartition("/") for key in interface.macro_keys(path)):
        columns[line].append(column)
    for line, names in columns.items():
        lines[tuple(names)].append(line)
    return [{"lines": stems, "columns": list(names)} for names, stems in lines.items()]


def run_files(folder):
    paths = [*folder.glob("results/smoke/**/[!.]*.*"), *folder.glob("figures/smoke/*")]
    kept = sorted(p for p in paths if not WORKING_FOLDERS & set(p.relative_to(folder).parts))
    return {str(path.relative_to(folder)): interface.contents(path) for path in kept}


def write_yaml(path, value):
    def sequence(dumper, items):
        is_flat = not any(isinstance(item, dict) for item in items)
        return dumper.represent_sequence("tag:yaml.org,2002:seq", items, flow_style=is_flat)

    yaml.SafeDumper.add_representer(list, sequence)
    path.write_text(yaml.safe_dump(value, width=100, sort_keys=False, allow_unicode=True))


def main(folder):
    interface.ROOT = CHECKOUT
    store_run(folder / "results/smoke")
    store_sweep()
    store_race()
    fit_files = store_fit()
    with TemporaryDirectory() as empty:
        targets = interface.snakemake_targets(empty)
    snapshot = {
        "signatures": {module: signatures(module) for module in interface.MODULES},
        "fitted attributes": store_pickles(),
        "flags": {command: interface.flags(command) for command in interface.COMMANDS},
        "snakemake": targets,
        "make": interface.make_targets(CHECKOUT / "Makefile"),
        "run": run_files(folder),
        "fit": fit_files,
        "macros": {
            "smoke": grouped_macros(folder / "results/smoke/macros.tex"),
            "reference": grouped_macros(CHECKOUT / "results/reference/macros.tex"),
        },
    }
    write_yaml(RELEASED / "interface.yaml", snapshot)


if __name__ == "__main__":
    main(CHECKOUT)
