"""The cache gives back exactly what it was given, or nothing."""

import sys

import pytest

from allotment.basics.cache import recall, remember
from allotment.syntax import grammar


@pytest.fixture
def entry(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    remember("tables", "text", b"content")
    (path,) = tmp_path.glob("allotment/*/*")
    return path


def test_an_entry_serves_only_the_text_that_it_was_made_from(entry):
    assert (recall("tables", "text"), recall("tables", "other text")) == (b"content", None)


@pytest.mark.parametrize("damage", [lambda _: b"", lambda whole: whole[:-1], lambda whole: whole[:-1] + b"?"])
def test_a_damaged_entry_is_ignored(entry, damage):
    entry.write_bytes(damage(entry.read_bytes()))
    assert recall("tables", "text") is None


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such permissions")
def test_an_entry_that_others_may_change_is_ignored(entry):
    entry.chmod(0o666)
    assert recall("tables", "text") is None


def test_a_folder_that_cannot_be_made_is_no_mistake(entry, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(entry))
    remember("tables", "text", b"content")
    assert recall("tables", "text") is None


def test_the_grammar_is_built_once_and_kept_unchanged(entry, monkeypatch):
    built, save = [], grammar._saved
    monkeypatch.setattr(grammar, "_saved", lambda lark: built.append(grammar.Grammar(lark)) or save(lark))
    grammar.grammar.__wrapped__()
    kept = grammar.grammar.__wrapped__()
    (fresh,) = built
    assert (kept._actions, kept.lark.rules) == (fresh._actions, fresh.lark.rules)
    assert (list(kept.terminals.items()), kept.patterns) == (list(fresh.terminals.items()), fresh.patterns)
