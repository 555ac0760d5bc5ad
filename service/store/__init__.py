"""What the service keeps: rows in SQLite or PostgreSQL, and files in a folder or a bucket."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from schemas.errors import InputError, reason_of
from schemas.text import Text
from service.disk import is_disk_full
from service.store.blobs import Blobs
from service.store.database import Database
from service.store.jobs import Jobs
from service.store.migrations import migrate
from service.store.revisions import Revisions
from service.store.room import Room
from service.store.tokens import Tokens
from service.store.workers import Workers

SQLITE_FILE = "ifcground.sqlite"


def open_database(data: Path, url: str | None = None) -> Database:
    """Creates or migrates it."""
    try:
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            str(data),
            Text(f"the folder cannot be made ({error.strerror})", f"无法创建该文件夹（{reason_of(error).zh}）"),
            Text("Choose another --data.", "请改用其他 --data。"),
        ) from None
    database = Database(url, data / SQLITE_FILE)
    migrate(database)
    return database


class Store:
    def __init__(self, data: Path, database: str | None = None, files: str | None = None) -> None:
        self.folder = data.resolve()
        self.room = Room(self.folder)
        self.room.free_if_short()
        self.database = open_database(self.folder, database)
        self.blobs = Blobs(files or str(self.folder / "files"), self.database)
        self.room.watch(Path(self.blobs.root) if self.blobs.is_local else self.folder)
        self.revisions = Revisions(self.database, self.blobs)
        self.jobs = Jobs(self.database, self.blobs)
        self.tokens = Tokens(self.database)
        self.workers = Workers(self.database)

    def delete(self, deletion: Callable[[], bool], whole_project: str | None = None) -> bool:
        """Runs a deletion and removes its files. On a full disk it gets the room that was set aside."""
        try:
            return self._tidily(deletion)
        except Exception as error:
            if not is_disk_full(error):
                raise
        self.room.free()
        # A large project may not go in one transaction, so its revisions make room for one another.
        while whole_project and len(newest := self.revisions.of(whole_project, 2)) > 1:
            self._tidily(partial(self.revisions.delete, newest[0].id))
        return self._tidily(deletion)

    def _tidily(self, deletion: Callable[[], bool]) -> bool:
        if found := deletion():
            try:
                self.blobs.collect_garbage()
            except Exception as error:  # The files are gone, and only their list is left for later.
                if not is_disk_full(error):
                    raise
            self.room.note_written()
        return found
