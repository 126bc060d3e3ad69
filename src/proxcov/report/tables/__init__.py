"""The tables, by name."""

from collections.abc import Iterable
from pathlib import Path

from proxcov import files
from proxcov.report.run import Run
from proxcov.report.tables import benfenati, formats, won, xia

BUILDERS = {
    "benfenati_fig1_scores": benfenati.fig1_scores,
    "benfenati_table4": benfenati.table4,
    "benfenati_tables1to3": benfenati.prox_tables,
    "noise_sweep": benfenati.noise_sweep,
    "icassp_panel_scores": benfenati.panel_scores,
    "won_table1": won.table1,
    "won_table2_scaled_lasso": won.scaled_lasso,
    "won_table2_joint_mle": won.joint_mle,
    "won_table2_graphical": won.graphical,
    "xia_table1": xia.table1,
}


def write(run: Run, paths: Iterable[str]) -> None:
    """Each path's stem names the table, and its suffix the format."""
    writers = {".csv": formats.as_csv, ".md": formats.as_markdown, ".tex": formats.as_latex}
    for path in map(Path, paths):
        files.write_text(path, writers[path.suffix](BUILDERS[path.stem](run), run.label))
