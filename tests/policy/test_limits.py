"""Input that is very deep, or that explodes, is refused with the limit. What is just within it gets through."""

import pytest

import allotment

HEAD = "list people (person) = 1 to 2\nlist labs (lab) = 1 to 2\nassign each person to 1 lab\n"


def goal(value):
    return f'goal "G": maximize {value}\n'


def chain(kind, first, step, length):
    lines = [f"{kind} a0 = {first}", *(f"{kind} a{n + 1} = {step.replace('@', f'a{n}')}" for n in range(length))]
    return "\n".join(lines) + "\n"


TOO_LARGE = {
    "brackets": goal("(" * 50_000 + "1" + ")" * 50_000),
    "unclosed brackets": goal("(" * 50_000),
    "signs": goal("-" * 5_000 + "1"),
    "sum": goal(" + ".join(["1"] * 5_000)),
    "ifs": goal("if yes then 1 else " * 2_000 + "1"),
    "tower": goal("total(lab * 9 ^ 9 ^ 9 ^ 9)"),
    "long number": goal("9" * 5_000),
    "doubling lets": chain("let", "lab", "@ + @", 45) + goal("total(a45)"),
    "wide lets": chain("let", "lab", f"max({', '.join('@' * 100)})", 5) + goal("total(a5)"),
    "long chain of lets": chain("let", "lab", "@", 1_000) + goal("total(a1000)"),
    "deep lets": chain("let", "lab", "abs(" * 90 + "@" + ")" * 90, 20) + goal("total(a20)"),
    "squaring settings": chain("setting", "10", "@ * @", 60) + goal("a60"),
    "squaring lets": chain("let", "10 ^ 900", "@ * @", 11) + goal("total(lab * a11)"),
    "doubling lists": chain("setting", "[1]", "@ + @", 60) + goal("size(a60)"),
    "range": "list days (day) = 1 to 10 ^ 12\n",
}
DEEP = {
    "functions": goal("abs(" * 90 + "count(people where lab is 1) - 1" + ")" * 90),
    "sum": goal(" + ".join(["total(lab)"] * 90)),
    "ifs": goal("if size(labs) is 1 then 1 else " * 90 + "total(lab)"),
    "conditions": 'rule "R": allow only when ' + " or ".join(["lab is 1"] * 90) + "\n",
    "lets": chain("let", "lab", "@ + 1", 45) + goal("total(a45)"),
}


@pytest.fixture
def spec(tmp_path):
    def written(text):
        (tmp_path / "p.rules").write_text(HEAD + text)
        return tmp_path / "p.rules"

    return written


@pytest.mark.parametrize("name", TOO_LARGE)
def test_too_large_is_one_mistake_that_names_the_limit(name, spec):
    (message,) = allotment.check(spec(TOO_LARGE[name])).mistakes
    assert "limit" in message.text or "at most" in message.text
    assert len(message.text + message.mend) < 300


def test_a_mistake_under_doubling_lets_is_found_once(spec):
    (message,) = allotment.check(spec(chain("let", "labb", "@ + @", 45) + goal("total(a45)"))).mistakes
    assert message.text == 'Nothing is called "labb".'


def test_deep_choices_between_counts_are_lowered(spec):
    assert allotment.check(spec(goal("if count(people where lab is 1) is 1 then 1 else " * 90 + "2"))).ok


@pytest.mark.parametrize("name", DEEP)
def test_deep_but_within_the_limit_gets_through_every_stage(name, spec, allot, tmp_path):
    done = allot("solve", spec(DEEP[name]), "--out", tmp_path / "run", "--json")
    assert (done.code, done.json["status"]) == (0, "optimal")
