"""examples/article, from a copy outside the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from runs import ROOT, needs_tex_file


@needs_tex_file("IEEEtran.cls")
def test_the_article_builds_and_a_failing_method_stops_it(tmp_path):
    copy = shutil.copytree(ROOT / "examples/article", tmp_path / "my article")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

    def make():
        return subprocess.run(["make"], cwd=copy, env=os.environ | {"PATH": path}).returncode

    assert make() == 0
    log = (copy / "article.log").read_text(errors="replace")
    assert "Overfull" not in log and "Warning" not in log
    assert "(2 pages" in log or "(1 page" in log
    (copy / "article.pdf").unlink()
    failing = "def shrunk(S, sigma, penalty, share=0.5):\n    raise ValueError\n"
    (copy / "method.py").write_text(failing)
    assert make() != 0 and not (copy / "article.pdf").exists()
