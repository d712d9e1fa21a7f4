"""What the functions return."""

import html
import json
import os
import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

from pyspark.sql import DataFrame, SparkSession

from winnow._bridge import Check, File, checked, file_name, run_on_results

_Self = TypeVar("_Self", bound="Result")


class Result:
    """A job's tables, summary and report. A notebook shows the report inline.

    The tables rest on cached data: use or save them, then close the result, or use `with`.
    """

    summary: dict[str, Any]
    """The same facts as summary.json."""

    def __init__(self, handle: Any, spark: SparkSession) -> None:
        self._handle = handle
        self._spark = spark
        self._closed = False
        self._warned = 0
        self._report: str | None = None
        self.summary = json.loads(handle.summary())
        self._warn()

    @property
    def checks(self) -> list[Check]:
        """The verdict on each assumption of the guarantee."""
        return [Check(**check) for check in self.summary["checks"]]

    @property
    def guarantee_in_doubt(self) -> bool:
        """Whether a check failed and was not accepted."""
        return bool(self.summary["guarantee_in_doubt"])

    def _warn(self) -> None:
        messages = json.loads(self._handle.warnings())
        for message in messages[self._warned :]:
            warnings.warn(message, stacklevel=4)
        self._warned = len(messages)

    def _open(self) -> Any:
        if self._closed:
            raise RuntimeError("The result is closed. Use or save its tables before closing it.")
        return self._handle

    def _table(self, name: str) -> DataFrame:
        if name not in self.summary["outputs"]:
            raise AttributeError(
                f"These options make no table {name}, only {', '.join(self.summary['outputs'])}."
            )
        return DataFrame(self._open().table(name), self._spark)

    def report_html(self) -> str:
        """The text of report.html, one page that loads nothing."""
        if self._report is None:
            self._report = str(checked(self._open().report()))
        return self._report

    def close(self) -> None:
        """Releases all that the job cached or broadcast. The summary stays."""
        self._closed = True
        self._handle.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return str(self._handle.text())

    def _repr_html_(self) -> str | None:
        if self._closed and self._report is None:
            return None
        return (
            '<iframe title="Winnow report" sandbox="allow-scripts" width="100%" height="900" '
            f'style="border: 0" srcdoc="{html.escape(self.report_html())}"></iframe>'
        )


class _Decided(Result):
    @property
    def table(self) -> DataFrame:
        """Every row of the input, in order, with the result columns appended."""
        return self._table("results")

    @property
    def traits(self) -> DataFrame:
        """A row for each trait, where there are many."""
        return self._table("traits")


class LociResult(_Decided):
    """The result of loci."""

    @property
    def loci(self) -> DataFrame:
        """A row for each locus, the strongest first, with the columns of its lead."""
        return self._table("loci")


class TestsResult(_Decided):
    """The result of adjust, hierarchy, discrete or weighted."""

    __test__ = False  # Not a class of tests, whatever pytest makes of its name.

    @property
    def groups(self) -> DataFrame:
        """A row for each group, after `by`, or from hierarchy or weighted."""
        return self._table("groups")

    @property
    def critical_values(self) -> DataFrame:
        """The critical value of each rank, after discrete with `critical_values`."""
        return self._table("critical_values")


class Bound(NamedTuple):
    """What can be said of a selection."""

    size: int
    max_false: int
    min_true: int
    max_fdp: float


class PosthocResult(Result):
    """The calibration of posthoc or permute. Until it is closed it answers for any selection."""

    @property
    def selections(self) -> DataFrame:
        """selection, size, max_false, min_true and max_fdp, for all tests and those selected."""
        return self._table("selections")

    @property
    def regions(self) -> DataFrame:
        """For posthoc: region, depth, size and max_false."""
        return self._table("regions")

    @property
    def envelope(self) -> DataFrame:
        """k, p and max_false, for the k smallest p-values."""
        return self._table("envelope")

    @property
    def table(self) -> DataFrame:
        """The results of permute; or of posthoc, with the bound holm or `max_fdp`."""
        return self._table("results")

    def bound(self, condition: str) -> Bound:
        """The bound for the tests that meet a SQL condition."""
        return Bound(*self.select({"": condition}).collect()[0][1:])

    def select(self, conditions: Mapping[str, str]) -> DataFrame:
        """As `selections`, for SQL conditions by name."""
        return self._query(conditions, None, None)

    def select_by(self, column: str) -> DataFrame:
        """As `selections`, for each value of a column."""
        return self._query({}, column, None)

    def select_bed(self, file: File) -> DataFrame:
        """As `selections`, for each line of a BED file."""
        return self._query({}, None, file_name(file))

    def _query(self, named: Mapping[str, str], by: str | None, bed: str | None) -> DataFrame:
        found = checked(self._open().select(list(named), list(named.values()), by, bed))
        self._warn()
        return DataFrame(found, self._spark)


class _Fitted(Result):
    @property
    def model(self) -> dict[str, Any]:
        """The fit, as in model.json."""
        return dict(json.loads(self._handle.file("model.json")))


class GraphResult(_Fitted):
    """The result of network, ggm or consensus."""

    @property
    def edges(self) -> DataFrame:
        """The edges found; with `all_pairs`, every pair, with rejected."""
        return self._table("edges")

    @property
    def nodes(self) -> DataFrame:
        """node, block and probability."""
        return self._table("nodes")

    def write_graphml(self, file: File) -> None:
        """Writes the graph, for Cytoscape or igraph, to a file on the driver's machine."""
        self._open().writeGraphMl(os.path.abspath(file))


class ClusterResult(_Fitted):
    """The result of cluster. Its model, saved as JSON, serves as a later `model_file`."""

    @property
    def table(self) -> DataFrame:
        """Every row of the input, in order, with cluster, error_probability and selected."""
        return self._table("results")


class CompareResult(Result):
    """The result of compare. Results that were compared must stay open while it is."""

    @classmethod
    def _of(
        cls, old: Result | File, new: Result | File, options: Mapping[str, Any]
    ) -> "CompareResult":
        given = []
        for run in (old, new):
            if not isinstance(run, Result | str | os.PathLike):
                raise TypeError(
                    f"compare takes results or their folders, and not a {type(run).__name__}."
                )
            given.append(run._open() if isinstance(run, Result) else file_name(run))
        sessions = [run._spark for run in (new, old) if isinstance(run, Result)]
        spark = sessions[0] if sessions else SparkSession.active()
        return cls(run_on_results("compare", spark, given, options), spark)

    @property
    def changes(self) -> DataFrame:
        """A row for each finding of either run: its key, change, and p-values in both."""
        return self._table("changes")


class SimulatedData(Result):
    """The result of simulate."""

    @property
    def data(self) -> DataFrame:
        """The simulated table."""
        return self._table("data")

    @property
    def truth(self) -> DataFrame:
        """What holds signal."""
        return self._table("truth")
