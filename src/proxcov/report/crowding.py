"""Making long labels fit small panels, as on a slide with a large font."""

from matplotlib.figure import Figure
from matplotlib.text import Text

from proxcov.report.symbols import FORMULA


def relieve(figure: Figure) -> None:
    """Break each label that is longer than its panel in two, and shrink it if it still is."""
    figure.draw_without_rendering()
    for label in figure.texts:
        _fit(label, 0.9 * (figure.bbox.height if label.get_rotation() else figure.bbox.width))
    for ax in figure.axes:
        _fit(ax.yaxis.label, 1.1 * ax.bbox.height)  # it may reach into the gaps between panels
        # A square panel is narrower than its place in the grid, which its labels may fill.
        for label in (ax.title, ax.xaxis.label):
            _fit(label, ax.get_position(original=True).width * figure.bbox.width)


def _fit(label: Text, room: float) -> None:
    def length() -> float:
        box = label.get_window_extent()
        return box.height if label.get_rotation() else box.width

    if not (text := label.get_text()) or length() <= room:
        return
    words = FORMULA.sub(lambda x: "_" * len(x[0]), text)  # a formula cannot be broken
    spaces = [at for at, letter in enumerate(words) if letter == " "]
    if spaces and "\n" not in text:
        middle = min(spaces, key=lambda at: abs(2 * at - len(text)))
        label.set_text(f"{text[:middle]}\n{text[middle + 1 :]}")
    label.set_fontsize(float(label.get_fontsize()) * min(1, room / length()))
