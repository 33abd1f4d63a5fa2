"""A listing as a CSV file that Excel opens safely."""

from __future__ import annotations

import csv
import io

from allotment.data.csv_text import guarded
from allotment.report.listings import Listing


def csv_bytes(listing: Listing) -> bytes:
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(map(guarded, listing.headings))
    writer.writerows([guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in listing.rows)
    text = stream.getvalue()
    # Excel takes a file for UTF-8 only if it opens with the byte order mark. Plain ASCII is spared it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
