import inspect
import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest

import winnow

ROOT = Path(__file__).parents[4]
NOTEBOOK = ROOT / "examples/tour.ipynb"

# For each command: what to simulate, the keyword arguments, and the same as options.
CASES = {
    "adjust": ("gwas --size 3000", {"method": "by", "alpha": 0.1}, "--method by --alpha 0.1"),
    "loci": (
        "traits --size 5000 --traits 5",
        {"p_columns": "P_*", "family": "trait", "distance": 250_000},
        "--p-columns P_* --family trait --distance 250000",
    ),
    "hierarchy": ("loci --size 5000", {"levels": ["CHR", "GENE"]}, "--levels CHR,GENE"),
    "discrete": (
        "counts --size 500",
        {"test": "fisher", "counts": ["a", "b", "c", "d"], "mid_p": True},
        "--test fisher --counts a,b,c,d --mid-p",
    ),
    "weighted": ("grouped --size 4000", {"group_column": "group"}, "--group-column group"),
    "posthoc": (
        "localized --size 12800",
        {"bound": "hybrid", "leaf_size": 100, "select": {"first": "chromosome = 1"}},
        "--bound hybrid --leaf-size 100 --select first=chromosome=1",
    ),
    "permute": (
        "expression --size 300",
        {"design_column": "group", "select": {"up": "effect > 1"}, "max_fdp": 0.2},
        "--design-column group --select up=effect>1 --max-fdp 0.2",
    ),
    "network": ("network --size 60", {"blocks": (1, 3), "null_sd": 1}, "--blocks 1..3"),
    "ggm": ("ggm --size 30", {"statistic": "nodewise"}, "--statistic nodewise"),
    "consensus": ("networks --size 90 --blocks 2", {"rule": "lrt"}, "--rule lrt"),
    "cluster": ("mixture --size 500 --separation 3", {"clusters": (1, 3)}, "--clusters 1..3"),
}


@pytest.mark.parametrize("command", CASES)
def test_a_function_gives_the_command_lines_answers(
    spark, command_line, open_in_browser, tmp_path, command
):
    simulated, keywords, options = CASES[command]
    command_line("simulate", *simulated.split(), "--format", "parquet", "--output", tmp_path / "in")
    data, output = str(tmp_path / "in/data.parquet"), tmp_path / "out"
    command_line(command, data, *options.split(), "--output", output)
    saved = json.loads((output / "summary.json").read_text())

    with getattr(winnow, command)(spark.read.parquet(data), **keywords) as result:
        for fact in set(saved) - {"options", "inputs", "outputs", "seconds"}:
            assert result.summary[fact] == saved[fact], fact
        for name in result.summary["outputs"]:
            table = getattr(result, "table" if name == "results" else name)
            expected = spark.read.parquet(str(output / f"{name}.parquet"))
            assert Counter(table.collect()) == Counter(expected.collect()), name
        assert saved["guarantee"] in repr(result)
        assert result._repr_html_().startswith("<iframe")
    assert spark.sparkContext._jsc.getPersistentRDDs().isEmpty()

    arguments = {
        name.rstrip("_") for name in inspect.signature(getattr(winnow, command)).parameters
    }
    assert arguments - {"table"} | {"seed"} == set(result.summary["options"])

    assert (output / "report.html").stat().st_size < 3e6
    page = open_in_browser(output / "report.html")
    assert page.count("<canvas") >= page.count("<figure") >= 3


def test_a_failed_check_is_a_warning_an_error_or_accepted(spark):
    table = winnow.simulate(spark, "gwas", size=5000, inflation=1.4).data
    with pytest.warns(UserWarning, match="genomic-control"), winnow.adjust(table) as result:
        assert result.guarantee_in_doubt
        assert [c.assumption for c in result.checks if c.verdict == "failed"] == ["inflation"]
        assert "in doubt" in repr(result)
    with pytest.raises(winnow.GuaranteeInDoubtError, match="inflation") as raised:
        winnow.adjust(table, strict=True)
    assert raised.value.checks == result.checks
    with winnow.adjust(table, strict=True, accept=["inflation"]) as accepted:
        assert not accepted.guarantee_in_doubt
        assert "accepted" in [check.verdict for check in accepted.checks]
    with winnow.adjust(table, strict=True, genomic_control=1.4) as corrected:
        assert corrected.summary["rejected"] < result.summary["rejected"]
    assert spark.sparkContext._jsc.getPersistentRDDs().isEmpty()


def test_compare_takes_results_and_folders(spark, command_line, open_in_browser, tmp_path):
    for name, growth in (("old", 0), ("new", 0.5)):
        size = ["--size", 3000, "--growth", growth, "--format", "parquet"]
        command_line("simulate", "gwas", *size, "--output", tmp_path / f"{name}-data")
        command_line("adjust", tmp_path / f"{name}-data/data.parquet", "--output", tmp_path / name)
    command_line("compare", tmp_path / "old", tmp_path / "new", "--output", tmp_path / "changes")
    expected = spark.read.parquet(str(tmp_path / "changes/changes.parquet")).collect()
    saved = json.loads((tmp_path / "changes/summary.json").read_text())
    assert open_in_browser(tmp_path / "changes/report.html").count("<canvas") >= 2

    with winnow.adjust(winnow.simulate(spark, "gwas", size=3000, growth=0.5).data) as new:
        for latest in (new, str(tmp_path / "new")):
            with winnow.compare(tmp_path / "old", latest, key="SNP") as changed:
                assert changed.changes.collect() == expected
                assert changed.summary["min_true_gained"] == saved["min_true_gained"] > 0
        with pytest.raises(winnow.FindingsChangedError, match="gained or added"):
            winnow.compare(tmp_path / "old", new, fail_on="gained")
        with pytest.raises(TypeError, match="not a DataFrame"):
            winnow.compare(new.table, new)
    assert spark.sparkContext._jsc.getPersistentRDDs().isEmpty()


def test_totals_may_be_a_list(spark):
    table = spark.createDataFrame([(1, 9, 10, 12)], "x1 int, x2 int, n1 int, n2 int")
    with winnow.discrete(table, counts=["x1", "x2"], trials=["n1", "n2"]) as result:
        assert result.summary["test"] == "fisher"


def test_simulate_gives_the_command_lines_rows(spark, command_line, open_in_browser, tmp_path):
    command_line("simulate", "gwas", "--size", 50, "--format", "parquet", "--output", tmp_path)
    simulated = winnow.simulate(spark, "gwas", size=50)
    assert simulated.data.collect() == spark.read.parquet(str(tmp_path / "data.parquet")).collect()
    assert simulated.truth.count() == 50
    assert "rs1" in open_in_browser(tmp_path / "report.html")


def test_one_calibration_answers_many_queries(spark, tmp_path):
    tests = spark.createDataFrame(
        [(1, 5, 1e-9), (1, 7, 0.8), (2, 5, 0.99)], "chr INT, pos INT, p DOUBLE"
    )
    (tmp_path / "loci.bed").write_text("chr1\t4\t5\thit\nchrX\t0\t9\tnone\n")
    with winnow.posthoc(tests) as bounds:
        assert bounds.bound("chr = 1") == winnow.Bound(2, 1, 1, 0.5)
        assert [row.min_true for row in bounds.select_by("chr").collect()] == [1, 0]
        with pytest.warns(UserWarning, match="no rows on some chromosomes"):
            assert bounds.select_bed(tmp_path / "loci.bed").first().min_true == 1
        with pytest.raises(ValueError, match="not a valid condition"):
            bounds.bound("gene = 1")
    with pytest.raises(RuntimeError, match="closed"):
        bounds.bound("chr = 1")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_names_stay_text(spark, open_in_browser, tmp_path):
    names = ["</script><script>console.log(1)</script>", "\"a\" & 'b'", "<!-- <img src=x>"]
    rows = [(name, str(i), 9.0 if i < 3 else 0.1 * i) for name in names for i in range(9)]
    with winnow.network(spark.createDataFrame(rows, ["source", "target", "value"])) as result:
        result.write_graphml(tmp_path / "graph.graphml")
        (tmp_path / "graph.html").write_text(result.report_html())
    graph = ElementTree.parse(tmp_path / "graph.graphml")
    assert set(names) < {data.text for data in graph.iterfind(".//{*}data[@key='node_name']")}
    assert len(graph.findall(".//{*}edge")) == result.summary["discoveries"] == 9
    assert "&lt;/script&gt;" in open_in_browser(tmp_path / "graph.html")

    tests = spark.createDataFrame([(name, 1, 1e-5) for name in names], ["chr", "pos", "p"])
    with winnow.adjust(tests) as result:
        (tmp_path / "tests.html").write_text(result.report_html())
    assert open_in_browser(tmp_path / "tests.html").count("<canvas") >= 4


def test_bad_input_is_a_value_error(spark):
    tests = spark.createDataFrame([(0.5,), (7.3,)], ["p"])
    with pytest.raises(ValueError, match=r"row 2: p is 7\.3, outside 0\.\.1"):
        winnow.adjust(tests)
    with pytest.raises(ValueError, match="--method is best. Choose from bh"):
        winnow.adjust(tests, method="best")
    with pytest.raises(ValueError, match="In Python, --p-column is p_column"):
        winnow.adjust(tests, p_column="q")
    with pytest.raises(ValueError, match="counts is a set"):
        winnow.discrete(tests, counts={"a", "b"})
    with pytest.raises(TypeError, match="takes a PySpark DataFrame"):
        winnow.adjust([0.5])
    with pytest.raises(RuntimeError, match="dedicated access mode"):
        winnow.adjust(type("DataFrame", (), {"__module__": "pyspark.sql.connect.dataframe"})())


def test_a_spark_without_the_jar_says_what_to_do():
    script = (
        "import winnow, pyspark.sql as sql;"
        "winnow.simulate(sql.SparkSession.builder.config('spark.ui.enabled', False)"
        ".getOrCreate(), 'gwas')"
    )
    ended = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120
    )
    assert "RuntimeError: Winnow's jar is not on Spark's class path" in ended.stderr


def present_interface():
    """Each public name, with a function's arguments and a class's members."""
    for name in winnow.__all__:
        value = getattr(winnow, name)
        yield name
        members = {name: value}
        if inspect.isclass(value):
            names = {*dir(value), *inspect.get_annotations(value)}
            own = [member for member in names if not member.startswith("_")]
            members = {f"{name}.{member}": getattr(value, member, None) for member in own}
            yield from members
        for path, member in members.items():
            if inspect.isfunction(member):
                for place, given in enumerate(inspect.signature(member).parameters.values()):
                    yield f"{path} {given.name}"
                    if given.kind is not given.KEYWORD_ONLY:
                        yield f"{path} {given.name} at {place}"


def test_nothing_that_was_released_has_gone():
    present = sorted(present_interface())
    (ROOT / "spark-jobs/target/python.txt").write_text("".join(f"{line}\n" for line in present))
    releases = list(ROOT.glob("reference/released/*/python.txt"))
    assert releases
    for release in releases:
        assert set(release.read_text().splitlines()) - set(present) == set(), release


def test_the_notebook_runs(tmp_path):
    import nbclient
    import nbformat

    notebook = nbformat.read(NOTEBOOK, as_version=4)
    os.environ["PYSPARK_SUBMIT_ARGS"] = "--conf spark.ui.enabled=false pyspark-shell"
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=300)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("<iframe" in output.get("data", {}).get("text/html", "") for output in outputs) == 2
    assert "edges are real" in outputs[-1].text
