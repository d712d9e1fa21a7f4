"""Tables on this machine, with no Spark session: the child process."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import psutil
import pyarrow as pa
import pytest
from cases import soon

import winnow

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
P = np.array([0.04, 0.001, np.nan, 0.9, 0.02])
ADJUSTED = [0.04 * 4 / 3, 0.004, np.nan, 0.9, 0.04]


def copies(process=None):
    """The copies of data in the folders of a process's children."""
    children = [child for child in psutil.Process(process).children() if child.name() == "java"]
    return [file for child in children for file in Path(child.cwd()).parent.rglob("input.*")]


def test_pandas_keeps_its_index_order_and_types():
    table = pd.DataFrame(
        {"p": P, "kind": pd.Categorical(list("ababa")), 7: [1, "x", None, 2.5, ()]},
        index=pd.MultiIndex.from_arrays([[5, 3, 3, 1, 0], list("vwxyz")], names=[None, "gene"]),
    )
    given = table.copy()
    with winnow.adjust(given) as result:
        given.iloc[:, 0] = 1.0
    assert result.route == "child"
    pd.testing.assert_frame_equal(result.table.iloc[:, :3], table, check_column_type=False)
    np.testing.assert_allclose(result.table.p_adjusted, ADJUSTED)
    assert result.table.rejected.tolist() == [False, True, pd.NA, False, True]
    found = winnow.adjust(table, only_rejected=True, where="gene != 'v'").table
    pd.testing.assert_frame_equal(found.iloc[:, :3], table.iloc[[1, 4]], check_column_type=False)
    assert soon(lambda: not copies())


def test_a_long_table_repeats_the_index():
    table = pd.DataFrame({"p_value": [0.01, 0.5], "name": ["a", "b"], "p_x": [0.2, 0.3]}, [8, 4])
    long = winnow.adjust(table, p_columns="p_*", family="pooled").table
    assert long.index.tolist() == [8, 8, 4, 4]
    assert long[["name", "p_value"]].values.tolist() == [
        ["a", 0.01],
        ["a", 0.2],
        ["b", 0.5],
        ["b", 0.3],
    ]


@pytest.mark.parametrize(
    ("table", "kind"),
    [
        (pl.DataFrame({"p": P}), pl.DataFrame),
        (pl.LazyFrame({"p": P}), pl.DataFrame),
        (pa.table({"p": P}), pa.Table),
        (pd.Series(P), pd.DataFrame),
        (P, np.ndarray),
        (np.rec.fromarrays([P, list("abcde")], names="pval,name"), np.ndarray),
    ],
)
def test_the_same_kind_comes_out(table, kind):
    with winnow.adjust(table) as result:
        assert type(result.table) is kind
        np.testing.assert_allclose(np.array(result.table["p_adjusted"]), ADJUSTED)


def test_fixation_needs_no_session():
    series = winnow.fixation(preference_strength=0, order=2).series
    assert list(series["coefficient"]) == [1, -1 / 2, 1 / 12]
    with pytest.raises(ValueError, match="--frequency is frequency"):
        winnow.fixation(frequency=2)


def test_an_alias_sets_its_option():
    bounds = winnow.posthoc(np.array([0.001, 0.5, 0.9]), method="simes")
    assert bounds.summary["options"]["bound"] == "simes"


def test_matrices_have_their_names_and_no_index_for_a_variable():
    samples = winnow.simulate(None, "ggm", size=12, samples=200).data
    edges = winnow.ggm(samples).edges
    assert len(edges) > 3
    numbered = samples.set_axis(pd.Index(range(5, 205), name="patient_no"))
    pd.testing.assert_frame_equal(winnow.ggm(numbered).edges, edges)
    assert len(winnow.ggm(samples.to_numpy()).edges) == len(edges)
    graph = winnow.network(samples.corr(), value_scale="correlation", samples=200)
    assert set(graph.nodes.node) == set(samples.columns)


def test_columns_that_are_renamed_on_the_way_keep_their_rows():
    table = pd.DataFrame({"p": P[::-1], "P": P, "": 1, "bin": pd.cut(P, 2)}, index=[9, 7, 5, 3, 1])
    result = winnow.adjust(table, p_column="P").table
    pd.testing.assert_frame_equal(result.iloc[:, :4], table)
    np.testing.assert_allclose(result.p_adjusted, ADJUSTED)
    found = winnow.adjust(table, p_column="P", only_rejected=True).table
    pd.testing.assert_frame_equal(found.iloc[:, :4], table.iloc[[1, 4]])
    typed = pl.DataFrame({"p": P, "n": pl.Series(range(5), dtype=pl.UInt64)})
    assert winnow.adjust(typed, only_rejected=True).table[:, :2].equals(typed[[1, 4]])
    wide = winnow.adjust(pd.DataFrame(np.c_[P, P]), p_columns="*", family="trait")
    assert wide.summary["rejected"] == 4


def test_a_matrix_is_read_by_its_labels():
    scores = np.random.default_rng(1).normal(size=(12, 12))
    scores = (scores + scores.T) / 1.4
    scores[0, 1] = scores[1, 0] = 9
    edges = winnow.network(pd.DataFrame(scores).iloc[::-1], blocks=1).edges
    assert {str(node) for node in edges[["source", "target"]].values.flat} == {"0", "1"}
    square = pd.DataFrame(np.outer(P[:2], P[:2]), list("ab"), list("ab"))
    assert winnow.adjust(square, pairs=["x", "y"]).summary["rejected"] == 1
    samples = pd.DataFrame(scores[2:], pd.Index([0, 1] * 5, name="group")).add_prefix("gene")
    assert len(winnow.permute(samples, design_column="group").table) == 12


def test_results_answer_later_questions(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.txt").write_text("chr pos p\n1 5 1e-9\n1 7 0.8\n2 5 0.99\n")
    Path("hit.bed").write_text("1\t4\t5\thit\n")
    table = winnow.read("in.txt")
    assert table.p.tolist() == [1e-9, 0.8, 0.99]
    with winnow.posthoc("in.txt", select_bed="hit.bed") as bounds:
        assert bounds.selections.min_true.tolist() == [1, 1]
        assert bounds.bound("chr = 1") == winnow.Bound(2, 1, 1, 0.5)
        assert bounds.select_by("chr").min_true.tolist() == [1, 0]
        assert "Manhattan" in bounds.report_html()
    changed = winnow.compare(winnow.adjust(table), winnow.adjust(table.assign(p=0.5)))
    assert changed.changes.change.tolist() == ["lost"]


def test_bad_input_is_a_value_error_and_leaves_no_copy():
    with pytest.raises(ValueError, match=r"^The table row 2: p is 7\.3, outside 0\.\.1"):
        winnow.adjust(pd.DataFrame({"p": [0.5, 7.3]}))
    with pytest.raises(ValueError, match="two columns called p"):
        winnow.adjust(pd.DataFrame([[0.1, 0.2]], columns=["p", "p"]))
    with pytest.raises(ValueError, match="no rows"):
        winnow.adjust(np.array([]))
    assert soon(lambda: not copies())


@pytest.mark.slow
def test_an_interruption_deletes_the_copy():
    earlier = winnow.adjust(P)
    folder = copies()[0].parents[1]
    # A job in a shell's background would ignore the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        winnow.ggm(np.random.default_rng(1).normal(size=(200, 4000)))
    assert not folder.exists()
    with pytest.raises(RuntimeError, match="call the function again"):
        earlier.report_html()
    assert winnow.adjust(P).table.tobytes() == earlier.table.tobytes()


@pytest.mark.slow
def test_the_child_cleans_up_when_python_is_killed():
    script = "import winnow, numpy; r = winnow.adjust(numpy.ones(3)); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as python:
        python.stdout.readline()
        folder = copies(python.pid)[0].parents[1]
        python.kill()
    assert soon(lambda: not folder.exists())


def test_without_java_the_message_says_what_to_install(tmp_path):
    command = Path(sys.executable).with_name("winnow")
    ended = subprocess.run([command, "--version"], env={"PATH": str(tmp_path)}, capture_output=True)
    assert ended.returncode == 1
    assert b"Install Java 17" in ended.stderr
