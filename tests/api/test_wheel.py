import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
FOLDERS = {"dsl/allotment": "allotment", "grammar": "allotment/grammar", "specs": "allotment/specs"}


def test_the_wheel_ships_every_module_the_grammar_the_templates_and_the_examples(tmp_path):
    source = tmp_path / "source"
    for folder in FOLDERS:
        # A run that someone made beside an example is no part of it.
        runs = [path.parent.name for path in (ROOT / folder).glob("*/*/result.json")]
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__", ".*", *runs))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    wanted = {
        f"{package}/{path.relative_to(source / folder).as_posix()}"
        for folder, package in FOLDERS.items()
        for path in (source / folder).rglob("*")
        if path.is_file()
    }
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, source]
    built = subprocess.run(command, capture_output=True, text=True)
    assert built.returncode == 0, built.stdout + built.stderr
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        shipped = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert shipped == wanted
    assert {"allotment/grammar/allotment.lark", "allotment/report/templates/parts/rules.html"} <= shipped
