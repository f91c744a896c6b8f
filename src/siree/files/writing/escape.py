"""Keeps labels as text in the formats that would otherwise run or typeset them."""

import re

from siree.files.text.contents import NUMBER

# An edge list that starts like this is one of ours, so its labels are unguarded.
OUR_HEADER = re.compile(r'"source"[, \t]"target"[, \t\n]')

_FORMULA = re.compile(r"'*[-=+@\t\r]")
_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "±": r"$\pm$",
} | {character: "\\" + character for character in "&%$#_{}"}
# pdfLaTeX knows Greek letters only as mathematics.
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
for _letter, _name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK.split(), strict=True):
    _LATEX[_letter] = f"$\\{_name}$"


def guard(cell: str) -> str:
    """Put an apostrophe before what a spreadsheet would take for a formula."""
    return f"'{cell}" if _FORMULA.match(cell) and not NUMBER.fullmatch(cell) else cell


def unguard(cell: str) -> str:
    return cell[1:] if guard(cell[1:]) == cell else cell


def markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&$~])", r"\\\1", " ".join(text.split()))


def latex(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in " ".join(text.split()))


def plot_text(text: str) -> str:
    """Matplotlib typesets what stands between dollar signs."""
    return text.replace("$", r"\$")
