"""Chooses where a call runs, by what it is given."""

import os
import re
import sys
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from winnow._child import ChildRun
from winnow._errors import Answer
from winnow._options import File, Table, file_name, is_spark, package_of, words
from winnow._run import Request, Run
from winnow._server import ServerRun, obstacle
from winnow._session import SessionRun

_READING = re.compile("--(no-header|delimiter|decimal|thousands|encoding|skip|no-quotes|sheet)")


class Files(NamedTuple):
    """Input for Winnow's own reader, with its options."""

    paths: Iterable[File]
    reading: Mapping[str, Any]

    def request(self, run: Run) -> Request:
        paths = [file_name(path, run.here) for path in self.paths]
        return {"paths": paths, "reading": {name: str(v) for name, v in self.reading.items()}}


def active_session() -> Any:
    """PySpark is not imported for this: who has a session has done so."""
    if "pyspark.sql" not in sys.modules:
        return None
    try:
        return sys.modules["pyspark.sql"].SparkSession.active()
    except Exception:
        return None


def new_run(spark: Any, table: Table = None, command: str = "", **options: Any) -> Run:
    """A run in a session, or without one on this machine."""
    if spark is None:
        from winnow._frames import carrier_of

        return ChildRun(None, carrier_of(table, command, options))
    if not type(spark).__module__.startswith("pyspark.sql.connect"):
        return SessionRun(spark)
    wanted = os.environ.get("WINNOW_ROUTE") or None
    if wanted not in (None, "server", "child"):
        raise ValueError(f"WINNOW_ROUTE is {wanted}. Set it to server or child, or unset it.")
    why = "WINNOW_ROUTE says so" if wanted == "child" else obstacle(spark)
    if why is None:
        return ServerRun(spark)
    if wanted == "server":
        raise RuntimeError(
            f"WINNOW_ROUTE is server, but {why}. Start the server with --jars and this package's "
            "jar, or unset WINNOW_ROUTE."
        )
    from winnow._copies import carrier_for

    if table is not None:
        warnings.warn(
            f"Winnow runs on this machine, since {why}. It works on a copy of the table, which "
            "the table's grants do not cover, and deletes it when the result is closed or dropped.",
            stacklevel=6,
        )
    return ChildRun(spark, carrier_for(spark))


def start(run: Run, request: Request, table: Table = None) -> Answer:
    """A run that fails or is interrupted leaves nothing behind."""
    try:
        return run.start(request, table)
    except BaseException:
        if isinstance(run, ChildRun):
            run.close()
        raise


def run_command(command: str, source: Any, options: Mapping[str, Any]) -> tuple[Run, Answer]:
    """Runs a command on a table or files, or one without input in a session."""
    spark, table, files = _input(command, source)
    run = new_run(spark, table, command, **options)
    if options.get("trait_from_file") and table is not None and run.route == "child":
        run.close()
        raise ValueError(
            "trait_from_file needs the table's files, and this call has only its rows. Give the "
            "files' names in its place; or give it a column trait, and pass family alone."
        )
    request = {"command": command, "words": words(options, run.here)}
    try:
        return run, start(run, request | (files.request(run) if files else {}), table)
    except ValueError as refusal:
        if files is None or not _READING.search(str(refusal)):
            raise
        raise ValueError(f"{refusal} In Python, options of reading go to winnow.read.") from None


def _input(command: str, source: Any) -> tuple[Any, Table, Files | None]:
    kind = type(source).__name__
    if command in ("fixation", "simulate"):
        if source is None or is_spark(source, "SparkSession"):
            return source, None, None
        raise TypeError(f"{command} takes the SparkSession or None, and not a {kind}.")
    if is_spark(source, "DataFrame"):
        files = vars(source).get("_winnow_files")
        return source.sparkSession, None if files else source, files
    if package_of(source) in ("pandas", "polars", "pyarrow", "numpy"):
        return None, source, None
    paths = source if isinstance(source, list | tuple) else [source]
    if paths and all(isinstance(path, str | os.PathLike) for path in paths):
        return active_session(), None, Files(paths, {})
    raise TypeError(
        f"{command} takes a PySpark DataFrame, a pandas, Polars or Arrow table, a NumPy array or "
        f"the names of files, and not a {type(source).__module__}.{kind}."
    )
