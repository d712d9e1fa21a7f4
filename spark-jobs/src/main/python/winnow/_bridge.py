"""Finds Winnow's jar in Spark's JVM, and passes it options as the command line would."""

import os
from collections.abc import Iterable, Mapping, Sequence, Set
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

from pyspark.sql import DataFrame, SparkSession

Columns = str | Sequence[str]
File = str | os.PathLike[str]
Sizes = int | str | tuple[int, int]

_INVALID = "dev.winnow.core.InvalidInputException"
_IN_DOUBT = "dev.winnow.core.GuaranteeInDoubtException"
_CHANGED = "dev.winnow.core.compare.FindingsChangedException"


class Check(NamedTuple):
    """The verdict on one assumption: passed, failed, accepted or not_checked."""

    assumption: str
    verdict: str
    detail: str


class GuaranteeInDoubtError(RuntimeError):
    """A check of an assumption has failed in a strict run. `checks` has all of them."""

    checks: list[Check]


class FindingsChangedError(RuntimeError):
    """A comparison has found the changes that `fail_on` names."""


def jar_path() -> str:
    """The path of the jar that came with this package."""
    jar = Path(__file__).with_name("winnow.jar")
    if not jar.exists():
        raise RuntimeError(
            f"{jar} is missing. Build the jar with Maven, then install the package with pip."
        )
    return str(jar)


def spark_config() -> dict[str, str]:
    """The setting that puts Winnow on the class path of a Spark that is about to start."""
    return {"spark.jars": jar_path()}


def checked(value: Any) -> Any:
    """Raises the error that the JVM returned in place of a value."""
    kind = value.getClass().getName() if hasattr(value, "getClass") else None
    if kind == _INVALID:
        raise ValueError(value.getMessage())
    if kind == _CHANGED:
        raise FindingsChangedError(value.getMessage())
    if kind == _IN_DOUBT:
        error = GuaranteeInDoubtError(value.getMessage())
        error.checks = [
            Check(one.assumption(), one.verdict().toString(), one.detail())
            for one in value.checks().toArray()
        ]
        raise error
    return value


def _require_classic(source: object) -> None:
    if type(source).__module__.startswith("pyspark.sql.connect"):
        raise RuntimeError(
            "Winnow needs Spark's JVM, which Spark Connect does not offer. On Databricks use "
            "compute in dedicated access mode, not standard or serverless; elsewhere start a "
            "classic SparkSession."
        )


def run(command: str, source: DataFrame | SparkSession, options: Mapping[str, Any]) -> Any:
    """Runs a command on a table, or in a session, and returns the JVM's handle of the result."""
    _require_classic(source)
    if isinstance(source, DataFrame) and command != "simulate":
        spark, given = source.sparkSession, source._jdf
    elif isinstance(source, SparkSession) and command == "simulate":
        spark, given = source, source._jsparkSession
    else:
        wanted = "the SparkSession" if command == "simulate" else "a PySpark DataFrame"
        raise TypeError(f"{command} takes {wanted}, and not a {type(source).__name__}.")
    return checked(_entry(spark).run(command, _all_words(options), given))


def run_on_results(
    command: str, spark: SparkSession, results: list[Any], options: Mapping[str, Any]
) -> Any:
    """Runs a command on the names of folders, or on the JVM's handles of other results."""
    _require_classic(spark)
    words = _all_words(options)
    return checked(_entry(spark).runOnResults(command, words, spark._jsparkSession, results))


def _all_words(options: Mapping[str, Any]) -> list[str]:
    return [word for name, value in options.items() for word in _words(name, value)]


def _entry(spark: Any) -> Any:
    entry = spark._jvm.dev.winnow.spark.cli.internal.PythonBridge
    if type(entry).__name__ == "JavaPackage":
        raise RuntimeError(
            "Winnow's jar is not on Spark's class path. Restart Python, and start Spark with "
            "SparkSession.builder.config(map=winnow.spark_config()); or on a cluster install "
            f"{jar_path()} as a library, or pass it with --jars."
        )
    own = metadata.version("winnow-spark")
    if entry.version() != own:
        raise RuntimeError(
            f"Spark has the jar of Winnow {entry.version()}, and this package is {own}. "
            f"Replace that jar with {jar_path()}."
        )
    return entry


def _words(name: str, value: Any) -> list[str]:
    option = "--" + name.rstrip("_").replace("_", "-")
    if value is None or value is False:
        return []
    if value is True:
        return [option]
    if name == "kind":
        return [value]
    if isinstance(value, Mapping):
        if any(sign in key for key in value for sign in "=<>!"):
            raise ValueError(f"A name in {name} holds one of = < > !. Give it another name.")
        return [f"{option}={key}={sql}" for key, sql in value.items()]
    if name in ("blocks", "clusters") and isinstance(value, tuple | list):
        return [f"{option}={'..'.join(map(str, value))}"]
    if name == "trials" and isinstance(value, tuple | list):
        return [f"{option}={','.join(map(str, value))}"]
    if isinstance(value, os.PathLike):
        return [f"{option}={file_name(value)}"]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [f"{option}={value}"]
    words = [f"{option}={item}" for item in value]
    if isinstance(value, Set) or (name == "features" and not words):
        raise ValueError(f"{name} is a set, which has no order, or is empty. Give a list of names.")
    return words


def file_name(file: File) -> str:
    """A Path is a file of this machine; text is left for Hadoop to read, as Spark's paths are."""
    return file if isinstance(file, str) else "file:" + os.path.abspath(file)


def options_of(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """A function's locals, without its input."""
    inputs = ("table", "spark", "old", "new")
    return {name: value for name, value in arguments.items() if name not in inputs}
