"""Runs each line of `cases/faults.jsonl`: a shell command beside the files that it needs.

It is right when standard output matches `prints`, or standard error matches `or says`. With
`keeps`, the files must also be unchanged.
"""

import json
import os
import re
import subprocess
import sys

import pytest

from tests.oracle import ROOT

LINES = (ROOT / "tests" / "cases" / "faults.jsonl").read_text("utf-8").split("\n")
CASES = [json.loads(line) for line in LINES if line]


@pytest.mark.parametrize(
    "case", CASES, ids=[f"{number}-{case['kind']}" for number, case in enumerate(CASES, 1)]
)
def test_fault(case, tmp_path):
    for name, text in case["files"].items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text.encode())
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    done = subprocess.run(
        ["bash", "-c", case["run"]],
        cwd=tmp_path,
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
    )
    assert "Traceback" not in done.stderr
    prints = "prints" in case and re.search(case["prints"], done.stdout, re.M)
    says = "or says" in case and re.search(case["or says"], done.stderr, re.I)
    assert prints or says, done
    if case.get("keeps"):
        kept = {name: (tmp_path / name).read_bytes().decode() for name in case["files"]}
        assert kept == case["files"]
