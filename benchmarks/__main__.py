"""python -m benchmarks [GROUP ...]. Run it on an otherwise idle machine."""

import os

from proxcov.pipeline.process import thread_limits

os.environ.update(thread_limits(1))  # before NumPy loads; R inherits it

from benchmarks.command import main

main()
