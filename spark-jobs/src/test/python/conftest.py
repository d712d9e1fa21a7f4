"""One Spark on loopback, with the installed package's jar."""

import os
import re
import shutil
import subprocess

import pytest
from pyspark.sql import SparkSession

import winnow

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"

# For a Java that starts many small jobs, and ends before the optimising compiler would pay.
SHORT_RUN = (
    "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m"
    " -XX:+UseParallelGC -XX:MetaspaceSize=256m"
)


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: left out of integration/run quick")


@pytest.fixture
def open_in_browser():
    """Gives a page's DOM once its scripts have run, which must have logged nothing."""

    def open_page(page):
        browser = shutil.which("chromium")
        if browser is None:
            pytest.skip("all but the browser's part has passed")
        shown = subprocess.run(
            [browser, "--headless", "--no-sandbox", "--disable-gpu", "--enable-logging=stderr"]
            + ["--host-resolver-rules=MAP * ~NOTFOUND", "--disable-background-networking"]
            + [f"--user-data-dir={page.parent / 'profile'}", "--dump-dom", page.as_uri()],
            capture_output=True,
            text=True,
            check=True,
            timeout=120,
        )
        assert [line for line in shown.stderr.splitlines() if ":CONSOLE" in line] == []
        return re.sub(r"(?s)<script.*?</script>", "", shown.stdout)

    return open_page


@pytest.fixture(scope="session")
def spark():
    session = (
        SparkSession.builder.master("local[2]")
        .config(map=winnow.spark_config())
        .config("spark.ui.enabled", "false")
        .config("spark.sql.shuffle.partitions", "2")
        .config("spark.driver.extraJavaOptions", SHORT_RUN)
        .getOrCreate()
    )
    yield session
    session.stop()


@pytest.fixture(scope="session")
def command_line(spark):
    """Runs the command line inside the session, as a Databricks JAR task does."""

    def run(*words):
        array = spark.sparkContext._gateway.new_array(spark._jvm.java.lang.String, len(words) + 1)
        for i, word in enumerate((*words, "--quiet")):
            array[i] = str(word)
        spark._jvm.dev.winnow.spark.cli.Main.main(array)

    return run
