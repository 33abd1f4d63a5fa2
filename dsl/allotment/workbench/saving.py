"""Reads a spec for the editor, and writes it back in the form in which it was found."""

from __future__ import annotations

import errno
import os
import re
import shutil
import sys
import tempfile
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from unicodedata import normalize

from allotment.basics.messages import Fault, Mistakes, Place, mistake
from allotment.data.code_pages import guess_code_page
from allotment.data.decoding import codec_named, decode
from allotment.data.files import read_file, spec_text
from allotment.data.tables import InputFile
from allotment.report.disk import writing

_UNICODE = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
_LINE_END = re.compile("\r\n|[\r\n\u2028\u2029]")
_USE_UTF8 = "Take it out, or copy your text, save the file as UTF-8 in another editor, and reload it here."


@dataclass(frozen=True)
class _Form:
    encoding: str
    mark: str
    line_end: str


class SpecFile:
    """`text` is what was last read or saved, as the compiler reads it. Raises Mistakes if the file is no spec."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        self.reload()

    def reload(self) -> None:
        file = read_file(self.path, self.path.name)
        self.text = spec_text(file)[0]
        self._file, self._form = file, _form_of(file)

    def changed_on_disk(self) -> bool:
        """Goes by the bytes, since a copy or a sync can keep the date. A file that is gone has changed."""
        try:
            return read_file(self.path, self.path.name).content != self._file.content
        except Mistakes:
            return True

    def save(self, text: str) -> None:
        """Writes all of `text` or nothing. Raises Mistakes, and never overwrites a change made on disk."""
        self._refuse_if_changed()
        lines = _LINE_END.sub("\n", normalize("NFC", text).lstrip("\ufeff"))
        if lines == self.text:
            return
        file = self._encoded(lines)
        with writing(self.path):
            self._replace(file.content)
        self.text, self._file = lines, file

    def _refuse_if_changed(self) -> None:
        if self.changed_on_disk():
            raise mistake(
                "This file was changed or moved by another program after it was opened here, so it was not saved.",
                Place(self.path.name),
                "Copy your changes, reload the file, and make them again.",
            )

    def _encoded(self, text: str) -> InputFile:
        form = self._form
        codec = codec_named(form.encoding) or form.encoding
        try:
            content = (form.mark + text.replace("\n", form.line_end)).encode(codec)
        except UnicodeEncodeError as error:
            character = error.object[error.start]
            place = Place(self.path.name, line=text.count("\n", 0, text.index(character)) + 1)
            problem = f'The encoding of this file, "{form.encoding}", has no {character!r}, so it was not saved.'
            raise mistake(problem, place, _USE_UTF8) from None
        file = replace(self._file, content=content)
        # A code page is guessed from the bytes, so new text can tip the guess and change every accented word.
        with suppress(Mistakes):
            if spec_text(file)[0] == text:
                return file
        problem = f'An unusual character in this text would be misread in "{form.encoding}", so it was not saved.'
        raise mistake(problem, Place(self.path.name), _USE_UTF8)

    def _replace(self, content: bytes) -> None:
        real = self.path.resolve()  # A link stays a link.
        if not os.access(real, os.W_OK):  # Renaming over a read-only file would succeed.
            raise PermissionError(errno.EACCES, "read-only")
        handle, name = tempfile.mkstemp(prefix=".allot-", suffix=".saving", dir=real.parent)
        draft = Path(name)
        try:
            with os.fdopen(handle, "wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(handle)
            if sys.platform != "win32":
                with suppress(OSError):
                    os.chown(draft, -1, real.stat().st_gid)
            shutil.copymode(real, draft)
            self._refuse_if_changed()  # Again, as a slow disk leaves time for another writer.
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)


def _form_of(file: InputFile) -> _Form:
    """Finds the encoding that gives the text the compiler read. Of mixed line ends, the commonest is kept."""
    text = decode(file, None, "")[0]
    line_ends = Counter(_LINE_END.findall(text)).most_common(1)

    def form_in(encoding: str) -> _Form | None:
        read = file.content.decode(codec_named(encoding) or encoding, "replace")
        if read.lstrip("\ufeff").removesuffix("\x1a") != text:
            return None
        return _Form(encoding, "\ufeff" * read.startswith("\ufeff"), line_ends[0][0] if line_ends else "\n")

    for encoding in _UNICODE:
        if form := form_in(encoding):
            return form
    if (guess := guess_code_page(file.content)) and (form := form_in(guess.name)):
        return form
    raise Fault(f'No encoding gives the text that was read from "{file.name}".')
