"""From the bytes of a CSV file to a header and rows of text."""

import codecs
import csv
import io
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from engine import text
from engine.errors import InputError

LARGEST_FILE_MB = 50
_SAVE_AS_CSV = 'In your spreadsheet program, save it as "CSV UTF-8".'
_ENCLOSED = re.compile(r'"[^"]*"|\([^()]*\)|\[[^\[\]]*\]')
OPEN_TAG = re.compile(r"[(\[]\s*(min\b|max\b|[<>=≤≥])[^()\[\]]*$", re.IGNORECASE)


@dataclass(frozen=True)
class Sheet:
    """A rectangle of trimmed cells."""

    header: tuple[str, ...]
    cells: tuple[tuple[str, ...], ...]
    rows: tuple[int, ...]  # the number that a spreadsheet shows beside each row of cells


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_FILE_MB * 2**20 + 1)
    except OSError as error:
        reason = error.strerror or "it is not a file"
        raise InputError(f'Cannot read "{path}": {reason}. Check the path.') from error


def parse_sheet(content: bytes) -> Sheet:
    if len(content) > LARGEST_FILE_MB * 2**20:
        raise InputError(f"The file is over {LARGEST_FILE_MB} MB. Remove rows or unused columns.")
    records = _records(unicodedata.normalize("NFC", _decoded(content)))  # one spelling of é
    if not records:
        raise InputError("The file is empty. It needs a header row, and a row for each element.")
    header, body = _rejoined(records[0][1]), records[1:]
    if not body:
        raise InputError("The file has a header but no rows. Add a row for each element.")
    for row, cells in body:
        if any(cells[len(header) :]):
            raise InputError(
                f"Row {row} has {text.counted(len(cells), 'cell')}, but the header has "
                f"{len(header)}. The header must be the first row; put text that holds a comma "
                "in double quotes, and write decimals with a point."
            )
    padding = ("",) * len(header)
    return Sheet(
        header=header,
        cells=tuple((cells + padding)[: len(header)] for _, cells in body),
        rows=tuple(row for row, _ in body),
    )


def _decoded(content: bytes) -> str:
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if content.startswith(b"PK\x03\x04") or (b"\0" in content and not is_utf16):
        raise InputError(f"The file is not CSV text. {_SAVE_AS_CSV}")
    try:
        return content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        row = content[: error.start].count(b"\n") + 1
        raise InputError(f"Row {row} is not UTF-8 text. {_SAVE_AS_CSV}") from error


def _records(content: str) -> list[tuple[int, tuple[str, ...]]]:
    """The rows that are not blank, each with its number."""
    lines = io.StringIO(content, newline="")
    reader = csv.reader(lines, delimiter=_delimiter(content), skipinitialspace=True, strict=True)
    records: list[tuple[str, ...]] = []
    try:
        records.extend(tuple(cell.strip() for cell in record) for record in reader)
    except csv.Error as error:
        raise InputError(
            f"Row {len(records) + 1} has a double quote that is not closed, or a cell that is far "
            f"too long. {_SAVE_AS_CSV}"
        ) from error
    return [(row, cells) for row, cells in enumerate(records, start=1) if any(cells)]


def _delimiter(content: str) -> str:
    """Whichever of comma, semicolon and tab the header has most of, outside quotes and tags."""
    header = "".join(content.lstrip()[:100_000].splitlines()[:1])
    return max(",;\t", key=_ENCLOSED.sub("", header).count)


def _rejoined(header: tuple[str, ...]) -> tuple[str, ...]:
    """Mend `Cost (min, <= 500)` where it was typed without quotes, and so split at its comma."""
    cells: list[str] = []
    for cell in header:
        if cells and OPEN_TAG.search(cells[-1]) and not set(cell) & set("(["):
            cells[-1] += f", {cell}"
        else:
            cells.append(cell)
    return tuple(cells)
