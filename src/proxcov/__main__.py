import sys

if not sys.flags.safe_path:
    del sys.path[0]  # the current folder, whose files must not replace the modules that we import

from proxcov.cli import main

main()
