"""`result.json` as bytes: written with its fingerprint, and read back without trusting it.

The fingerprint is the SHA-256 of the file with the fingerprint's own place left blank. The file holds the SHA-256 of
every other, so the fingerprint stands for the whole folder.
"""

from __future__ import annotations

import json
import re
from datetime import datetime
from hashlib import sha256
from typing import Any, get_args

from allotment.basics.messages import Place, mistake
from allotment.report.folder_files import RESULT
from allotment.report.record import FORMAT, Record
from allotment.solve.outcome import Status

_BLANK = b'"fingerprint": ""'
_NONE = type(None)
_NUMBER = (int, float)
_LARGEST_NUMBER = 1e300
_PLACE = {
    **dict.fromkeys(("file", "excerpt", "sheet", "header", "value"), (str, _NONE)),
    **dict.fromkeys(("line", "column", "length", "row"), (int, _NONE)),
}
# What reopening relies on. A tuple gives alternatives, a set the allowed texts, and the key `str` stands for any key.
_SHAPE = {
    "format": int,
    "status": set(get_args(Status)),
    "command": str,
    "bound": (_NONE, {"priority": int, "step": (str, _NONE), "reached": _NUMBER, "bound": (*_NUMBER, _NONE)}),
    "given": {"set": {str: str}, "data": {str: str}, "without": [str]},
    "solver": (str, _NONE),
    "seed": (int, _NONE),
    "order": (str, type(...)),  # only the manual method has one
    "time_limit": (*_NUMBER, _NONE),
    "jobs": (int, _NONE),
    "reductions": [str],
    "interrupted": bool,
    "warnings": [{"message": str, "mend": (str, _NONE), "count": int, **_PLACE}],
    "versions": {"allotment": str, str: str},
    "finished": str,
    "seconds": _NUMBER,
    "inputs": [{"path": str, "role": str, "serves": [str], "sha256": str}],
    "outputs": {str: str},
    "fingerprint": str,
}
# Runs of earlier releases lack this field.
_NEAR = (_NONE, {"limit": (_NONE, int, {"fewest"}), "needed": (_NONE, {"moves": (int, _NONE), "proven": bool})})


class Damaged(Exception):
    """Says what is wrong with the file, as the end of a sentence about it."""


def sealed(record: Record) -> tuple[bytes, str]:
    """The file and its fingerprint."""
    text = json.dumps({**record, "fingerprint": ""}, indent=2, ensure_ascii=False) + "\n"
    # A file name that is not valid text comes out as JSON's own escapes.
    blank = text.encode("utf-8", "backslashreplace")
    fingerprint = sha256(blank).hexdigest()
    return _filled(fingerprint).join(blank.rsplit(_BLANK, 1)), fingerprint


def is_sealed(content: bytes, fingerprint: str) -> bool:
    return is_fingerprint(fingerprint) and (
        sha256(_BLANK.join(content.rsplit(_filled(fingerprint), 1))).hexdigest() == fingerprint
    )


def is_fingerprint(text: str) -> bool:
    return re.fullmatch("[0-9a-f]{64}", text) is not None


def _filled(fingerprint: str) -> bytes:
    return f'"fingerprint": "{fingerprint}"'.encode()


def parsed(content: bytes) -> Record:
    """Raises Damaged, or Mistakes for a run of a later format."""
    try:
        record: Record = json.loads(content, object_pairs_hook=_each_once)
    except json.JSONDecodeError as error:
        raise Damaged(f"is not valid JSON at line {error.lineno}") from None
    except (ValueError, RecursionError):
        raise Damaged("is not valid JSON") from None
    if _misfit(record, {"format": int}) is None and record["format"] > FORMAT:
        text = f"This run has format {record['format']}, and this release of Allotment reads up to format {FORMAT}."
        raise mistake(text, Place(RESULT), "Install a later release.")
    if (where := _misfit(record, _SHAPE)) is not None:
        raise Damaged(f'has no fit value for "{where.lstrip(".")}"' if where else "does not describe a run")
    if _misfit(record.get("near"), _NEAR) is not None:
        raise Damaged('has no fit value for "near"')
    try:
        datetime.fromisoformat(record["finished"])
    except ValueError:
        raise Damaged('has no fit value for "finished"') from None
    return record


def _each_once(pairs: list[tuple[str, Any]]) -> Record:
    """A reader could be shown one value of a field while the other is checked."""
    if len(found := dict(pairs)) < len(pairs):
        raise Damaged("gives a field twice")
    return found


def _misfit(value: Any, shape: Any) -> str | None:
    """The path to the first part that has not its shape."""
    if isinstance(shape, tuple):
        return "" if all(_misfit(value, option) is not None for option in shape) else None
    if isinstance(shape, set):
        return None if isinstance(value, str) and value in shape else ""
    if isinstance(shape, type):
        in_range = not isinstance(value, _NUMBER) or abs(value) < _LARGEST_NUMBER
        return None if type(value) is shape and in_range else ""
    if type(value) is not type(shape):
        return ""
    if isinstance(shape, list):
        parts = [(f"[{index}]", member, shape[0]) for index, member in enumerate(value)]
    else:
        parts = [(f".{key}", value.get(key, ...), own) for key, own in shape.items() if key is not str]
        parts += [(f".{key}", member, shape[str]) for key, member in value.items() if str in shape]
    return next((step + rest for step, member, own in parts if (rest := _misfit(member, own)) is not None), None)
