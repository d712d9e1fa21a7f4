package dev.winnow.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Each command on 20,000 rows, beside a Spark application that only starts and stops. */
public final class StartBenchmarks {
  private static final int ROWS = 20_000;

  private StartBenchmarks() {}

  /** The empty application, with the settings of the embedded Spark. It may count one number. */
  public static void main(String[] args) throws IOException {
    Properties defaults = new Properties();
    try (InputStream in =
        Files.newInputStream(Path.of(System.getProperty("winnow.sparkDefaults")))) {
      defaults.load(in);
    }
    SparkConf conf =
        new SparkConf()
            .setMaster("local[*]")
            .setAppName("empty")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.driver.bindAddress", "127.0.0.1");
    defaults.stringPropertyNames().forEach(key -> conf.set(key, defaults.getProperty(key).strip()));
    try (JavaSparkContext spark = new JavaSparkContext(conf)) {
      if (List.of(args).contains("count"))
        System.out.println(spark.parallelize(List.of(1), 1).count());
    }
  }

  /** The launcher puts these options before its own main class, which so becomes an argument. */
  private static Bench.Timed empty(String work) throws Exception {
    Path target = Bench.ROOT.resolve("spark-jobs/target");
    String classes =
        String.join(
            ":",
            target + "/winnow.jar",
            target + "/spark/jars/*",
            Bench.ROOT + "/benchmarks/target/classes");
    return Bench.process(
        Map.of("WINNOW_JAVA_OPTS", "-cp " + classes + " " + StartBenchmarks.class.getName()),
        Bench.ROOT + "/bin/winnow",
        work);
  }

  static void run() throws Exception {
    Path gwas = Bench.simulated("gwas", ROWS, "tsv");
    Path loci = Bench.simulated("loci", ROWS, "tsv");
    Map<String, Callable<Bench.Timed>> runs = new LinkedHashMap<>();
    runs.put("An empty Spark application", () -> empty("nothing"));
    runs.put("The same with a job that counts one number", () -> empty("count"));
    runs.put("adjust with its report", () -> Bench.winnow("", "adjust", gwas));
    for (List<Object> command :
        List.<List<Object>>of(
            List.of("adjust", gwas),
            List.of(
                "discrete",
                Bench.simulated("counts", ROWS, "tsv"),
                "--test",
                "fisher",
                "--counts",
                "a,b,c,d"),
            List.of("weighted", Bench.simulated("grouped", ROWS, "tsv"), "--group-column", "group"),
            List.of("posthoc", gwas),
            List.of("loci", loci),
            List.of("hierarchy", loci, "--levels", "GENE")))
      runs.put(
          command.get(0).toString(),
          () ->
              Bench.winnow(
                  "", Stream.concat(command.stream(), Stream.of("--no-report")).toArray()));
    List<Bench.Timed> times =
        Bench.inTurn(Integer.getInteger("rounds", 5), List.copyOf(runs.values()));
    Bench.header(List.of("Run", "Seconds", "Over the empty application"));
    int run = 0;
    for (String name : runs.keySet()) {
      double seconds = times.get(run++).seconds();
      Bench.row(name, Bench.fixed(seconds, 2), Bench.fixed(seconds / times.get(0).seconds(), 2));
    }
  }
}
