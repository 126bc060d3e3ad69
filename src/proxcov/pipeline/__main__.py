"""What the workflow's rules run: `python -m proxcov.pipeline STAGE NAME INPUT... -- OUTPUT...`."""

import os
import runpy
import sys

from proxcov.pipeline import process, server

process.prepare()
if sys.argv[1] == "snakemake":  # as `python -m snakemake`, but prepared before its many imports
    del sys.argv[1]
    runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
    sys.exit()
os.environ.pop("PYTHONSAFEPATH", None)  # a plug-in may start a script that needs its own folder
if sys.argv[1] == "serve":
    server.serve(*sys.argv[2:])
    sys.exit()
process.end_with_parent()
if not server.hand_over(sys.argv[1:]):
    from proxcov.pipeline import stages

    stages.run(sys.argv[1:])
