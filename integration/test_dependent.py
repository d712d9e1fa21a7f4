"""A Maven project that depends on Winnow runs on the jars of a stock Spark, which come first."""

import gzip
import shutil
import subprocess
from importlib import metadata
from pathlib import Path

PROJECT = Path(__file__).with_name("dependent")


def test_gzip_input_and_failing_jobs(tmp_path):
    project = shutil.copytree(PROJECT, tmp_path / "project")
    subprocess.run(
        ["mvn", "-B", "-q", "compile", f"-Dwinnow.version={metadata.version('winnow-spark')}"]
        + ["org.apache.maven.plugins:maven-dependency-plugin:3.9.0:build-classpath"]
        + ["-DincludeScope=runtime", "-Dmdep.outputFile=classpath"],
        cwd=project,
        check=True,
    )
    jars = (project / "classpath").read_text().split(":")
    assert [Path(jar).parts[-3] for jar in jars] == ["winnow-spark-jobs", "jspecify"]
    application = shutil.make_archive(tmp_path / "dependent", "zip", project / "target/classes")
    (tmp_path / "in.tsv.gz").write_bytes(gzip.compress(b"p\n0.001\n0.9\n"))
    ended = subprocess.run(
        ["spark-submit", "--master", "local", "--conf", "spark.ui.enabled=false"]
        + ["--jars", ",".join(jars), "--class", "example.Dependent", application]
        + ["in.tsv.gz", "out"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert ended.returncode == 0, ended.stderr[-3000:]
    assert "1 rejected" in ended.stdout
    assert "Refused: The table row 1: p is 2" in ended.stdout
    assert "no such gene" in ended.stdout.split("Failed: ")[1]
