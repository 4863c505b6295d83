import pytest

from tests.oracle import EXAMPLES


@pytest.fixture
def car(entail):
    def run(*lines):
        outcome = entail(stdin="\n".join([f"load {EXAMPLES / 'car.uvl'}", *lines]))
        return outcome._replace(out=outcome.out.split("\n", 1)[1])

    return run


def test_a_choice_says_what_it_forces_and_can_be_taken_back(car):
    assert car("assume Towbar", "assume ~Comfort", "unassume Towbar").out.splitlines() == [
        "assumed: Towbar",
        "  now on: Petrol",
        '  now off: Electric, "Heat pump"',
        "  5 symbols still open",
        "assumed: ~Comfort",
        "  now off: Heating, Navigation",
        "  2 symbols still open",
        "taken back: Towbar",
        "  open again: Petrol, Electric, Towbar",
        "  5 symbols still open",
    ]


def test_an_impossible_choice_is_refused_with_what_is_in_the_way(car):
    out = car(
        "assume Navigation", "assume Manual", "assume Towbar", "assume Heat pump", "count"
    ).out
    assert (
        'refused: "Heat pump"\n  to make it possible, take back: Manual, Towbar\n  premises:' in out
    )
    assert out.endswith("2 models\n")
    assert "whatever else is chosen" in car("assume ~Engine").out


def test_what_is_open_is_shown_as_the_tree(car):
    assert car(
        "assume Electric, ~Comfort", "unassume 1", "assume ~Towbar", "choices"
    ).out.splitlines()[-13:] == [
        "chosen 1: ~Comfort",
        "chosen 2: ~Towbar",
        "4 symbols still open:",
        "[x] Car",
        "  mandatory",
        "    [x] Engine",
        "      alternative",
        "        [ ] Petrol",
        "        [ ] Electric",
        "    [x] Gearbox",
        "      alternative",
        "        [ ] Manual",
        "        [ ] Automatic",
    ]


def test_choices_hold_in_questions_and_are_not_saved(car, tmp_path):
    out = car("assume Towbar", "Petrol?", f"save {tmp_path / 'a.kb'}", "undo", "Petrol?").out
    assert ("\nentailed: Petrol" in out, "not entailed: Petrol" in out) == (True, True)
    assert "\nTowbar\n" not in (tmp_path / "a.kb").read_text()
    assert "no longer possible" in car("assume Towbar", "~Petrol").out
    assert car("assume Towbar", "~Petrol", "retract Towbar", "choices").code == 0


@pytest.mark.parametrize(
    ("line", "said"), [("assume Towbr", "did you mean Towbar"), ("unassume Towbar", "not one of")]
)
def test_typos(car, line, said):
    code, _, err = car(line)
    assert (code, said in err) == (2, True)


def test_a_feature_model_is_not_saved_over(entail, file):
    path = file("features\n A", "a.uvl")
    assert (entail(stdin=f"load {path}\nsave {path}").code, path.read_text()) == (2, "features\n A")


@pytest.mark.parametrize(
    "script",
    [
        "choices\nchoices => ok\nok?",
        "A\nchoices\nchoices => ok\nok?",
        "assume\ndiff\nassume & diff => ok\nok?",
    ],
)
def test_an_earlier_script_keeps_its_facts(entail, script):
    assert entail(stdin=script).out.endswith("\nentailed: ok\n")


def test_only_the_true_symbols(entail, file):
    assert entail("models", file("A & ~B & C"), "--only-true").out == "A, C\n"
    assert entail(stdin="~A\nmodels --only-true").out.endswith("# none is true\n")


def test_choices_are_no_part_of_the_rules(car):
    out = car("assume Towbar", "dimacs", "check", "choices", "reset", "choices").out
    assert ("c sentence Towbar" in out, "cannot be left out" in out, "told" in out) == (
        False,
        False,
        False,
    )


def test_choices_are_saved_and_loaded(car, tmp_path):
    path = tmp_path / "order.json"
    assert car("assume Towbar, ~Comfort", f"save {path} --choices").code == 0
    code, out, _ = car(
        "assume Electric", f"load --choices {path}", f"save --choices {path}", "undo", "choices"
    )
    assert code == 0
    assert "taken back: Electric\nassumed: Towbar, ~Comfort\n" in out
    assert "chosen 1: Electric\n" in out


def test_choices_are_not_saved_over_rules(entail, file):
    path = file("rule\nA => B\n", "rules.csv")
    assert entail(stdin=f"load {path}\nassume A\nsave {path} --choices").code == 2
    assert path.read_text() == "rule\nA => B\n"
