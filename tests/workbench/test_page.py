"""The workbench in a browser, as a policy owner uses it. One server serves every test."""

import json
import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest

import allotment
from allotment.cli.commands.edit import EXAMPLE
from endless import endless

PATIENCE = 60_000


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbench")
    (folder / "policy.rules").write_text('title "Each test writes its own"\n')
    command = [sys.executable, "-m", "allotment", *shlex.split(EXAMPLE)[1:], "--no-browser", "--json"]
    # NiceGUI behaves differently when it believes that it is under test.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST")}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=folder, env=environment, text=True, **pipes) as process:
        try:
            said = "".join(process.stdout.readline() for _ in range(3))
            assert said, process.stderr.read()
            yield folder, json.loads(said)["address"]
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60) == ("", "")
        finally:
            process.kill()


@pytest.fixture
def expect(browser):
    from playwright.sync_api import expect

    expect.set_options(timeout=PATIENCE)
    return expect


@pytest.fixture
def page(browser, server, expect, small, monkeypatch):
    """The small policy, with Windows line ends. No request may leave the workbench, and no script may fail."""
    folder, address = server
    monkeypatch.chdir(folder)
    for file in small.iterdir():
        Path(file.name).write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    home, troubles = address.partition("?")[0], []
    page = browser.new_page(viewport={"width": 1400, "height": 1000})
    page.set_default_timeout(PATIENCE)
    page.on("request", lambda request: request.url.startswith((home, "data:")) or troubles.append(request.url))
    page.on("websocket", lambda one: one.url.startswith(home.replace("http", "ws")) or troubles.append(one.url))
    page.on("pageerror", lambda error: troubles.append(error.message))
    page.goto(address)
    expect(page.locator(".messages")).to_contain_text("No mistakes.")
    yield page
    page.close()
    assert not troubles


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def turn_to(page, name):
    page.get_by_role("tab", name=name).click()


def type_at_end(page, text):
    page.get_by_label("The rule file").click()
    page.keyboard.press("ControlOrMeta+End")
    page.keyboard.insert_text(text)


def test_an_owner_mends_a_slip_tries_a_setting_solves_asks_why_and_saves(page, expect):
    before = Path("policy.rules").read_bytes()
    type_at_end(page, 'measure "Room 🙂": total(project.plaecs)')
    expect(page.locator(".cm-content .marked-mistake")).to_have_text("plaecs")
    expect(page.locator(".messages")).to_contain_text('Did you mean "places"?')
    for _ in "aecs)":
        page.keyboard.press("Backspace")
    page.keyboard.type("a")
    page.get_by_role("option", name="places").click()
    page.keyboard.insert_text(")")
    page.keyboard.press("Enter")
    for start, word in [("maxim", "maximize"), ("stud", "students")]:
        page.keyboard.type(start)
        expect(page.get_by_role("option", name=word, exact=True)).to_be_visible()
        for _ in start:
            page.keyboard.press("Backspace")
    expect(page.locator(".messages")).to_contain_text("No mistakes.")
    expect(page.locator(".cm-content .marked-mistake")).to_have_count(0)

    page.get_by_label("bonus").fill("2")
    press(page, "Solve")
    expect(page.locator(".verdict")).to_contain_text("Optimal.")
    expect(page.frame_locator("iframe[title=Report]").locator("h1")).to_have_text("Small projects")
    run = Path(page.get_by_text("Kept in").inner_text().removeprefix("Kept in "))
    record = json.loads((run / "result.json").read_text(encoding="utf-8"))
    assert record["settings"] == {"bonus": 2} and record["measures"][-1] == {"name": "Room 🙂", "value": 5}
    with page.expect_download() as download:
        page.get_by_text("Download the workbook").click()
    assert download.value.path().read_bytes() == (run / "assignment.xlsx").read_bytes()

    turn_to(page, "Why")
    press(page, "A (choice 1)")
    expect(page.locator(".answer")).to_have_text(allotment.why(run, "001", "A").text)
    page.get_by_label("Student", exact=True).fill("002")
    page.get_by_label("Project", exact=True).fill("B")
    press(page, "Ask why")
    expect(page.locator(".answer")).to_have_text(allotment.why(run, "002", "B").text)

    turn_to(page, "Settings")
    page.get_by_role("switch", name="Rule: Group size").click()
    press(page, "Solve")
    expect(page.get_by_text('Tried: bonus = 2; without "Group size".')).to_be_visible()
    turn_to(page, "Changes")
    expect(page.locator(".changes")).to_contain_text("1 (33%) moved")

    assert Path("policy.rules").read_bytes() == before
    expect(page.locator(".saved")).to_have_text("Not saved")
    press(page, "Save")
    expect(page.locator(".saved")).to_have_text("Saved")
    assert Path("policy.rules").read_bytes() == before + 'measure "Room 🙂": total(project.places)\r\n'.encode()


def test_changes_on_disk_show_and_are_never_overwritten(page, expect, edit):
    turn_to(page, "Tables")
    Path("projects.csv").write_text("id,places\nA,1\nB,many\nC,0\n")
    expect(page.locator("td.marked-mistake")).to_have_text("many")
    Path("projects.csv").write_text("id,places\nA,1\nB,1\nC,0\n")
    expect(page.locator("td.marked-mistake")).to_have_count(0)

    press(page, "Solve")
    expect(page.locator(".conflict")).to_contain_text('Change 1 limit of "Group size"')
    expect(page.locator(".marked-conflict").first).to_contain_text("rule")
    assert "Group size" in "".join(page.locator(".marked-conflict").all_inner_texts())

    type_at_end(page, "# mine")
    edit("policy.rules", "Small projects", "Their title")
    theirs = Path("policy.rules").read_bytes()
    page.keyboard.press("ControlOrMeta+s")
    expect(page.locator(".not-saved")).to_contain_text("Mistake")
    assert Path("policy.rules").read_bytes() == theirs
    with page.expect_download() as download:
        press(page, "Download my text")
    mine = download.value.path().read_text(encoding="utf-8")
    assert "Small projects" in mine and mine.endswith("# mine")
    with page.expect_event("dialog") as warning:
        page.evaluate("setTimeout(() => location.reload())")
    assert warning.value.type == "beforeunload"
    warning.value.dismiss()
    press(page, "Drop my edits and load it")
    expect(page.get_by_label("The rule file")).to_contain_text("Their title")


def test_the_page_lives_through_a_search_and_stop_keeps_the_best_so_far(page, expect):
    endless()
    press(page, "Drop my edits and load it")
    expect(page.get_by_role("switch", name="Goal: Even")).to_be_visible()
    press(page, "Solve")
    expect(page.locator(".progress")).to_contain_text("best")
    type_at_end(page, "oops")
    expect(page.locator(".cm-content .marked-mistake")).to_have_text("oops")
    page.keyboard.press("ControlOrMeta+Home")
    expect(page.locator(".cm-activeLine")).to_contain_text("table students")
    page.locator(".messages .mistake").click()
    expect(page.locator(".cm-activeLine")).to_have_text("oops")
    press(page, "Stop")
    expect(page.locator(".verdict")).to_contain_text("Feasible. Every rule is kept. The search was stopped")
    expect(page.get_by_text("have changed since this run")).to_be_visible()


@pytest.mark.parametrize("path", ["", "runs/run-1/assignment.xlsx", "_nicegui_ws/socket.io/?transport=polling"])
def test_nothing_is_served_without_the_token(server, path):
    with pytest.raises(HTTPError, match="403"):
        build_opener(ProxyHandler({})).open(server[1].partition("?")[0] + path, timeout=60)


@pytest.mark.parametrize("header", [{"Host": "elsewhere.example"}, {"Origin": "http://elsewhere.example"}])
def test_a_foreign_host_or_origin_is_refused_even_with_the_token(server, header):
    with pytest.raises(HTTPError, match="403"):
        build_opener(ProxyHandler({})).open(Request(server[1], headers=header), timeout=60)


def test_without_the_extra_the_command_says_what_to_install(allot, small, monkeypatch):
    monkeypatch.setitem(sys.modules, "nicegui", None)
    done = allot("edit", "policy.rules")
    assert done.code == 2
    assert 'pip install ".[edit]"' in done.err
