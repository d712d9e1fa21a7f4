package dev.winnow.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.Reference;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar in YARN's cluster mode on loopback, with the settings of conf/yarn.conf. */
@EnabledIfSystemProperty(named = "winnow.sparkHome", matches = ".+")
class YarnIT {
  private static final Path HOME = Path.of(System.getProperty("winnow.sparkHome", ""));

  @TempDir static Path folder;
  private static MiniYARNCluster yarn;

  @BeforeAll
  static void start() throws IOException {
    Configuration conf = new YarnConfiguration();
    Map.of(
            "yarn.scheduler.capacity.root.queues", "default",
            "yarn.scheduler.capacity.root.default.capacity", "100",
            "yarn.scheduler.capacity.maximum-am-resource-percent", "1",
            "yarn.nodemanager.disk-health-checker.enable", "false",
            "yarn.minicluster.fixed.ports", "true",
            "yarn.resourcemanager.hostname", "127.0.0.1",
            "yarn.resourcemanager.bind-host", "127.0.0.1",
            "yarn.nodemanager.hostname", "127.0.0.1",
            "yarn.nodemanager.bind-host", "127.0.0.1")
        .forEach(conf::set);
    for (String service : List.of("", "admin.", "scheduler.", "resource-tracker.", "webapp."))
      conf.set("yarn.resourcemanager." + service + "address", "127.0.0.1:" + Standalone.freePort());
    yarn = new MiniYARNCluster("yarn", 1, 1, 1);
    yarn.init(conf);
    yarn.start();
    try (OutputStream out = Files.newOutputStream(folder.resolve("yarn-site.xml"))) {
      yarn.getConfig().writeXml(out);
    }
  }

  @AfterAll
  static void stop() {
    yarn.stop();
  }

  private static Standalone.Job submit(Object... words) throws IOException {
    Stream<String> settings =
        Stream.of(
            "spark.yarn.jars=local:" + HOME + "/jars/*",
            "spark.executor.instances=1",
            "spark.executor.cores=1",
            "spark.executor.memory=640m",
            "spark.driver.memory=640m",
            "spark.ui.enabled=false",
            "spark.yarn.stagingDir=" + folder.toUri());
    Stream<String> environment =
        Stream.of(
                "JAVA_HOME=" + System.getProperty("java.home"),
                "SPARK_LOCAL_IP=127.0.0.1",
                "SPARK_LOCAL_HOSTNAME=127.0.0.1")
            .flatMap(
                variable ->
                    Stream.of(
                        "spark.executorEnv." + variable, "spark.yarn.appMasterEnv." + variable));
    Path log = Files.createTempFile(folder, "submit", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.of(
                        Stream.of(
                            HOME + "/bin/spark-submit",
                            "--properties-file",
                            "../conf/yarn.conf",
                            "--deploy-mode",
                            "cluster"),
                        Stream.concat(settings, environment)
                            .flatMap(setting -> Stream.of("--conf", setting)),
                        Stream.of("target/winnow.jar"),
                        Stream.of(words).map(Object::toString))
                    .flatMap(part -> part)
                    .toList())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(Map.of("SPARK_HOME", HOME.toString(), "HADOOP_CONF_DIR", folder.toString()));
    return new Standalone.Job(builder.start(), log);
  }

  @Test
  void aJobGivesTheKnownAnswers() throws Exception {
    submit(
            "adjust",
            Reference.path("adjust/mixture.csv"),
            "--p-column",
            "p",
            "--output",
            folder.resolve("out"))
        .succeeds();
    Reference results = Reference.read(folder.resolve("out/results.tsv"), "\t");
    assertThat(results.numbers("p_adjusted")).hasSize(1500).isEqualTo(results.numbers("bh"));
  }

  @Test
  void badInputRunsOnceAndItsMessageReachesTheSubmitter() throws Exception {
    Path input = Files.writeString(folder.resolve("bad.tsv"), "p\n7.3\n");
    Standalone.Job job = submit("adjust", input, "--output", folder.resolve("bad"));
    assertThat(job.status()).isNotZero();
    assertThat(job.output())
        .contains("bad.tsv line 2: p is 7.3")
        .doesNotContain("Shutdown hook called before");
    assertThat(yarn.getResourceManager().getRMContext().getRMApps().values())
        .isNotEmpty()
        .allMatch(application -> application.getAppAttempts().size() == 1);
  }
}
