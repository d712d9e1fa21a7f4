package dev.winnow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar, as users run it. */
class PackagedJarIT {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final Path JAR = ROOT.resolve("spark-jobs/target/winnow.jar");

  @TempDir Path folder;

  private record Ended(int status, String text) {}

  private Ended run(List<String> command, Object... args) throws Exception {
    Path log = Files.createTempFile(folder, "log", "");
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(command.stream(), Stream.of(args).map(Object::toString)).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                ROOT + "/spark-jobs/target/spark",
                "SPARK_SCALA_VERSION",
                "2.12",
                "SPARK_LOCAL_HOSTNAME",
                "localhost"));
    Process process = builder.start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroy();
    }
    return new Ended(process.exitValue(), Files.readString(log));
  }

  /** SparkSubmit with two executor processes. */
  private Ended submit(Object... args) throws Exception {
    return run(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "@" + ROOT + "/conf/jvm.options",
            "-cp",
            ROOT + "/spark-jobs/target/spark/jars/*",
            "org.apache.spark.deploy.SparkSubmit",
            "--master",
            "local-cluster[2,1,1024]",
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            "spark.winnow.shardSize=500",
            "--conf",
            "spark.winnow.splitBytes=50000",
            "--conf",
            "spark.serializer=org.apache.spark.serializer.KryoSerializer",
            JAR.toString()),
        args);
  }

  @Test
  void carriesItsLibrariesRelocated() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      assertThat(jar.stream().map(entry -> entry.getName()).filter(name -> name.endsWith(".class")))
          .allMatch(name -> name.startsWith("dev/winnow/"));
    }
  }

  /** Relocation misses the signature by which a serialisable lambda is found again. */
  @Test
  void noLambdaNamesARelocatedType() throws IOException {
    Pattern unrelocated =
        Pattern.compile(
            "(?<!shaded/)(it/unimi|org/(apache/(arrow|commons)|ejml|dhatim)|com/fasterxml|picocli)/");
    try (JarFile jar = new JarFile(JAR.toFile())) {
      for (var entry :
          jar.stream()
              .filter(e -> e.getName().matches("dev/winnow/(core|spark)/.*class"))
              .toList()) {
        String constants = new String(jar.getInputStream(entry).readAllBytes(), ISO_8859_1);
        assertThat(unrelocated.matcher(constants).find()).as(entry.getName()).isFalse();
      }
    }
  }

  @Test
  void runsUnderSparkSubmitOnHdfs() throws Exception {
    Configuration conf = new Configuration();
    conf.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, folder.resolve("hdfs").toString());
    try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(conf).build()) {
      String root = hdfs.getURI().toString();
      hdfs.getFileSystem()
          .copyFromLocalFile(
              new org.apache.hadoop.fs.Path(Reference.path("adjust/mixture.csv").toUri()),
              new org.apache.hadoop.fs.Path("/in.csv"));
      Ended ended =
          submit("adjust", root + "/in.csv", "--p-column", "p", "--output", root + "/out");
      assertThat(ended.status).as(ended.text).isZero();
      hdfs.getFileSystem()
          .copyToLocalFile(
              new org.apache.hadoop.fs.Path("/out/results.tsv"),
              new org.apache.hadoop.fs.Path(folder.resolve("results.tsv").toUri()));
      Reference results = Reference.read(folder.resolve("results.tsv"), "\t");
      assertThat(results.numbers("p_adjusted")).hasSize(1500).isEqualTo(results.numbers("bh"));
    }
  }

  @Test
  void givesTheKnownCountOnARealGwas() throws Exception {
    Ended ended =
        submit(
            "adjust",
            Reference.publicData("bolt_22_autosomes.stats.gz"),
            "--p-column",
            "P_BOLT_LMM",
            "--output",
            "out",
            "--format",
            "arrow",
            "--conf",
            "spark.winnow.shardSize=20000");
    assertThat(ended.text).contains("82,448 tested", "6,883 rejected");
  }
}
