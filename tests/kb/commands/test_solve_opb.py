import json

import pytest

from kb.commands.support import pseudo_boolean

CHOICE = "* #variable= 3 #constraint= 1\n{}\n+1 x1 +1 x2 = 1 ;\n"


@pytest.mark.parametrize(
    ("objective", "cost", "values"),
    [
        ("min: +2 x1 +3 x2 -1 x3 ;", 1, "v x1 -x2 x3"),
        ("max: +2 x1 +3 x2 ~x3 +4 ;", 7, "v -x1 x2 -x3"),
    ],
)
def test_an_optimum(entail, objective, cost, values):
    text = CHOICE.format(objective)
    code, out, _ = entail("solve", "-", stdin=text)
    assert (code, out.splitlines()[-3:]) == (30, [f"o {cost}", "s OPTIMUM FOUND", values])
    found = json.loads(entail("solve", "-", "--json", stdin=text).out)
    assert (found["status"], found["cost"], found["bound"]) == ("OPTIMUM FOUND", cost, cost)
    assert entail("optimize", "-", stdin=text).out.startswith(f"optimal: total {cost}\n")
    assert "objective" in entail("dimacs", "-", stdin=text)[2]


@pytest.mark.parametrize("objective", ["", "min: +1 x1 ;"])
def test_told_sentences_count(entail, objective):
    text = CHOICE.format(objective)
    assert entail("solve", "-", "--tell", "x1 & x2", stdin=text)[:2] == (20, "s UNSATISFIABLE\n")
    code, out, _ = entail("solve", "-", "--tell", "x1 & x3", stdin=text)
    assert (code, out.splitlines()[-1]) == (30 if objective else 10, "v x1 -x2 x3")


def test_an_interrupt_leaves_the_best_model(entail, monkeypatch):
    class Interrupted(pseudo_boolean.Best):
        def offer(self, values):
            super().offer(values)
            raise KeyboardInterrupt

    monkeypatch.setattr(pseudo_boolean, "Best", Interrupted)
    code, out, _ = entail("solve", "-", stdin=CHOICE.format("min: +2 x1 +3 x2 ;"))
    assert code in (10, 30)
    assert out.splitlines()[-1].startswith("v x1 -x2" if "o 2" in out else "v -x1 x2")
