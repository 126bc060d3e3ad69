"""Keeping users' text as text in each format that we write."""

import html
import re
from typing import Any

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "\n": " ",
}
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho "
    "varsigma sigma tau upsilon phi chi psi omega"
)
MATHEMATICS = {
    **{chr(0x3B1 + k): rf"\{name}" for k, name in enumerate(_GREEK.split()) if name != "-"},
    "Γ": r"\Gamma", "Δ": r"\Delta", "Θ": r"\Theta", "Λ": r"\Lambda", "Σ": r"\Sigma", "Ω": r"\Omega",
    "ℓ": r"\ell", "∞": r"\infty", "±": r"\pm", "×": r"\times", "·": r"\cdot", "−": "-", "‖": r"\|",
    "≤": r"\le", "≥": r"\ge", "≈": r"\approx", "✓": r"\surd", "✗": r"\times", "∘": r"\circ",
    "†": r"\dagger", "•": r"\bullet",
}  # fmt: skip
_SUBSCRIPTS, _SUPERSCRIPTS = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_PLAIN = str.maketrans(_SUBSCRIPTS + _SUPERSCRIPTS, "0123456789" * 2 + "-")
SCRIPTS = _SUBSCRIPTS + _SUPERSCRIPTS
# Unicode keeps these two for a program's own use. They stand for the ends of a user's formula, and
# for its spaces, so that it can pass through any sentence and is never broken across lines.
FORMULA_END, _FORMULA_SPACE = "\ufdd0", "\ufdd1"


def with_formulas(text: str) -> str:
    """A user's text in which $...$ is mathematics, and \\$ a dollar sign."""
    pieces = re.split(r"(?<!\\)\$", text)
    if len(pieces) % 2 == 0 or not all(map(str.strip, pieces[1::2])):
        raise ValueError("a formula is empty or not closed. Write \\$ for a dollar sign")
    pieces[::2] = [words.replace(r"\$", "$") for words in pieces[::2]]
    pieces[1::2] = [re.sub(r"\s", _FORMULA_SPACE, formula) for formula in pieces[1::2]]
    return FORMULA_END.join(pieces)


def with_dollars(text: str) -> str:
    """The formulas of `with_formulas`, as they were typed."""
    return text.replace(FORMULA_END, "$").replace(_FORMULA_SPACE, " ")


def as_mathematics(symbols: str) -> str:
    """A run of `MATHEMATICS` and `SCRIPTS`, for LaTeX's or Matplotlib's math mode."""
    for characters, sign in ((_SUBSCRIPTS, "_"), (_SUPERSCRIPTS, "^")):
        symbols = re.sub(f"[{characters}]+", rf"{sign}{{\g<0>}}", symbols)
    return (
        "".join(f"{MATHEMATICS[x]} " if x in MATHEMATICS else x for x in symbols)
        .translate(_PLAIN)
        .strip()
    )


def for_spreadsheet(value: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if not isinstance(value, str) or re.fullmatch(r"-[\d.]+(e[-+]?\d+)?", value):
        return value
    return "'" + value if value.lstrip("'").startswith(_FORMULA_STARTS) else value


def from_spreadsheet(value: Any) -> Any:
    """Undo `for_spreadsheet`."""
    is_guarded = isinstance(value, str) and value.startswith("'")
    return value[1:] if is_guarded and value.lstrip("'").startswith(_FORMULA_STARTS) else value


def for_csv(text: str) -> str:
    """A cell that is safe in a spreadsheet, quoted where it must be."""
    text = for_spreadsheet(text)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,"\r\n]', text) else text


def for_xml(text: str) -> str:
    """For content or an attribute. A character that XML forbids is spelled out, as in Python."""
    text = re.sub("[\0-\x1f\ud800-\udfff\ufffe\uffff]", lambda x: ascii(x[0])[1:-1], text)
    return html.escape(text)


def for_latex(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in text)


def for_markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", text).replace("\n", " ")


def for_plot(text: str) -> str:
    """Matplotlib reads text between dollar signs as mathematics."""
    return with_dollars(text.replace("$", r"\$"))
