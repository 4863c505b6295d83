import bz2
import gzip
import lzma
import os
import stat

import pytest

from cnf import EntailError, LimitError
from cnf.formats import reading
from cnf.formats.reading import read_utf8
from cnf.formats.writing import write_text

TEXT = "Größe => “rear camera”\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzma.compress, bz2.compress])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_in_every_compression(file, encoding, pack):
    assert read_utf8(file(pack(TEXT.encode(encoding)))).decode() == TEXT


def test_text_that_starts_like_bzip2(file):
    assert read_utf8(file("BZh1 => A")) == b"BZh1 => A"


@pytest.mark.parametrize(
    "content",
    [b"\x7fELF\x02\x01\x01\0\0\0abc", bytes(100), b"\xff\xfe\0\xd8", gzip.compress(b"A" * 99)[:-9]],
)
def test_what_is_not_text_gets_one_line(file, content):
    with pytest.raises(EntailError, match=r"^cannot \w+ \S+input.kb: [^\n]+$"):
        read_utf8(file(content))


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(EntailError, match="no such file"):
        read_utf8(tmp_path / "missing")
    with pytest.raises(OSError, match="it is a folder"):
        read_utf8(tmp_path)
    with pytest.raises(EntailError, match="it is a folder"):
        write_text(tmp_path, ["A"])
    with pytest.raises(EntailError, match="no such file"):
        write_text(tmp_path / "missing" / "out", ["A"])


def test_decompression_has_a_limit(file, monkeypatch):
    monkeypatch.setattr(reading, "FREE_DECOMPRESSED_BYTES", 2**20)
    with pytest.raises(LimitError, match="when decompressed"):
        read_utf8(file(bz2.compress(b" " * 2**21)))


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_old_file_and_nothing_else(file, failure):
    def pieces():
        yield "new"
        raise failure

    path = file("old")
    with pytest.raises(type(failure)):
        write_text(path, pieces())
    assert path.read_text() == "old"
    assert os.listdir(path.parent) == [path.name]


def test_writing_keeps_the_mode_and_follows_a_link(file, tmp_path):
    path, link = file("old"), tmp_path / "link"
    path.chmod(0o640)
    link.symlink_to(path)
    write_text(link, ["new"])
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == ("new", 0o640)
    assert link.is_symlink()


@pytest.mark.parametrize(("suffix", "module"), [("gz", gzip), ("xz", lzma), ("bz2", bz2)])
def test_a_suffix_compresses(tmp_path, suffix, module):
    path = tmp_path / f"out.kb.{suffix}"
    write_text(path, [TEXT])
    assert module.decompress(path.read_bytes()).decode() == TEXT


def test_a_file_past_the_limit_is_refused_unread(file, monkeypatch):
    monkeypatch.setattr(reading, "MAX_FILE_BYTES", 10)
    with file("A" * 11).open("rb") as stream:
        with pytest.raises(LimitError, match="more than its limit"):
            read_utf8(stream)
        assert stream.tell() == 0
