"""lark's tables are kept between runs, but only where nobody else can write."""

import os
import pickle

import pytest

from tests.processes import output_of

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs file modes")


def parsed_with(cache):
    script = "import cnf; print(cnf.parse('a :- b.'))"
    return output_of("-c", script, XDG_CACHE_HOME=str(cache))


class Telltale:
    def __reduce__(self):
        return print, ("unpickled",)


def test_they_are_kept_and_survive_damage(tmp_path):
    assert parsed_with(tmp_path) == "b => a\n"
    [path] = (tmp_path / "entail").iterdir()
    written = path.stat().st_mtime_ns
    assert (parsed_with(tmp_path), path.stat().st_mtime_ns) == ("b => a\n", written)
    path.write_bytes(path.read_bytes()[:5000])
    assert parsed_with(tmp_path) == "b => a\n"


@pytest.mark.parametrize("opened", ["nothing", "file", "folder", "above"])
def test_nothing_is_unpickled_where_others_can_write(tmp_path, opened):
    parsed_with(tmp_path)
    [path] = (tmp_path / "entail").iterdir()
    path.write_bytes(path.read_bytes().partition(b"\n")[0] + b"\n" + pickle.dumps(Telltale()))
    if opened != "nothing":
        {"file": path, "folder": path.parent, "above": tmp_path}[opened].chmod(0o777)
    assert ("unpickled" in parsed_with(tmp_path)) == (opened == "nothing")
