"""Tables as forms and business systems export them."""

import io

import pytest

from kb import ParseError, read_configurations

NAMES = ["Engine", "Petrol", "Electric", "Gearbox", "Manual", "Towbar", "Heat pump"]


def choices(text, **options):
    found = list(read_configurations(io.StringIO(text), NAMES, **options))
    assert [each.error for each in found] == [None] * len(found)
    return [each.choices for each in found]


@pytest.mark.parametrize("rows", [1, 5])
def test_a_cell_may_name_the_option_of_its_column(rows):
    text = "order,Engine,Gearbox,Towbar\n" + "".join(
        f"A{n},Petrol,Manual,No\n" for n in range(rows)
    )
    on = dict.fromkeys(["Engine", "Petrol", "Gearbox", "Manual"], True)
    assert choices(text) == [on | {"Towbar": False}] * rows


def test_a_column_of_other_values_is_left_out_only_on_request():
    text = "order,Paid,Petrol\nA,yes,1\nB,no,0\n"
    with pytest.raises(ParseError, match="--ignore"):
        choices(text)
    assert choices(text, ignore=["Paid"]) == [{"Petrol": True}, {"Petrol": False}]


def test_a_heading_may_have_a_no_break_space():
    assert choices("id,Heat\N{NO-BREAK SPACE}pump\nA,1\n") == [{"Heat pump": True}]
