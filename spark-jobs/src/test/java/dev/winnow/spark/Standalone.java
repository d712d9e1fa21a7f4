package dev.winnow.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A standalone master with two workers, from a Spark distribution and on loopback. */
final class Standalone implements AutoCloseable {
  private static final Path JAR = Path.of("target/winnow.jar").toAbsolutePath();

  /** A job that was submitted. */
  record Job(Process driver, Path log) {
    int status() throws InterruptedException {
      assertThat(driver.waitFor(10, TimeUnit.MINUTES)).isTrue();
      return driver.exitValue();
    }

    String output() throws IOException {
      return Files.readString(log);
    }

    void succeeds() throws IOException, InterruptedException {
      int status = status();
      assertThat(status).as(output()).isZero();
    }
  }

  private final Path home;
  private final Path folder;
  private final String url;
  private final List<Process> started = new ArrayList<>();

  Standalone(Path home, Path folder) throws IOException {
    this.home = home;
    this.folder = folder;
    int port = freePort();
    url = "spark://127.0.0.1:" + port;
    start(
        "spark-class",
        "org.apache.spark.deploy.master.Master",
        "--host",
        "127.0.0.1",
        "--port",
        port,
        "--webui-port",
        0);
    for (int worker = 0; worker < 2; worker++)
      start(
          "spark-class",
          "org.apache.spark.deploy.worker.Worker",
          "--host",
          "127.0.0.1",
          "--webui-port",
          0,
          "--cores",
          1,
          "--memory",
          "1g",
          "--work-dir",
          folder.resolve("worker" + worker),
          url);
  }

  static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  private Job start(String program, Object... args) throws IOException {
    Path log = Files.createTempFile(folder, program, ".log");
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(Stream.of(home.resolve("bin").resolve(program)), Stream.of(args))
                    .map(Object::toString)
                    .toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME",
                "127.0.0.1",
                "SPARK_MASTER_OPTS",
                "-Dspark.master.rest.enabled=false",
                "JAVA_TOOL_OPTIONS",
                "-XX:TieredStopAtLevel=1"));
    started.add(builder.start());
    return new Job(started.get(started.size() - 1), log);
  }

  /**
   * Runs the packaged jar with Kryo, and with sizes so small that every job takes its distributed
   * route.
   */
  Job submit(List<String> command) throws IOException {
    Stream<String> settings =
        Stream.of(
            "spark.serializer=org.apache.spark.serializer.KryoSerializer",
            "spark.ui.enabled=false",
            "spark.scheduler.minRegisteredResourcesRatio=1",
            "spark.cores.max=2",
            "spark.locality.wait=0",
            "spark.winnow.splitBytes=400000",
            "spark.winnow.shardSize=10000",
            "spark.winnow.driverEdges=1");
    return start(
        "spark-submit",
        Stream.of(
                Stream.of("--master", url),
                settings.flatMap(setting -> Stream.of("--conf", setting)),
                Stream.of(JAR.toString()),
                command.stream())
            .flatMap(words -> words)
            .toArray());
  }

  /** The logs of the first worker's executors, in the order in which they were started. */
  List<Path> executorLogs() throws IOException {
    if (!Files.exists(folder.resolve("worker0"))) return List.of();
    try (Stream<Path> files = Files.walk(folder.resolve("worker0"), 3)) {
      return files.filter(file -> file.endsWith("stderr")).sorted().toList();
    }
  }

  /** Kills the first worker's executor without notice. */
  void killExecutor() {
    assertThat(started.get(1).descendants().filter(ProcessHandle::destroyForcibly).count())
        .isPositive();
  }

  @Override
  public void close() {
    for (Process process : started) {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }
}
