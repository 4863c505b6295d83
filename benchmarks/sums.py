"""Budgets and rosters."""

from __future__ import annotations

from random import Random


def budget(n: int, seed: int = 0) -> str:
    """Rules for n options with unrelated prices, of which a quarter of the total can be paid."""
    random = Random(seed)
    options = [f"Option{number}" for number in range(n)]
    groups = [options[start : start + 4] for start in range(0, n * 3 // 5 - 3, 4)]
    lines = [
        f"group{number}: {'atmost' if number % 3 else 'exactly'}(1, {', '.join(group)})"
        for number, group in enumerate(groups)
    ]
    # Only options outside the groups are required, so that the rules stay consistent.
    free = options[4 * len(groups) :]
    for number in range(n // 4):
        needed = random.choice(free)
        option = random.choice([each for each in options if each != needed])
        lines.append(f"needs{number}: {option} => {needed}")
    prices = [random.randint(100, 9999) for _ in options]
    terms = ", ".join(f"{price}*{option}" for price, option in zip(prices, options, strict=True))
    return "\n".join([*lines, f"budget: atmost({sum(prices) // 4}, {terms})", ""])


def values(n: int, seed: int = 0) -> dict[str, int]:
    """The objective to maximize for `budget(n, seed)`."""
    random = Random(f"values {seed}")
    return {f"Option{number}": random.randint(100, 9999) for number in range(n)}


def roster(people: int, days: int, shifts: int, per_shift: int, short: bool = False) -> str:
    """Rules whose caps add up to just the shifts that are needed, or to one fewer."""
    staff, dates, slots = range(people), range(days), range(shifts)
    lines = [
        f"cover[{d},{s}]: atleast({per_shift}, {', '.join(f'On[{p},{d},{s}]' for p in staff)})"
        for d in dates
        for s in slots
    ]
    share, extra = divmod(days * shifts * per_shift - short, people)
    for p in staff:
        daily = [", ".join(f"On[{p},{d},{s}]" for s in slots) for d in dates]
        if shifts > 1:
            lines += [f"once[{p},{d}]: atmost(1, {daily[d]})" for d in dates]
            lines += [
                f"rest[{p},{d}]: On[{p},{d},{shifts - 1}] => ~On[{p},{d + 1},0]" for d in dates[:-1]
            ]
        lines.append(f"cap[{p}]: atmost({share + (p < extra)}, {', '.join(daily)})")
    return "\n".join([*lines, ""])
