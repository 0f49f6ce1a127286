"""The SQLite file that holds every study. docs/storage.md describes the format."""

import os
import secrets
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from platformdirs import user_data_path

from engine.errors import WeighpointError

FORMAT_VERSION = 1
_SCHEMA = (
    """CREATE TABLE studies (
        id TEXT PRIMARY KEY,
        title TEXT NOT NULL,
        story TEXT NOT NULL,
        summary TEXT NOT NULL,
        problem BLOB NOT NULL,
        origin TEXT NOT NULL,
        version INTEGER NOT NULL,
        created TEXT NOT NULL,
        updated TEXT NOT NULL
    )""",
    """CREATE TABLE steps (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        study TEXT NOT NULL REFERENCES studies (id),
        method TEXT NOT NULL,
        parent INTEGER REFERENCES steps (id),
        action TEXT NOT NULL,
        state BLOB NOT NULL,
        created TEXT NOT NULL
    )""",
    "CREATE INDEX steps_of_study ON steps (study, method)",
    """CREATE TABLE heads (
        study TEXT NOT NULL REFERENCES studies (id),
        method TEXT NOT NULL,
        step INTEGER NOT NULL REFERENCES steps (id),
        PRIMARY KEY (study, method)
    )""",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)


class StoreError(WeighpointError):
    """The studies cannot be read or written."""


class MovedOnError(WeighpointError):
    """A step was taken from a state that is no longer the latest."""

    def __init__(self) -> None:
        super().__init__(
            "This study had already moved on, perhaps in another tab, so that click was not "
            "recorded. Here is where it stands now."
        )


@dataclass(frozen=True)
class Study:
    id: str  # unguessable, as it stands in the URL
    title: str
    story: str
    summary: str
    origin: str  # the id of version 1
    version: int
    updated: datetime

    @property
    def full_title(self) -> str:
        return self.title if self.version == 1 else f"{self.title}, version {self.version}"


@dataclass(frozen=True)
class Step:
    """One action in a method, and the whole state that it led to."""

    id: int
    parent: int | None
    action: str
    state: bytes  # JSON


def default_path() -> Path:
    home = os.environ.get("WEIGHPOINT_HOME")
    folder = Path(home).expanduser() if home else user_data_path("weighpoint", appauthor=False)
    return folder / "studies.sqlite3"


class Store:
    """Steps form a tree per study and method, and a head marks where the user stands in it.

    Each call is one transaction on its own connection, so threads and servers can share the file.
    """

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or default_path()

    def create(
        self, title: str, story: str, summary: str, problem: bytes, origin: str | None = None
    ) -> str:
        """Add a study; with an `origin`, as the next version of that one."""
        study_id, now = secrets.token_hex(12), _now()
        origin = origin or study_id
        row = (study_id, title, story, summary, zlib.compress(problem), origin)
        with self._transaction(write=True) as db:
            query = "SELECT coalesce(max(version), 0) + 1 FROM studies WHERE origin = ?"
            version = db.execute(query, (origin,)).fetchone()[0]
            db.execute(
                "INSERT INTO studies VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", (*row, version, now, now)
            )
        return study_id

    def study(self, study_id: str) -> Study | None:
        return next(iter(self._studies("WHERE id = ?", study_id)), None)

    def versions(self, study: Study) -> list[Study]:
        return self._studies("WHERE origin = ? ORDER BY version", study.origin)

    def recent(self, count: int) -> list[Study]:
        return self._studies("ORDER BY updated DESC LIMIT ?", count)

    def problem(self, study_id: str) -> bytes:
        with self._transaction() as db:
            row = db.execute("SELECT problem FROM studies WHERE id = ?", (study_id,)).fetchone()
            return zlib.decompress(row[0])

    def head_id(self, study_id: str, method: str) -> int | None:
        with self._transaction() as db:
            return _head_id(db, study_id, method)

    def head(self, study_id: str, method: str) -> Step | None:
        step_id = self.head_id(study_id, method)
        return None if step_id is None else self.step(step_id)

    def step_ids(self, study_id: str, method: str) -> list[int]:
        """All of them, oldest first."""
        with self._transaction() as db:
            query = "SELECT id FROM steps WHERE study = ? AND method = ? ORDER BY id"
            return [step_id for (step_id,) in db.execute(query, (study_id, method))]

    def step(self, step_id: int) -> Step:
        with self._transaction() as db:
            query = "SELECT parent, action, state FROM steps WHERE id = ?"
            parent, action, state = db.execute(query, (step_id,)).fetchone()
            return Step(step_id, parent, action, zlib.decompress(state))

    def append(
        self, study_id: str, method: str, parent: int | None, action: str, state: bytes
    ) -> int:
        """Add a step after `parent`, which must still be the head, and return its id."""
        row = (study_id, method, parent, action, zlib.compress(state, 3), _now())
        with self._transaction(write=True) as db:
            insert = "INSERT INTO steps VALUES (NULL, ?, ?, ?, ?, ?, ?) RETURNING id"
            step_id: int = db.execute(insert, row).fetchone()[0]
            _move_head(db, study_id, method, parent, step_id)
        return step_id

    def move_head(self, study_id: str, method: str, expected: int, target: int) -> None:
        """Go to another step, as Undo does. No step is ever deleted."""
        with self._transaction(write=True) as db:
            _move_head(db, study_id, method, expected, target)

    def _studies(self, clause: str, argument: str | int) -> list[Study]:
        query = f"SELECT id, title, story, summary, origin, version, updated FROM studies {clause}"
        with self._transaction() as db:
            return [
                Study(id_, title, story, summary, origin, version, datetime.fromisoformat(at))
                for id_, title, story, summary, origin, version, at in db.execute(query, [argument])
            ]

    @contextmanager
    def _transaction(self, *, write: bool = False) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=30, isolation_level=None)) as db, db:
                self._prepare(db)
                db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield db
        except (sqlite3.Error, OSError, zlib.error) as error:
            raise StoreError(
                f'The studies in "{self.path}" cannot be {"saved" if write else "read"}: {error}. '
                "Check the folder's permissions and free space, or set WEIGHPOINT_HOME to another."
            ) from error

    def _prepare(self, db: sqlite3.Connection) -> None:
        if _version(db) == 0:
            with db:
                db.execute("BEGIN IMMEDIATE")
                for statement in _SCHEMA if _version(db) == 0 else ():  # another may have won
                    db.execute(statement)
        if _version(db) > FORMAT_VERSION:
            raise StoreError(
                f'The studies in "{self.path}" were saved by a newer Weighpoint. '
                "Upgrade to open them; nothing has been changed."
            )


def _version(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def _head_id(db: sqlite3.Connection, study_id: str, method: str) -> int | None:
    query = "SELECT step FROM heads WHERE study = ? AND method = ?"
    row = db.execute(query, (study_id, method)).fetchone()
    return row[0] if row else None


def _move_head(
    db: sqlite3.Connection, study_id: str, method: str, expected: int | None, target: int
) -> None:
    if _head_id(db, study_id, method) != expected:
        raise MovedOnError
    db.execute("INSERT OR REPLACE INTO heads VALUES (?, ?, ?)", (study_id, method, target))
    db.execute("UPDATE studies SET updated = ? WHERE id = ?", (_now(), study_id))


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")
