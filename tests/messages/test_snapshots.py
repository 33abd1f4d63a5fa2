"""Each .rules file beside this one holds a slip, and the .txt of the same name holds what `check` says about it.

To add one, write the .rules file; a line such as `# --set most=3` gives an option. Then, as after any change of
wording, run  UPDATE_SNAPSHOTS=1 pytest tests/messages  and read the difference.
"""

import os
import re
from pathlib import Path

import pytest

import allotment

SOURCES = sorted(Path(__file__).parent.glob("*/*.rules"))
each_source = pytest.mark.parametrize("source", SOURCES, ids=lambda path: f"{path.parent.name}/{path.stem}")


def checked(source, monkeypatch):
    monkeypatch.chdir(source.parent)
    text = source.read_text(encoding="utf-8")
    settings = dict(re.findall(r"^# --set (\w+)=(.*)", text, re.MULTILINE))
    return allotment.check(source.name, settings=settings, without=re.findall(r"^# --without (.*)", text, re.MULTILINE))


@each_source
def test_messages_are_as_in_the_snapshot(source, monkeypatch):
    result = checked(source, monkeypatch)
    said = "\n\n".join(map(str, result.messages)) + "\n"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        source.with_suffix(".txt").write_text(said, encoding="utf-8")
    assert said == source.with_suffix(".txt").read_text(encoding="utf-8")
    assert result.ok == (source.parent.name == "warnings")
    assert result.messages and all(message.mend for message in result.messages)
    assert not re.search(r"\b(NAME|TEXT|NUMBER|None|Token|_[A-Z]+|[A-Z]\w+Error)\b|\$END", said)
