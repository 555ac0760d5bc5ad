"""Stored files, compressed, and equal ones once. Each has a random key, so no name of a user's becomes a path.

A file is listed as garbage before it is written, and struck off by the transaction that refers to it.
Whenever a process dies, no row points at a missing file and no file is forgotten.
"""

import hashlib
import os
import secrets
import sys
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO

import fsspec
import zstandard
from fsspec.implementations.local import LocalFileSystem

from schemas.errors import InputError, reason_of
from schemas.text import Text
from service.store.database import Database, Transaction

CHUNK = 1 << 20
_UNCLAIMED_SECONDS = 24 * 3600
_MARKER = "store-id"
_REFERRING = ("inputs", "outputs")
_COMPRESSED = "z"
"""Ends the key of a Zstandard file. A key of the first format is hexadecimal, and its file is plain."""


class Damaged(Exception):
    """A stored file is not what was written."""


@dataclass(frozen=True, slots=True)
class Blob:
    key: str
    sha256: str
    size: int


def is_compressed(key: str) -> bool:
    return key.endswith(_COMPRESSED)


def unpacked(stream: IO[bytes], key: str) -> IO[bytes]:
    """The content of a file as it is stored under this key."""
    return zstandard.ZstdDecompressor().stream_reader(stream) if is_compressed(key) else stream


def verified(stream: IO[bytes], blob: Blob) -> Iterator[bytes]:
    """The content in pieces, and then Damaged if it is not the blob's: a table cut short may well pass."""
    digest = hashlib.sha256()
    with stream, suppress(zstandard.ZstdError):
        while chunk := stream.read(CHUNK):
            digest.update(chunk)
            yield chunk
    if digest.hexdigest() != blob.sha256:
        raise Damaged(blob.key)


class Blobs:
    def __init__(self, url: str, database: Database) -> None:
        self.database = database
        try:
            self.system, self.root = fsspec.core.url_to_fs(url, use_listings_cache=False)
            self.is_local = isinstance(self.system, LocalFileSystem)
            self._pair_with_database()
        except InputError:
            raise
        except ImportError as error:
            raise InputError(
                "--store",
                Text(f"a package is missing ({error})", f"缺少软件包（{reason_of(error).zh}）"),
                Text("For S3, install ifcground[s3].", "使用 S3 时请安装 ifcground[s3]。"),
            ) from None
        except Exception as error:  # each back end has errors of its own
            problem = Text(f"the file store cannot be used ({error})", f"文件存储无法使用（{reason_of(error).zh}）")
            raise InputError(
                "--store",
                problem,
                Text(
                    "Check that it exists, and that this user may write to it.", "请确认其存在，且当前用户有写入权限。"
                ),
            ) from None

    def _pair_with_database(self) -> None:
        """A worker with the right database and the wrong files would fail every job that it took."""
        marker = f"{self.root}/{_MARKER}"
        with self.database.write() as transaction:
            own = transaction.first("SELECT id FROM store").id.encode()
            if not self.system.exists(marker) and not transaction.first("SELECT 1 FROM revisions LIMIT 1"):
                if self.is_local:
                    self.system.makedirs(self.root, exist_ok=True)
                if not transaction.first("SELECT 1 FROM workers LIMIT 1"):
                    self.system.pipe_file(marker, own)
            if not self.system.exists(marker) or self.system.cat_file(marker) != own:
                remedy = Text(
                    "Give the same --database and --store to the server and to every worker.",
                    "请为服务器和每个 worker 给出相同的 --database 和 --store。",
                )
                raise InputError(
                    self.root,
                    Text("this is not the file store of that database", "此处不是该数据库对应的文件存储"),
                    remedy,
                )

    def _path(self, key: str) -> str:
        return f"{self.root}/{key[:2]}/{key}"

    def put(self, streams: Sequence[IO[bytes]], at_once: int = 1) -> list[Blob]:
        """They are removed after a day unless `keep` is called. `at_once` of them are hashed and packed side by side."""
        keys = [secrets.token_hex(16)[1:] + _COMPRESSED for _ in streams]
        with self.database.write() as transaction:
            self.discard(transaction, keys, _UNCLAIMED_SECONDS)
        try:
            if at_once == 1:
                return list(map(self._write, keys, streams))
            with ThreadPoolExecutor(at_once) as writers:
                return list(writers.map(self._write, keys, streams))
        except BaseException:
            self.remove(keys)
            raise

    def _write(self, key: str, stream: IO[bytes]) -> Blob:
        path, digest, size = self._path(key), hashlib.sha256(), 0
        packer = zstandard.ZstdCompressor(write_checksum=True).compressobj()
        if self.is_local:
            Path(path).parent.mkdir(exist_ok=True)
        with self.system.open(path, "wb") as file:
            while chunk := stream.read(CHUNK):
                digest.update(chunk)
                size += len(chunk)
                file.write(packer.compress(chunk))
            file.write(packer.flush())
            if self.is_local:
                file.flush()
                os.fsync(file.fileno())
        if self.is_local and sys.platform != "win32":
            folder = os.open(Path(path).parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
        return Blob(key, digest.hexdigest(), size)

    def open(self, key: str) -> IO[bytes]:
        return unpacked(self.open_as_stored(key), key)

    def open_as_stored(self, key: str) -> IO[bytes]:
        return self.system.open(self._path(key), "rb")

    def fetch(self, blob: Blob, destination: Path) -> None:
        with destination.open("wb") as file:
            file.writelines(verified(self.open(blob.key), blob))

    def held_once(self, transaction: Transaction, blob: Blob) -> Blob:
        """What to refer to for a file that was just put: an equal one, if the store has it."""
        sql = "SELECT blob FROM {} WHERE sha256 = :sha256 LIMIT 1"
        rows = (transaction.first(sql.format(table), sha256=blob.sha256) for table in _REFERRING)
        if (equal := next((row.blob for row in rows if row), blob.key)) == blob.key:
            return blob
        with suppress(FileNotFoundError):
            if self._size(equal) == (self._size(blob.key) if is_compressed(equal) else blob.size):
                return replace(blob, key=equal)
        # Sending a file again mends a copy that was lost or cut short.
        for table in _REFERRING:
            sql = f"UPDATE {table} SET blob = :new WHERE sha256 = :sha256 AND blob = :old"
            transaction.run(sql, new=blob.key, old=equal, sha256=blob.sha256)
        self.discard(transaction, [equal], _UNCLAIMED_SECONDS)
        return blob

    def settle(self, transaction: Transaction, blobs: Sequence[Blob]) -> None:
        """Keeps those of the files just put to which a row refers, and discards the others."""
        self.keep(transaction, [blob.key for blob in blobs])
        self.release(transaction, [(blob.sha256, blob.key) for blob in blobs])

    def _size(self, key: str) -> int:
        return int(self.system.size(self._path(key)))

    def release(self, transaction: Transaction, files: Iterable[tuple[str, str]]) -> None:
        """Discards those, by hash and key, to which no row refers any more."""
        sql = " UNION ALL ".join(f"SELECT 1 FROM {each} WHERE sha256 = :sha256 AND blob = :key" for each in _REFERRING)
        unused = [key for sha256, key in files if not transaction.first(f"{sql} LIMIT 1", sha256=sha256, key=key)]
        self.discard(transaction, unused)

    @staticmethod
    def keep(transaction: Transaction, keys: Iterable[str]) -> None:
        for key in keys:
            transaction.run("DELETE FROM garbage WHERE blob = :key", key=key)

    @staticmethod
    def discard(transaction: Transaction, keys: Iterable[str], after_seconds: float = 0.0) -> None:
        if listed := set(keys):
            due = transaction.now() + after_seconds
            Blobs.keep(transaction, listed)
            transaction.insert("garbage", *({"blob": key, "due": due} for key in listed))

    def remove(self, keys: Iterable[str]) -> None:
        """For files that were put and never referred to. It needs no room on the disk; what it misses stays listed."""
        for key in keys:
            with suppress(Exception):  # each back end has errors of its own
                self.system.rm_file(self._path(key))

    def collect_garbage(self, most: int = 500) -> None:
        with self.database.read() as transaction:
            sql = "SELECT blob FROM garbage WHERE due <= :now LIMIT :most"
            due = transaction.rows(sql, now=transaction.now(), most=most)
        removed = []
        for (key,) in due:
            # Windows will not remove a file that is being downloaded; it stays listed.
            with suppress(PermissionError):
                with suppress(FileNotFoundError):
                    self.system.rm_file(self._path(key))
                removed.append(key)
        if removed:
            with self.database.write() as transaction:
                self.keep(transaction, removed)
