"""An executor that is killed after the job changes no row of a result."""

import time

import psutil
import pytest
from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

import winnow


@pytest.fixture(scope="module")
def spark():
    session = (
        SparkSession.builder.master("local-cluster[2,1,1024]")
        .config(map=winnow.spark_config())
        .config("spark.ui.enabled", "false")
        .config("spark.locality.wait", "0")
        .config("spark.deploy.maxExecutorRetries", "-1")
        .config("spark.driver.extraJavaOptions", "-XX:TieredStopAtLevel=1")
        .config("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1")
        .getOrCreate()
    )
    session.sparkContext.setLogLevel("OFF")
    yield session
    session.stop()


def executors():
    """Those that this test's own Spark started."""
    return [
        child
        for child in psutil.Process().children(recursive=True)
        if child.status() != psutil.STATUS_ZOMBIE and "--executor-id" in child.cmdline()
    ]


def await_two(spark):
    deadline = time.monotonic() + 120
    tracker = spark.sparkContext._jsc.sc().statusTracker()
    while len(executors()) != 2 or len(tracker.getExecutorInfos()) != 3:
        assert time.monotonic() < deadline
        time.sleep(0.2)


def kill(spark, count):
    killed = executors()[:count]
    for executor in killed:
        executor.kill()
    psutil.wait_procs(killed)
    await_two(spark)


def rows_or_message(result):
    try:
        return result.table.collect()
    except (Py4JJavaError, PySparkException) as failure:
        return str(failure)


def test_results_stay_the_same_or_say_that_they_are_lost(spark, tmp_path):
    await_two(spark)
    shuffled = (
        spark.range(0, 12_000, 1, 8)
        .selectExpr("id", "id % 3 AS g", "pow(pmod(hash(id), 100000) / 100000, 1 + id % 3) AS p")
        .repartition(2, "id")
    )
    shuffled.write.parquet(str(tmp_path / "saved"))
    results = [
        winnow.weighted(shuffled, group_column="g"),
        winnow.adjust(shuffled.sample(0.5, seed=1)),
        winnow.weighted(spark.read.parquet(str(tmp_path / "saved")), group_column="g"),
    ]
    before = [result.table.collect() for result in results]
    for result, rows in zip(results, before, strict=True):
        assert sum(row.rejected for row in rows) == result.summary["rejected"] > 0

    kill(spark, 1)
    assert [result.table.collect() for result in results] == before

    kill(spark, 2)
    after = [rows_or_message(result) for result in results]
    for found, rows in zip(after, before, strict=True):
        assert found == rows or "Spark lost its copy of the input" in found
    assert after[2] == before[2]
