package dev.winnow.benchmarks;

import dev.winnow.core.internal.text.Wording;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerUnpersistRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockUpdatedInfo;

/**
 * How each command grows, and {@code adjust} on a billion tests. Each runs in a warm Spark in a JVM
 * of its own.
 */
public final class ScaleBenchmarks {
  private static final double ALPHA = 0.05;
  private static final long BILLION = 1_000_000_000;

  /** A command, and the options of {@code simulate} at one size and at ten times that work. */
  private record Case(String command, String kind, long small, long large, String options) {}

  private static final List<Case> CASES =
      List.of(
          new Case("adjust", "localized", 1_000_000, 10_000_000, ""),
          new Case("loci", "loci", 1_000_000, 10_000_000, ""),
          new Case("hierarchy --levels GENE", "loci", 1_000_000, 10_000_000, ""),
          new Case("discrete --test fisher --counts a,b,c,d", "counts", 1_000_000, 10_000_000, ""),
          new Case("weighted --group-column group", "grouped", 1_000_000, 10_000_000, ""),
          new Case(
              "posthoc --bound dkw --leaf-size 1000 --select-by chromosome",
              "localized",
              1_000_000,
              10_000_000,
              ""),
          new Case(
              "permute --design-column group --name-columns sample",
              "expression",
              5000,
              50_000,
              ""),
          new Case("network", "network", 2100, 6640, "--density 0.2"),
          new Case("ggm", "ggm", 2100, 6640, ""),
          new Case("consensus", "networks", 5000, 15_811, "--density 0.03"),
          new Case("cluster --clusters 2", "mixture", 500_000, 5_000_000, "--separation 3"));

  /** Adds up what tasks shuffle and return, and follows what is cached. */
  private static final class Meter extends SparkListener {
    private final Map<String, Long> cached = new HashMap<>();
    long shuffled;
    long returned;
    long mostCached;

    @Override
    public void onTaskEnd(SparkListenerTaskEnd end) {
      if (end.taskMetrics() == null) return;
      shuffled += end.taskMetrics().shuffleWriteMetrics().bytesWritten();
      returned += end.taskMetrics().resultSize();
    }

    @Override
    public void onBlockUpdated(SparkListenerBlockUpdated update) {
      BlockUpdatedInfo block = update.blockUpdatedInfo();
      if (!block.blockId().isRDD()) return;
      cached.put(block.blockId().name(), block.memSize() + block.diskSize());
      mostCached = Math.max(mostCached, cached.values().stream().mapToLong(size -> size).sum());
    }

    @Override
    public void onUnpersistRDD(SparkListenerUnpersistRDD freed) {
      cached.keySet().removeIf(name -> name.startsWith("rdd_" + freed.rddId() + "_"));
    }
  }

  private ScaleBenchmarks() {}

  static void growth() throws Exception {
    System.out.print(WarmSpark.inOwnJvm("4g", ScaleBenchmarks.class, "growth"));
  }

  static void billion() throws Exception {
    System.out.print(WarmSpark.inOwnJvm("8g", ScaleBenchmarks.class, "billion"));
    String baseline = System.getenv("WINNOW_BASELINE");
    if (baseline == null) return;
    System.out.println("\nThe build of WINNOW_BASELINE:\n");
    System.out.print(WarmSpark.inBuildOf(baseline, "8g", ScaleBenchmarks.class, "baseline"));
  }

  public static void main(String[] args) throws Exception {
    try (SparkSession spark = WarmSpark.session()) {
      Bench.header(
          List.of(
              "Command",
              "Size",
              "Seconds",
              "Peak heap, MB",
              "Cached, MB",
              "Shuffled, MB",
              "To the driver, MB"));
      if (args[0].equals("billion")) billion(spark);
      else if (args[0].equals("baseline")) measure(spark, "adjust " + billionTests(spark), BILLION);
      else for (Case job : CASES) grow(spark, job);
    }
  }

  private static void grow(SparkSession spark, Case job) throws Exception {
    for (long size : List.of(job.small, job.large)) {
      Path input = Bench.path("scale");
      String format = job.kind.matches("ggm|expression") ? "tsv" : "parquet";
      WarmSpark.winnow(
          "simulate "
              + job.kind
              + " --no-report --size "
              + size
              + " --format "
              + format
              + " "
              + job.options,
          input);
      String command = job.command + " " + input.resolve("data." + format);
      if (size == job.small) WarmSpark.winnow(command, Bench.path("result"));
      measure(spark, command, size);
    }
  }

  private static void measure(SparkSession spark, String command, long size) throws Exception {
    System.gc();
    spark.sparkContext().listenerBus().waitUntilEmpty();
    Meter meter = new Meter();
    spark.sparkContext().addSparkListener(meter);
    List<MemoryPoolMXBean> heap =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .toList();
    heap.forEach(MemoryPoolMXBean::resetPeakUsage);
    Bench.Timed time = WarmSpark.winnow(command, Bench.path("result"));
    spark.sparkContext().listenerBus().waitUntilEmpty();
    spark.sparkContext().removeSparkListener(meter);
    Bench.row(
        command.split(" ", 2)[0] + (command.endsWith("--only-rejected") ? " --only-rejected" : ""),
        Wording.count(size),
        Bench.fixed(time.seconds(), 1),
        Wording.count(
            heap.stream().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum() / 1_000_000),
        Wording.count(meter.mostCached / 1_000_000),
        Wording.count(meter.shuffled / 1_000_000),
        Bench.fixed(meter.returned / 1e6, 1));
  }

  /** One test in a hundred has a p-value that is a uniform one to the eighth power. */
  private static Path billionTests(SparkSession spark) throws Exception {
    Path data = Bench.path("billion.parquet");
    if (!Files.exists(data.resolve("_SUCCESS")))
      spark
          .range(0, BILLION, 1, 100)
          .selectExpr("IF(id % 100 = 0, pow(rand(1), 8), rand(2)) AS p")
          .write()
          .mode("overwrite")
          .option("parquet.enable.dictionary", false)
          .option("compression", "none")
          .parquet(data.toString());
    return data;
  }

  private static void billion(SparkSession spark) throws Exception {
    Path data = billionTests(spark);
    List<String> found = new ArrayList<>();
    for (String option : List.of("", " --only-rejected")) {
      measure(spark, "adjust " + data + option, BILLION);
      long flagged =
          spark
              .read()
              .parquet(Bench.path("result").resolve("results.parquet").toString())
              .where("rejected")
              .count();
      found.add(
          Wording.format(
              "%,d by the summary of adjust%s, and %,d in its table",
              Bench.rejected(Bench.path("result")), option, flagged));
    }

    // BH's count is the largest fixed point of r → #{p ≤ αr/m}, which Spark SQL finds without a
    // sort.
    Dataset<Row> all = spark.read().parquet(data.toString());
    Dataset<Row> small = all.where("p <= " + ALPHA).cache();
    long count = BILLION;
    for (long before = 0;
        count != before;
        count = small.where(all.col("p").leq(ALPHA * count / BILLION)).count()) before = count;
    System.out.println(
        Wording.format("%nRejected: %s; %,d by Spark SQL.", String.join("; ", found), count));
  }
}
