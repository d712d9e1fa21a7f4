"""S3A against a mock on loopback. S3A_JARS is the folder with Hadoop's connector."""

import json
import os
import subprocess
import time
from pathlib import Path

import boto3
import pytest
from moto.server import ThreadedMotoServer

import winnow

KEYS = {"access.key": "made-up", "secret.key": "made-up"}


class Store:
    """A bucket, and Winnow under spark-submit."""

    def __init__(self, endpoint, folder):
        self.client = boto3.client(
            "s3",
            endpoint_url=endpoint,
            region_name="us-east-1",
            aws_access_key_id="made-up",
            aws_secret_access_key="made-up",
        )
        self.client.create_bucket(Bucket="bucket")
        self.folder = folder
        # All but the keys stand in core-site.xml, so that no client can ask another host.
        site = {
            "endpoint": endpoint,
            "endpoint.region": "us-east-1",
            "path.style.access": "true",
            "connection.ssl.enabled": "false",
            "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        }
        properties = "".join(
            f"<property><name>fs.s3a.{name}</name><value>{value}</value></property>"
            for name, value in site.items()
        )
        (folder / "core-site.xml").write_text(f"<configuration>{properties}</configuration>")

    def start(self, words):
        settings = [f"spark.hadoop.fs.s3a.{name}={value}" for name, value in KEYS.items()]
        settings += ["spark.ui.enabled=false", "spark.winnow.splitBytes=30000"]
        return subprocess.Popen(
            ["spark-submit", "--master", "local[2]"]
            + ["--driver-class-path", f"{os.environ['S3A_JARS']}/*"]
            + ["--driver-java-options", "-XX:TieredStopAtLevel=1"]
            + [word for setting in settings for word in ("--conf", setting)]
            + [winnow.jar_path(), *words.split()],
            env=os.environ
            | {"HADOOP_CONF_DIR": str(self.folder), "AWS_EC2_METADATA_DISABLED": "true"},
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=(self.folder / "log").open("w"),
            text=True,
        )

    def run(self, words, status=0):
        driver = self.start(words)
        printed = driver.communicate(timeout=600)[0] + Path(self.folder / "log").read_text()
        assert driver.returncode == status, printed[-3000:]
        return printed

    def names(self, prefix):
        listed = self.client.list_objects_v2(Bucket="bucket", Prefix=prefix).get("Contents", [])
        return [item["Key"][len(prefix) :] for item in listed if not item["Key"].endswith("/")]

    def files(self, prefix):
        return {
            name: self.client.get_object(Bucket="bucket", Key=prefix + name)["Body"].read()
            for name in self.names(prefix)
        }


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    store = Store(
        f"http://127.0.0.1:{server.get_host_and_port()[1]}", tmp_path_factory.mktemp("s3")
    )
    store.run("simulate gwas --size 20000 --output s3a://bucket/in")
    yield store
    server.stop()


def test_a_job_file_a_glob_and_every_format(store):
    store.run("simulate gwas --size 20000 --output local")
    store.run("adjust local/data.tsv --output wanted")
    wanted = json.loads((store.folder / "wanted/summary.json").read_text())["rejected"]
    job = "input = s3a://bucket/in/data.*\noutput = s3a://bucket/tsv"
    store.client.put_object(Bucket="bucket", Key="job.conf", Body=job)
    store.run("adjust --config s3a://bucket/job.conf")
    assert store.files("tsv/")["results.tsv"] == (store.folder / "wanted/results.tsv").read_bytes()

    source = "tsv/results.tsv"
    for step, kind in enumerate(["parquet", "parquet", "arrow", "tsv.gz"]):
        store.run(f"adjust s3a://bucket/{source} --format {kind} --output s3a://bucket/{step}")
        assert json.loads(store.files(f"{step}/")["summary.json"])["rejected"] == wanted > 0
        source = f"{step}/results.{kind}"


def going_aside(names):
    return any("/old/results.tsv/" in name for name in names)


def coming_in(names):
    return (
        any(name.endswith("/incoming") for name in names) and "results.tsv/part-00000.tsv" in names
    )


@pytest.mark.parametrize("moment", [going_aside, coming_in])
def test_a_driver_killed_while_it_publishes_loses_nothing(store, moment):
    out = f"{moment.__name__}/"
    job = f"adjust s3a://bucket/in/data.tsv --partitioned --output s3a://bucket/{out}"
    store.run(job)
    earlier = store.files(out)

    driver = store.start(f"{job} --overwrite --alpha 0.2")
    while not moment(store.names(out)):
        assert driver.poll() is None
        time.sleep(0.005)
    driver.kill()
    driver.wait()
    assert "summary.json" not in store.names(out)

    assert "holds an earlier result" in store.run(job, status=2)
    assert store.files(out) == earlier
    store.run(f"{job} --overwrite --alpha 0.2")
    later = store.files(out)
    assert later.keys() == earlier.keys()
    assert json.loads(later["summary.json"])["alpha"] == 0.2
