"""Groups of wishes of which at most one can come true."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from solvers.budget import Budget


def exclusive_groups(
    clashes: list[list[int]], weights: Mapping[int, int], budget: Budget
) -> Iterator[list[int]]:
    """Greedily. The caller lowers `weights` as it goes, and removes those that reach 0."""
    excluded: dict[int, set[int]] = defaultdict(set)
    for wish, *others in clashes:
        budget.check()
        excluded[wish].update(others)
        for other in others:
            excluded[other].add(wish)
    for wish in sorted(excluded, key=lambda each: len(excluded[each])):
        while wish in weights:
            budget.check()
            group, fitting = [wish], {each for each in excluded[wish] if each in weights}
            for other in sorted(fitting, key=lambda each: len(excluded[each])):
                if other in fitting:
                    group.append(other)
                    fitting = fitting & excluded[other]
            if len(group) < 2:
                break
            yield group
