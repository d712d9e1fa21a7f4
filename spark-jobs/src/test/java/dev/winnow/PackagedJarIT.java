package dev.winnow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Tag;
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
            "-XX:TieredStopAtLevel=1",
            "-cp",
            ROOT + "/spark-jobs/target/spark/jars/*",
            "org.apache.spark.deploy.SparkSubmit",
            "--conf",
            "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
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

  /** A script for Bash, in which {@code $0} is the launcher of a release archive. */
  private Ended launch(String installation, String script) throws Exception {
    Path home = Files.createDirectories(folder.resolve(installation));
    Path launcher = Files.createDirectory(home.resolve("bin")).resolve("winnow");
    Files.copy(ROOT.resolve("bin/winnow"), launcher, StandardCopyOption.COPY_ATTRIBUTES);
    Files.createSymbolicLink(home.resolve("conf"), ROOT.resolve("conf"));
    Path lib = Files.createDirectory(home.resolve("lib"));
    Files.createSymbolicLink(lib.resolve("winnow.jar"), JAR);
    Files.createSymbolicLink(lib.resolve("spark"), JAR.resolveSibling("spark"));
    Files.createFile(lib.resolve("launcher.built"));
    return run(List.of("bash", "-c", script), launcher);
  }

  @Test
  void theLauncherNamesWhatJavaCannotRunOn() throws Exception {
    assertThat(launch("a:b", "$0 --version").text).hasLineCount(1).contains("a:b", "colon");
    Path java =
        Files.createFile(Files.createDirectories(folder.resolve("jdk/bin")).resolve("java"));
    assertThat(java.toFile().setExecutable(true)).isTrue();
    Files.writeString(folder.resolve("jdk/release"), "JAVA_VERSION=\"25.0.1\"\n");
    assertThat(launch("new", "JAVA_HOME=jdk $0 --version").text)
        .hasLineCount(1)
        .contains("is Java 25", "JAVA_HOME");
  }

  @Test
  void theLauncherRunsInAnAsciiLocaleForAUserWithoutAName() throws Exception {
    // Only root can become a user whom the system does not know. This one may read what root may.
    String script =
        """
        name=$(printf '\\303\\251.tsv') && printf 'p\\n0.01\\n' >$name && chmod 777 .
        as=(setpriv --reuid 54321 --regid 54321 --clear-groups)
        as+=(--inh-caps +dac_override --ambient-caps +dac_override)
        "${as[@]}" true 2>/dev/null || as=()
        LC_ALL=C "${as[@]}" $0 adjust $name --no-report --output out
        """;
    Ended ended = launch("plain", script);
    assertThat(ended.status).as(ended.text).isZero();
    assertThat(ended.text).contains("é.tsv: text", "1 rejected");
  }

  /** Without SPARK_LOCAL_IP, Spark may log a line as soon as its settings are touched. */
  @Test
  void aJobFileAndAnOutdatedSettingPrintNothingOfTheLog() throws Exception {
    String script =
        "printf 'p\\n"
            + "0.01\\n"
            + "' >p.tsv && echo 'alpha = 0.1' >job.conf && env -u SPARK_LOCAL_IP $0 adjust p.tsv"
            + " --config job.conf --conf spark.executor.port=1 --no-report --quiet --output out";
    assertThat(launch("quiet", script)).isEqualTo(new Ended(0, ""));
  }

  @Test
  void withoutTheLauncherAnAsciiLocaleIsNamed() throws Exception {
    String script =
        "LC_ALL=C java -cp \"$0:$SPARK_HOME/jars/*\" dev.winnow.spark.cli.Main adjust $(printf"
            + " '\\303\\251.tsv')";
    assertThat(run(List.of("bash", "-c", script), JAR).text)
        .hasLineCount(1)
        .contains("??.tsv", "LC_ALL=C.UTF-8");
  }

  @Test
  void carriesItsLibrariesRelocated() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      assertThat(jar.stream().map(entry -> entry.getName()).filter(name -> name.endsWith(".class")))
          .allMatch(name -> name.startsWith("dev/winnow/"));
    }
  }

  @Test
  void carriesThePartOfFastutilThatIsUsed() throws IOException {
    Pattern reference = Pattern.compile("dev/winnow/shaded/it/unimi/[a-z/]+/[A-Z][\\w$]*");
    Set<String> used = new TreeSet<>();
    try (JarFile jar = new JarFile(JAR.toFile())) {
      for (var entry : jar.stream().filter(e -> e.getName().endsWith(".class")).toList()) {
        String constants = new String(jar.getInputStream(entry).readAllBytes(), ISO_8859_1);
        reference.matcher(constants).results().forEach(name -> used.add(name.group() + ".class"));
      }
      assertThat(used).hasSizeBetween(100, 1500).allMatch(name -> jar.getEntry(name) != null);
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

  @Tag("slow")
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
