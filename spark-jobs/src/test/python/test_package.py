import inspect
import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from cases import CASES, assert_same, run_notebook, soon

import winnow

ROOT = Path(__file__).parents[4]


@pytest.mark.parametrize("command", CASES)
def test_a_function_gives_the_command_lines_answers(
    spark, command_line, open_in_browser, tmp_path, command
):
    simulated, keywords, options = CASES[command]
    command_line("simulate", *simulated.split(), "--format", "parquet", "--output", tmp_path / "in")
    data, output = str(tmp_path / "in/data.parquet"), tmp_path / "out"
    command_line(command, data, *options.split(), "--output", output)

    with getattr(winnow, command)(spark.read.parquet(data), **keywords) as result:
        assert result._repr_html_().startswith("<iframe")
    assert_same(result, output, spark)
    assert spark.sparkContext._jsc.getPersistentRDDs().isEmpty()

    function = getattr(winnow, command)
    arguments = {
        name.rstrip("_")
        for name in inspect.signature(function).parameters
        if f" {name}: Another name for" not in function.__doc__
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


def test_fixation_equals_the_command_line(spark, command_line, open_in_browser, tmp_path):
    options = "--recombination strong --population 20 --replicates 5000 --format parquet"
    command_line("fixation", *options.split(), "--output", tmp_path)
    chance = winnow.fixation(spark, recombination="strong", population=20, replicates=5000)
    assert_same(chance, tmp_path, spark)
    assert "-1/2 + 1/4*A*x" in open_in_browser(tmp_path / "report.html")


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


def test_a_dropped_result_frees_its_cache_and_keeps_its_table(spark):
    tests = spark.range(1, 101).selectExpr("pow(id / 100, 4) AS p")
    found = winnow.adjust(tests).table.where("rejected")
    assert soon(lambda: spark.sparkContext._jsc.getPersistentRDDs().isEmpty())
    assert found.count() == 36


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_arguments_as_pyspark_and_statsmodels_have_them(spark):
    tests = spark.range(1, 101).selectExpr("id", "pow(id / 100, 9) AS x", "'a b' AS s")
    options = {"total_tests": 1e6, "method": "fdr_bh"}
    with (
        winnow.adjust(
            tests, p_column=tests.x, where=tests.s.like("a %") & (tests.id > 1), **options
        ) as given,
        winnow.adjust(tests, p_column="x", where="id > 1", total_tests=10**6) as named,
    ):
        assert given.table.collect() == named.table.collect()
        assert given.table.columns == named.table.columns
    parameters = inspect.signature(winnow.adjust, eval_str=True).parameters
    assert (parameters["alpha"].default, parameters["method"].default) == (0.05, "bh")
    assert "hommel" in parameters["method"].annotation.__args__


def test_read_takes_what_spark_cannot(spark, tmp_path):
    (tmp_path / "plink.assoc").write_text(
        "  CHR  SNP   BP     P\n    1  rs1   10 0.001\n   22  rs2  200   7.5\n"
    )
    table = winnow.read(tmp_path / "plink.assoc")
    assert table.collect() == [(1, "rs1", 10, 0.001), (22, "rs2", 200, 7.5)]
    with pytest.raises(ValueError, match="plink.assoc line 3"):
        winnow.adjust(table)
    assert winnow.adjust(table.where("P < 1")).summary["rejected"] == 1


@pytest.mark.slow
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


@pytest.mark.slow
def test_the_notebook_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("PYSPARK_SUBMIT_ARGS", "--conf spark.ui.enabled=false pyspark-shell")
    run_notebook(tmp_path)
