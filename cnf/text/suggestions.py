"""Finds the known name that a misspelt one most likely stands for."""

from collections.abc import Iterable

# difflib takes time that is quadratic in the length of a name.
_LONGEST_COMPARED = 200


def closest(typed: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The most similar of the known names, if its similarity (0 to 1) is at least `cutoff`.

    >>> closest("Towbra", ["Sunroof", "Towbar"]), closest("Radio", ["Sunroof", "Towbar"])
    ('Towbar', None)
    """
    from difflib import get_close_matches  # Only errors need it, so start-up does not load it.

    matches = get_close_matches(typed[:_LONGEST_COMPARED], known, n=1, cutoff=cutoff)
    return matches[0] if matches else None


def anagram(typed: str, known: Iterable[str]) -> str | None:
    """The first known name with the same letters. `closest` misses these in short words.

    >>> anagram("nad", ["or", "and"])
    'and'
    """
    letters = sorted(typed)
    return next((name for name in known if sorted(name) == letters), None)
