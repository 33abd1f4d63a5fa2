"""Gets a file's bytes from the disk, and a spec's text from its bytes."""

from __future__ import annotations

import stat
from pathlib import Path
from unicodedata import normalize

from allotment.basics.limits import MOST_FILE_BYTES
from allotment.basics.messages import Message, Place, mistake
from allotment.basics.phrases import did_you_mean
from allotment.data.decoding import decode
from allotment.data.tables import InputFile

ZIP_MARK = b"PK\x03\x04"
OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def read_file(path: Path, name: str, named_at: Place | None = None) -> InputFile:
    """`named_at` is where the spec names the file, if it does."""
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise mistake(f'"{name}" is a folder, not a file.', named_at, "Name a file inside it.")
        with path.open("rb") as stream:
            content = stream.read(MOST_FILE_BYTES + 1)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise mistake(f'There is no file "{name}".', named_at, _nearest_file(path)) from None
    except PermissionError:
        mend = "Close it if another program has it open, and check that you are allowed to read it."
        raise mistake(f'The file "{name}" cannot be opened.', named_at, mend) from None
    except OSError as error:
        raise mistake(f'The file "{name}" cannot be read: {error.strerror}.', named_at) from None
    if len(content) > MOST_FILE_BYTES:
        text = f'The file "{name}" is larger than the limit of {MOST_FILE_BYTES / 1e6:g} MB.'
        raise mistake(text, named_at, "Save a copy with only the rows and columns that the policy needs.")
    return InputFile(name, path, content)


def _nearest_file(path: Path) -> str | None:
    try:
        names = sorted(entry.name for entry in path.parent.iterdir() if entry.is_file())
    except (OSError, ValueError):
        return f'The folder "{path.parent}" was not found either.'
    # Windows hides endings, so "labs.csv" is often really "labs.xlsx" or "labs.csv.txt".
    same_stem = [name for name in names if name.casefold().startswith(path.stem.casefold() + ".")]
    if len(same_stem) == 1:
        return f'Did you mean "{same_stem[0]}"?'
    return did_you_mean(path.name, names, f'It was looked for in the folder "{path.parent.absolute()}".')


def spec_text(file: InputFile) -> tuple[str, list[Message]]:
    """The text of a spec and any warnings. Raises Mistakes when the file is not text."""
    if file.content.startswith((ZIP_MARK, OLD_OFFICE_MARK, b"{\\rtf", b"%PDF-")):
        raise mistake(
            "This is a formatted document or a workbook, and a spec must be plain text.",
            Place(file.name),
            'In Word, choose Save As and then "Plain Text". In TextEdit, choose Format and then "Make Plain Text".',
        )
    text, warnings = decode(file, None, "Save the file as UTF-8.")
    for line_end in ("\r\n", "\r", "\u2028", "\u2029"):
        text = text.replace(line_end, "\n")
    return normalize("NFC", text), warnings
