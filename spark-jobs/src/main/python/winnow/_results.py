"""What the functions return."""

import html
import json
import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar
from uuid import uuid4

from winnow._errors import Answer, Check
from winnow._options import ColumnArguments, File, Table, file_name, is_spark, words
from winnow._routes import active_session, new_run, run_command, start
from winnow._run import Run, when_dropped

_Self = TypeVar("_Self", bound="Result")

_ROUTES = {
    "session": "It ran in the Spark session.",
    "server": "It ran on the Spark Connect server.",
    "child": "It ran in a child process on this machine, which holds a copy of any table given.",
}


class Result:
    """A job's tables, summary and report. A notebook shows the report inline.

    Closing or dropping it frees what the job cached or copied. Its tables stay good.
    """

    summary: dict[str, Any]
    """The same facts as summary.json."""

    route: str
    """Where it ran: session, server (of Spark Connect), or child (a process on this machine)."""

    def __init__(self, run: Run, answer: Answer, arguments: Sequence[str] = ()) -> None:
        self._on_drop = when_dropped(self, run.close)
        self._held = run
        self._answer = answer
        self._arguments = arguments
        self._closed = False
        self._warned = 0
        self._report: str | None = None
        self.summary = json.loads(answer["summary"])
        self.route = run.route
        self._warn(answer, 6)

    @classmethod
    def _run(cls: type[_Self], command: str, source: Any, options: Mapping[str, Any]) -> _Self:
        named = ColumnArguments(source, options)
        return cls(*run_command(command, named.table, named.options), named.added)

    @property
    def checks(self) -> list[Check]:
        """The verdict on each assumption of the guarantee."""
        return [Check(**check) for check in self.summary["checks"]]

    @property
    def guarantee_in_doubt(self) -> bool:
        """Whether a check failed and was not accepted."""
        return bool(self.summary["guarantee_in_doubt"])

    def _warn(self, answer: Answer, level: int) -> None:
        for message in answer["warnings"][self._warned :]:
            warnings.warn(message, stacklevel=level)
        self._warned = len(answer["warnings"])

    def _open(self) -> Run:
        if self._closed:
            raise RuntimeError("The result is closed. Only its summary and tables remain.")
        return self._held

    def _table(self, name: str) -> Table:
        if name not in self.summary["outputs"]:
            raise AttributeError(
                f"These options make no table {name}, only {', '.join(self.summary['outputs'])}."
            )
        table = self._held.table(name)
        return table.drop(*self._arguments) if self._arguments and name == "results" else table

    def report_html(self) -> str:
        """The text of report.html, one page that loads nothing."""
        if self._report is None:
            self._report = str(self._open().ask("report")["text"])
        return self._report

    def close(self) -> None:
        """Frees all that the job cached or copied. The summary and the tables stay."""
        self._closed = True
        if self._on_drop.detach():
            self._held.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"{self._answer['text']}\n{_ROUTES[self.route]}"

    def _repr_html_(self) -> str | None:
        if self._closed and self._report is None:
            return None
        return (
            '<iframe title="Winnow report" sandbox="allow-scripts" width="100%" height="900" '
            f'style="border: 0" srcdoc="{html.escape(self.report_html())}"></iframe>'
        )


class _Decided(Result):
    @property
    def table(self) -> Table:
        """Every row of the input, in order, with the result columns appended."""
        return self._table("results")

    @property
    def traits(self) -> Table:
        """A row for each trait, where there are many."""
        return self._table("traits")


class LociResult(_Decided):
    """The result of loci."""

    @property
    def loci(self) -> Table:
        """A row for each locus, the strongest first, with the columns of its lead."""
        return self._table("loci")


class TestsResult(_Decided):
    """The result of adjust, hierarchy, discrete or weighted."""

    __test__ = False  # Not a class of tests, whatever pytest makes of its name.

    @property
    def groups(self) -> Table:
        """A row for each group, after `by`, or from hierarchy or weighted."""
        return self._table("groups")

    @property
    def critical_values(self) -> Table:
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
    def selections(self) -> Table:
        """selection, size, max_false, min_true and max_fdp, for all tests and those selected."""
        return self._table("selections")

    @property
    def regions(self) -> Table:
        """For posthoc: region, depth, size and max_false."""
        return self._table("regions")

    @property
    def envelope(self) -> Table:
        """k, p and max_false, for the k smallest p-values."""
        return self._table("envelope")

    @property
    def table(self) -> Table:
        """The results of permute; or of posthoc, with the bound holm or `max_fdp`."""
        return self._table("results")

    def bound(self, condition: str) -> Bound:
        """The bound for the tests that meet a SQL condition."""
        return Bound(*self._ask({"": condition}, None, None)[1]["first"])

    def select(self, conditions: Mapping[str, str]) -> Table:
        """As `selections`, for SQL conditions by name."""
        return self._query(conditions, None, None)

    def select_by(self, column: str) -> Table:
        """As `selections`, for each value of a column."""
        return self._query({}, column, None)

    def select_bed(self, file: File) -> Table:
        """As `selections`, for each line of a BED file."""
        return self._query({}, None, file)

    def _query(self, named: Mapping[str, str], by: str | None, bed: File | None) -> Table:
        return self._held.table(self._ask(named, by, bed)[0])

    def _ask(
        self, named: Mapping[str, str], by: str | None, bed: File | None
    ) -> tuple[str, Answer]:
        if any(is_spark(value, "Column") for value in (by, *named.values())):
            raise TypeError("A later selection takes SQL or a column's name, and not a Column.")
        run, name = self._open(), f"selections-{uuid4().hex}"
        answer = run.ask(
            "select",
            name=name,
            names=list(named),
            conditions=list(named.values()),
            by=by,
            bed=None if bed is None else file_name(bed, run.here),
        )
        self._warn(answer, 4)
        return name, answer


class _Fitted(Result):
    @property
    def model(self) -> dict[str, Any]:
        """The fit, as in model.json."""
        return dict(json.loads(self._answer["files"]["model.json"]))


class GraphResult(_Fitted):
    """The result of network, ggm or consensus."""

    @property
    def edges(self) -> Table:
        """The edges found; with `all_pairs`, every pair, with rejected."""
        return self._table("edges")

    @property
    def nodes(self) -> Table:
        """node, block and probability."""
        return self._table("nodes")

    def write_graphml(self, file: File) -> None:
        """Writes the graph, for Cytoscape or igraph, to a file on this machine."""
        Path(file).write_text(self._open().ask("graphml")["text"], encoding="utf-8")


class ClusterResult(_Fitted):
    """The result of cluster. Its model, saved as JSON, serves as a later `model_file`."""

    @property
    def table(self) -> Table:
        """Every row of the input, in order, with cluster, error_probability and selected."""
        return self._table("results")


class CompareResult(Result):
    """The result of compare. Results that were compared must stay open while it is."""

    _compared: list[Result]

    @classmethod
    def _of(
        cls, old: Result | File, new: Result | File, options: Mapping[str, Any]
    ) -> "CompareResult":
        for given in (old, new):
            if not isinstance(given, Result | str | os.PathLike):
                raise TypeError(
                    f"compare takes results or their folders, and not a {type(given).__name__}."
                )
        results = [given for given in (new, old) if isinstance(given, Result)]
        if len({result.route for result in results if result._open()}) > 1:
            raise ValueError(
                f"The routes of the results are {results[1].route} and {results[0].route}. "
                "Make both from the same kind of table."
            )
        run = results[0]._held.sibling() if results else new_run(active_session())
        request = {
            "command": "compare",
            "words": words(ColumnArguments(None, options).options, run.here),
            "results": [
                {"id": given._held.id} if isinstance(given, Result) else file_name(given, run.here)
                for given in (old, new)
            ],
        }
        compared = cls(run, start(run, request))
        compared._compared = results
        return compared

    @property
    def changes(self) -> Table:
        """A row for each finding of either run: its key, change, and p-values in both."""
        return self._table("changes")


class FixationResult(Result):
    """The result of fixation."""

    @property
    def series(self) -> Table:
        """order, coefficient and the exact polynomial."""
        return self._table("series")

    @property
    def simulation(self) -> Table:
        """One row, after `population`: the simulated value and its interval, beside the series."""
        return self._table("simulation")


class SimulatedData(Result):
    """The result of simulate."""

    @property
    def data(self) -> Table:
        """The simulated table."""
        return self._table("data")

    @property
    def truth(self) -> Table:
        """What holds signal."""
        return self._table("truth")
