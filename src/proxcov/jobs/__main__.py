import os
import sys

from proxcov.jobs import server
from proxcov.pipeline import process

process.prepare()
os.environ.pop("PYTHONSAFEPATH", None)  # a plug-in may start a script that needs its own folder
if sys.argv[1] == "serve":
    server.serve(int(sys.argv[2]))
    sys.exit()
process.end_with_parent()
if not server.hand_over(sys.argv[1:]):
    from proxcov.jobs import stages

    stages.run(sys.argv[1:])
