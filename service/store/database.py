"""One interface to SQLite and PostgreSQL. Every value reaches a statement as a parameter."""

import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from schemas.errors import InputError
from schemas.text import Text

_WRITE_LOCK = 0x1FC6_0001


class Transaction:
    def __init__(self, connection: sa.Connection) -> None:
        self.connection = connection

    def run(self, sql: str, /, **values: Any) -> int:
        """The number of rows that it touched."""
        return self.connection.execute(sa.text(sql), values).rowcount

    def rows(self, sql: str, /, **values: Any) -> list[Any]:
        return list(self.connection.execute(sa.text(sql), values))

    def first(self, sql: str, /, **values: Any) -> Any:
        return self.connection.execute(sa.text(sql), values).first()

    def insert(self, table: str, *rows: Mapping[str, Any]) -> None:
        if rows:
            names = list(rows[0])
            sql = f"INSERT INTO {table} ({', '.join(names)}) VALUES ({', '.join(f':{name}' for name in names)})"
            self.connection.execute(sa.text(sql), rows)

    def now(self) -> float:
        """By the database's clock, on which machines agree."""
        if self.connection.dialect.name == "sqlite":
            return time.time()
        return float(self.first("SELECT extract(epoch FROM clock_timestamp())")[0])


class Database:
    def __init__(self, url: str | None, file: Path) -> None:
        self.is_sqlite = not url
        self._writing = threading.Lock()
        self.engine = _postgresql(url) if url else _sqlite(file)
        self.name = self.engine.url.set(query={}).render_as_string(hide_password=True) if url else str(file)
        try:
            self.engine.connect().close()
        except sa.exc.DBAPIError as error:
            why = " ".join(str(error.orig).split())
            problem = Text(f"the database cannot be opened ({why})", f"数据库无法打开（数据库提示：{why}）")
            raise InputError(
                self.name,
                problem,
                Text(
                    "Check that it exists, and that this user may write to it.", "请确认其存在，且当前用户有写入权限。"
                ),
            ) from None

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        with self.engine.connect() as connection:
            yield Transaction(connection)

    @contextmanager
    def snapshot(self) -> Iterator[Transaction]:
        """Every read sees the same moment, and no writer waits."""
        with self.engine.connect() as connection:
            begin = "BEGIN" if self.is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY"
            connection.exec_driver_sql(begin)
            yield Transaction(connection)

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """Writers take turns, across machines too, so what one reads stays true until it commits."""
        # SQLite waits for its lock by sleeping, which threads of one process can avoid.
        with self._writing if self.is_sqlite else nullcontext(), self.engine.begin() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})")
            yield Transaction(connection)


def _sqlite(file: Path) -> sa.Engine:
    engine = sa.create_engine(
        sa.URL.create("sqlite", database=str(file)), connect_args={"timeout": 60}, max_overflow=60
    )

    @sa.event.listens_for(engine, "connect")
    def configure(connection: Any, _: Any) -> None:
        connection.isolation_level = "IMMEDIATE"
        for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
            connection.execute(f"PRAGMA {pragma}")

    return engine


def _postgresql(url: str) -> sa.Engine:
    try:
        parsed = sa.make_url(url)
    except (sa.exc.ArgumentError, ValueError):
        parsed = sa.URL.create("none")
    if parsed.get_backend_name() not in ("postgresql", "postgres") or not parsed.database:
        remedy = Text(
            "Write postgresql://user:password@host/name, or leave it out to use SQLite.",
            "请写成 postgresql://user:password@host/name；不给出时使用 SQLite。",
        )
        raise InputError(
            "--database", Text("it is not the URL of a PostgreSQL database", "不是 PostgreSQL 数据库的网址"), remedy
        )
    # A machine that dies inside a transaction must not hold the write lock for ever.
    arguments = {"connect_timeout": 10, "options": "-c idle_in_transaction_session_timeout=20000"}
    return sa.create_engine(parsed.set(drivername="postgresql+psycopg"), pool_pre_ping=True, connect_args=arguments)
