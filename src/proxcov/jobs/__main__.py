import sys

from proxcov.jobs import server
from proxcov.pipeline import process

process.collect_rarely()
if sys.argv[1] == "serve":
    server.serve(int(sys.argv[2]))
elif not server.hand_over(sys.argv[1:]):
    from proxcov.jobs import stages

    stages.run(sys.argv[1:])
