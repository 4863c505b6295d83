import csv
import io

import pytest

from tests.oracle import EXAMPLES, as_text, pigeonhole


def without_times(text):
    rows = csv.DictReader(io.StringIO(text))
    return [{key: row[key] for key in row if "seconds" not in key} for row in rows]


@pytest.mark.slow
@pytest.mark.parametrize("command", ["phase", "compare"])
def test_any_number_of_workers_gives_the_same_rows(entail, file, client, command):
    arguments = {
        "phase": ["-n", 30, "--from", 3, "--to", 6, "--step", 1, "--formulas", 15],
        "compare": [EXAMPLES / "wumpus.kb", file(as_text(pigeonhole(5))), "--csv", "-"],
    }[command]
    arguments += ["--seed", 7, "--solver", "cdcl,dpll branching=random,walksat max_flips=300"]
    alone = without_times(entail(command, *arguments).out)
    assert len(alone) == {"phase": 12, "compare": 6}[command]
    for workers in (["--jobs", 1], ["--jobs", 3], ["--cluster", client.scheduler.address]):
        code, out, err = entail(command, *arguments, *workers)
        assert (code, without_times(out), err) == (0, alone, "")
