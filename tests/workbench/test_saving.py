import errno
import os
import stat

import pytest

from allotment.basics.messages import Mistakes
from allotment.workbench.saving import SpecFile

BEFORE = 'title "Répartition des élèves"\n\n# première année\n'
AFTER = BEFORE + "# deuxième année\n"


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "policy.rules"
    path.write_bytes(BEFORE.encode())
    return path


def refusal(spec, text):
    """The message of a save that must leave the folder as it was."""

    def contents():
        return spec.text, {file: file.read_bytes() for file in spec.path.parent.iterdir()}

    before = contents()
    with pytest.raises(Mistakes) as raised:
        spec.save(text)
    assert contents() == before
    assert raised.value.messages[0].mend
    return raised.value.messages[0]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "mark"),
    [(encoding, "\ufeff") for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")]
    + [(encoding, "") for encoding in ("utf-8", "utf-16-le", "utf-16-be", "cp1252")],
)
def test_the_encoding_the_mark_and_the_line_ends_are_kept(path, encoding, mark, line_end):
    path.write_bytes((mark + BEFORE.replace("\n", line_end)).encode(encoding))
    spec = SpecFile(path)
    assert spec.text == BEFORE
    spec.save(AFTER)
    assert path.read_bytes() == (mark + AFTER.replace("\n", line_end)).encode(encoding)
    assert spec.text == AFTER
    assert not spec.changed_on_disk()
    assert list(path.parent.iterdir()) == [path]


def test_mixed_line_ends_stay_until_an_edit_and_then_become_the_commonest(path):
    path.write_bytes(b"# a\n# b\r\n# c\r\n")
    spec = SpecFile(path)
    spec.save(spec.text)
    assert path.read_bytes() == b"# a\n# b\r\n# c\r\n"
    spec.save(spec.text + "# pasted\r\n")
    assert path.read_bytes() == b"# a\r\n# b\r\n# c\r\n# pasted\r\n"


def test_an_empty_file_becomes_utf8(path):
    path.write_bytes(b"")
    SpecFile(path).save(AFTER)
    assert path.read_bytes() == AFTER.encode()


def test_a_change_on_disk_is_never_overwritten_even_with_the_same_size_and_date(path):
    spec, before = SpecFile(path), path.stat()
    theirs = BEFORE.replace("title", "Title")
    path.write_bytes(theirs.encode())
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert spec.changed_on_disk()
    assert "another program" in refusal(spec, AFTER).text
    spec.reload()
    assert spec.text == theirs
    spec.save(AFTER)
    assert path.read_bytes() == AFTER.encode()


def test_a_change_made_during_the_save_is_kept(path, monkeypatch):
    spec = SpecFile(path)
    monkeypatch.setattr(os, "fsync", lambda handle: path.write_bytes(b"# theirs"))
    with pytest.raises(Mistakes, match="another program"):
        spec.save(AFTER)
    assert [file.read_bytes() for file in path.parent.iterdir()] == [b"# theirs"]


def test_a_moved_file_is_not_made_again(path):
    spec = SpecFile(path)
    path.rename(path.with_name("moved.rules"))
    assert "moved" in refusal(spec, AFTER).text


def test_a_character_that_the_encoding_lacks_is_named_with_its_line(path):
    path.write_bytes(BEFORE.replace("\n", "\r\n").encode("cp1252"))
    message = refusal(SpecFile(path), BEFORE + "# Łukasz\n")
    assert "Ł" in message.text
    assert message.place.line == 4


@pytest.mark.parametrize(("encoding", "text"), [("cp1252", "# Ã©\n"), ("utf-8", "# \0\n")])
def test_text_that_would_be_read_back_differently_is_refused(path, encoding, text):
    path.write_bytes(BEFORE.encode(encoding))
    assert "misread" in refusal(SpecFile(path), text).text


def test_a_full_disk_loses_nothing(path, monkeypatch):
    def full(handle):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert "the disk is full" in refusal(SpecFile(path), AFTER).text


def test_a_read_only_file_is_not_replaced(path, monkeypatch):
    # Mocked, because an administrator may write to any file.
    monkeypatch.setattr(os, "access", lambda *_: False)
    assert "cannot be written" in refusal(SpecFile(path), AFTER).text


@pytest.mark.skipif(os.name == "nt", reason="Windows has neither these modes nor plain links")
def test_a_link_and_the_permissions_are_kept(path):
    path.chmod(0o640)
    link = path.with_name("link.rules")
    link.symlink_to(path)
    SpecFile(link).save(AFTER)
    assert link.is_symlink()
    assert path.read_bytes() == AFTER.encode()
    assert stat.S_IMODE(path.stat().st_mode) == 0o640
