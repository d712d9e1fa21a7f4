"""A real Connect server on loopback, from a client without Spark's jars.

CONNECT_SPARK_HOME names the Spark that serves.
"""

import contextlib
import json
import os
import socket
import subprocess
import sys
import time
import urllib.request
import warnings
from pathlib import Path

import pytest
from cases import CASES, assert_same, run_notebook, soon
from conftest import SHORT_RUN
from pyspark.sql import SparkSession
from test_local import copies

import winnow

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def command_line(*words):
    subprocess.run([Path(sys.executable).with_name("winnow"), *words, "--quiet"], check=True)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextlib.contextmanager
def serving(folder, *options):
    """Gives the server's address, and a function that lists what it has cached."""
    port, pages = free_port(), free_port()
    home = Path(os.environ["CONNECT_SPARK_HOME"])
    settings = {
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": port,
        "spark.ui.port": pages,
        "spark.sql.shuffle.partitions": 2,
        "spark.driver.extraJavaOptions": SHORT_RUN,
    }
    command = [home / "bin/spark-submit", "--master", "local[2]", *options]
    command += [f"--conf={key}={value}" for key, value in settings.items()]
    command += ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer"]
    environment = os.environ | {"SPARK_HOME": str(home), "SPARK_LOCAL_IP": "127.0.0.1"}

    def get(path):
        with urllib.request.urlopen(f"http://127.0.0.1:{pages}/api/v1/applications{path}") as page:
            return json.load(page)

    with open(folder / "log", "w") as log:
        server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
    try:
        while "Spark Connect server started" not in (folder / "log").read_text():
            assert server.poll() is None, (folder / "log").read_text()
            time.sleep(0.2)
        yield f"sc://127.0.0.1:{port}", lambda: get(f"/{get('')[0]['id']}/storage/rdd")
    finally:
        server.terminate()
        server.wait()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server"), "--jars", winnow.jar_path()) as served:
        yield served


@pytest.fixture(scope="module")
def spark(server):
    session = SparkSession.builder.remote(server[0]).getOrCreate()
    yield session
    session.stop()


@pytest.fixture(params=["server", "child", "folder"])
def route(request, monkeypatch, tmp_path):
    (tmp_path / "shared").mkdir()
    if request.param != "server":
        monkeypatch.setenv("WINNOW_ROUTE", "child")
    if request.param == "folder":
        monkeypatch.setenv("WINNOW_FOLDER", str(tmp_path / "shared"))
    return "server" if request.param == "server" else "child"


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """The input and the result of a case, from the wheel's own command."""
    root = tmp_path_factory.mktemp("saved")

    def of(command):
        simulated, _, options = CASES[command]
        data, output = root / command / "data.parquet", root / command / "out"
        if not data.exists():
            command_line("simulate", *simulated.split(), "--format=parquet", "-o", data.parent)
            command_line(command, data, *options.split(), "-o", output)
        return str(data), output

    return of


@pytest.mark.parametrize("command", CASES)
def test_a_function_gives_the_command_lines_answers(spark, route, saved, command):
    data, output = saved(command)
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        with getattr(winnow, command)(spark.read.parquet(data), **CASES[command][1]) as result:
            assert result.report_html().count("<figure") == (
                output / "report.html"
            ).read_text().count("<figure")
    messages = [str(one.message) for one in warned if one.filename == __file__]
    assert result.route == route
    assert ("copy of the table" in "".join(messages[:1])) == (route == "child")
    assert messages[route == "child" :] == result.summary["warnings"]
    assert_same(result, output, spark)


def test_later_questions_and_errors(spark, route, tmp_path):
    tests = spark.createDataFrame(
        [("a", 1, 1e-9), ("b", 1, 0.8), ("c", 2, 0.99)], "id STRING, chr INT, p DOUBLE"
    )
    with winnow.posthoc(tests) as bounds:
        assert bounds.bound("chr = 1") == winnow.Bound(2, 1, 1, 0.5)
        by_chromosome = bounds.select_by("chr")
    assert [row.min_true for row in by_chromosome.collect()] == [1, 0]
    none = winnow.adjust(tests, where=tests.p > 0.5, only_rejected=True)
    assert (none.table.count(), none.table.columns[3:]) == (0, ["p_adjusted", "rejected"])
    changed = winnow.compare(winnow.adjust(tests), winnow.adjust(tests, alpha=1e-12))
    assert [row.change for row in changed.changes.collect()] == ["lost"]
    with pytest.raises(ValueError, match=r"The table.* row \d: chr is 2"):
        winnow.adjust(tests, p_column="chr", p_scale="p")
    with pytest.raises(winnow.GuaranteeInDoubtError):
        winnow.adjust(winnow.simulate(spark, "gwas", size=5000, inflation=1.4).data, strict=True)
    (tmp_path / "in.txt").write_text("  SNP   P\n  rs1 0.01\n")
    assert winnow.adjust(winnow.read(tmp_path / "in.txt")).table.collect() == [
        ("rs1", 0.01, 0.01, True)
    ]


def test_calls_leave_nothing_behind(spark, server, route, tmp_path):
    plain = spark.range(1, 101).selectExpr("id", "pow(id / 100, 4) AS p")
    for call in range(50):
        result = winnow.adjust(plain.join(spark.range(200), "id") if call % 4 > 1 else plain)
        found = result.table.where("rejected")
        if call % 2:
            result.close()
        del result
        assert found.count() == 36
    del found
    assert soon(lambda: not server[1]())
    assert soon(lambda: not copies() and not any((tmp_path / "shared").iterdir()))


def test_a_python_that_ends_leaves_no_copy(server, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import winnow, pyspark.sql as sql; spark = sql.SparkSession.builder.getOrCreate();"
        "kept = winnow.adjust(spark.range(1).selectExpr('0.01 AS p'))"
    )
    settings = {"SPARK_REMOTE": server[0], "WINNOW_ROUTE": "child"}
    settings |= dict.fromkeys(["WINNOW_FOLDER", "TMPDIR"], str(tmp_path))
    subprocess.run([sys.executable, script], env=os.environ | settings, check=True)
    assert list(tmp_path.iterdir()) == [script]


def test_a_changed_private_class_leads_to_the_child(server, monkeypatch):
    monkeypatch.delattr("pyspark.ml.connect.proto.TransformerRelation")
    session = SparkSession.builder.remote(server[0]).create()
    with pytest.warns(UserWarning, match="this version of PySpark"):
        assert winnow.adjust(session.range(1).selectExpr("0.01 AS p")).route == "child"
    session.stop()


def test_a_server_without_the_jar_leads_to_the_child(tmp_path, monkeypatch):
    with serving(tmp_path) as (address, _):
        session = SparkSession.builder.remote(address).create()
        with pytest.warns(UserWarning, match="does not have Winnow's jar"):
            assert winnow.adjust(session.range(1).selectExpr("0.01 AS p")).table.first().rejected
        session.stop()
        monkeypatch.setenv("SPARK_REMOTE", address)
        run_notebook(tmp_path)


def test_the_notebook_runs(server, tmp_path, monkeypatch):
    monkeypatch.setenv("SPARK_REMOTE", server[0])
    run_notebook(tmp_path)


def test_fixation_gives_the_command_lines_answers(spark, route, tmp_path):
    options = "--sigma 0.3 --population 20 --replicates 5000 --format parquet"
    command_line("fixation", *options.split(), "-o", tmp_path / "out")
    with winnow.fixation(spark, sigma=0.3, population=20, replicates=5000) as chance:
        assert chance.route == route
        assert_same(chance, tmp_path / "out", spark)


def test_simulate_and_compare_give_the_command_lines_answers(spark, route, saved, tmp_path):
    data, old = saved("adjust")
    new, changes = tmp_path / "new", tmp_path / "changes"
    with winnow.simulate(spark, "gwas", size=3000) as simulated:
        assert simulated.data.collect() == spark.read.parquet(data).collect()
    command_line("adjust", data, "--alpha=0.2", "-o", new)
    command_line("compare", old, new, "-o", changes)
    with winnow.compare(old, new) as changed:
        assert changed.route == route
        assert changed.summary["gained"] > 0
        assert "<figure" in changed.report_html()
    assert_same(changed, changes, spark)
