import pickle
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

from cnf.errors import LimitError
from cnf.text.numbers import as_result, common_denominator, exact, rounded, spell_number


@pytest.mark.parametrize("bits", [1, 4096, 4097, 8192, 8193, 50_000])
def test_digits_agree_with_decimal(bits):
    for number in (Random(bits).getrandbits(bits), 2**bits, 1 - 2**bits):
        assert spell_number(number) == f"{Decimal(number):f}"
        assert Decimal(rounded(number, 12)) == Decimal(f"{Decimal(number):.11e}")


@pytest.mark.parametrize("below", [1, 2, 5, 3, 40, 75, 5**30, 2**70, 10**900, 5**900 + 2])
def test_a_spelled_number_reads_back(below):
    text = spell_number(Fraction(-7, below))
    assert Fraction(text) == Fraction(-7, below)
    assert ("/" in text) == bool(10**1000 % below)


def test_leading_zeros_do_not_count():
    assert exact("1/" + "0" * 5000 + "3", "it") == Fraction(1, 3)


@pytest.mark.parametrize(
    ("number", "text", "short"),
    [
        (10**5000, "1" + "0" * 5000, "1.00000000000e+5000"),
        (Fraction(-3, 10**5000), "-3/1" + "0" * 5000, "-3.00000000000e-5000"),
    ],
    ids=["int", "fraction"],
)
def test_a_long_result_prints(number, text, short):
    result = pickle.loads(pickle.dumps(as_result(number)))
    assert {result: 1}[number]
    assert result + 1 == number + 1
    assert (str(result), f"{result}", repr(result)) == (text, text, f"<about {short}>")


def test_a_long_int_takes_formats():
    number = as_result(10**4500)
    assert (f"{number:,d}", f"{number:.1e}") == ("1" + ",000" * 1500, "1.0e+4500")
    assert int(f"{number:x}", 16) == number


def test_the_common_denominator_has_a_limit():
    assert common_denominator([2, Fraction(1, 4), Fraction(5, 6)]) == 12
    with pytest.raises(LimitError, match="100,000 digits"):
        common_denominator(Fraction(1, 10**4000 + each) for each in range(40))
