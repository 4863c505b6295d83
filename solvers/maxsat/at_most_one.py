"""At-most-one groups of soft literals."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from solvers.budget import Budget


def exclusive_groups(
    exclusions: list[list[int]], weights: Mapping[int, int], budget: Budget
) -> Iterator[list[int]]:
    """Greedily. The caller lowers `weights` as it goes, and removes those that reach 0."""
    excluded: dict[int, set[int]] = defaultdict(set)
    for soft, *others in exclusions:
        budget.check()
        excluded[soft].update(others)
        for other in others:
            excluded[other].add(soft)
    for soft in sorted(excluded, key=lambda each: len(excluded[each])):
        while soft in weights:
            budget.check()
            group, fitting = [soft], {each for each in excluded[soft] if each in weights}
            for other in sorted(fitting, key=lambda each: len(excluded[each])):
                if other in fitting:
                    group.append(other)
                    fitting = fitting & excluded[other]
            if len(group) < 2:
                break
            yield group
