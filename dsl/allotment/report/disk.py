"""Says in plain words why something could not be written."""

from __future__ import annotations

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from allotment.basics.messages import mistake


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turns what the system refuses into Mistakes."""
    try:
        yield
    except PermissionError:
        mend = "Close its files if Excel or another program has them open, and check that you may write there."
        raise mistake(f'"{path}" cannot be written.', None, mend) from None
    except (NotADirectoryError, FileExistsError):
        raise mistake(f'"{path}" cannot be written: a file is in the way.', None, "Choose another place.") from None
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise mistake(f'"{path}" cannot be written: the disk is full.', None, "Free some space.") from None
        text = f'"{path}" cannot be written: {error.strerror or error}.'
        raise mistake(text, None, "Choose another place.") from None
