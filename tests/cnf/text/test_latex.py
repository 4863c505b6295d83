import shutil
import subprocess

import pytest

from cnf.sentence import Symbol
from cnf.text.latex import latex_name

NAMES = {
    "x₁₂": "x_{12}",
    "x₁²": "x_{1}^{2}",
    "x₁²₃": "x_{1}^{2}{}_{3}",
    "x₁y₂": "x_{1}y_{2}",
    "x₁[2]": "{x_{1}}_{2}",
    "P''": r"P^{{\prime}{\prime}}",
    "don't": r"\mathit{don\mbox{'}t}",
    "Ωο": r"\mathit{{\Omega}o}",
    "ά": r"\acute{{\alpha}}",
    "Öl": r"\mathit{\textit{\"{O}}l}",
    "ß": r"\textit{\ss}",
    "ą": r"\textit{\fontencoding{T1}\selectfont\k{a}}",
    "я": r"\mbox{я}",
}


@pytest.mark.parametrize(("name", "latex"), NAMES.items())
def test_names(name, latex):
    assert latex_name(name) == latex


def test_a_notebook_gets_no_text_accents():
    assert Symbol("çß₁")._repr_latex_() == r"$\mathit{\mbox{ç}\mbox{ß}}_{1}$"


def test_latin_and_greek_come_out_in_ascii():
    spans = [(0xC0, 0xF7), (0xF8, 0x138), (0x139, 0x180), (0x3A3, 0x3CF), (0x1EA0, 0x1EFA)]
    assert all(latex_name(chr(code)).isascii() for span in spans for code in range(*span))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_pdflatex_compiles_them(tmp_path):
    names = [*list(NAMES)[:-1], "Việt", "hỏi", "Cửa", "Þórður", "ἀρχή", "x₁'[a]"]
    body = " ".join(f"${latex_name(name)}$" for name in names)
    page = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "names.tex").write_text(page, "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "names.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
