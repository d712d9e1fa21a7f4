package dev.winnow.benchmarks;

import dev.winnow.core.internal.text.Wording;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;

/** The bytes that each EM iteration of {@code cluster} sends the driver, at two numbers of rows. */
public final class ClusterTraffic extends SparkListener {
  private final Set<Integer> stagesOfEm = new HashSet<>();
  private final Map<Integer, Long> resultsByStage = new HashMap<>();
  private long statusBytes;
  private long statusReports;

  private ClusterTraffic() {}

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted stage) {
    if (stage.stageInfo().details().contains("Em.step"))
      stagesOfEm.add(stage.stageInfo().stageId());
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd task) {
    if (!stagesOfEm.contains(task.stageId())) return;
    long bytes = task.taskMetrics().resultSize();
    if (task.taskType().equals("ResultTask")) {
      resultsByStage.merge(task.stageId(), bytes, Long::sum);
    } else {
      statusBytes += bytes;
      statusReports++;
    }
  }

  static void run() throws Exception {
    System.out.print(WarmSpark.inOwnJvm("4g", ClusterTraffic.class));
  }

  public static void main(String[] args) throws Exception {
    try (SparkSession spark = WarmSpark.session()) {
      Bench.header(
          List.of("Rows", "Iterations", "Bytes of sums", "Other tasks", "Bytes of their status"));
      for (long rows : List.of(100_000L, 1_000_000L)) measure(spark, rows);
    }
  }

  private static void measure(SparkSession spark, long rows) throws Exception {
    Path input = Bench.path("traffic");
    WarmSpark.winnow(
        "simulate mixture --no-report --format parquet --features 50 --clusters 6 --separation 6"
            + " --size "
            + rows,
        input);
    ClusterTraffic traffic = new ClusterTraffic();
    spark.sparkContext().addSparkListener(traffic);
    WarmSpark.winnow(
        "cluster --clusters 6 --covariance full --restarts 1 --procedure plugin --no-report "
            + input.resolve("data.parquet"),
        Bench.path("result"));
    spark.sparkContext().listenerBus().waitUntilEmpty();
    spark.sparkContext().removeSparkListener(traffic);
    LongSummaryStatistics sums =
        traffic.resultsByStage.values().stream().mapToLong(bytes -> bytes).summaryStatistics();
    Bench.row(
        Wording.count(rows),
        Wording.count(sums.getCount()),
        Wording.count(sums.getMin()) + " to " + Wording.count(sums.getMax()),
        Wording.count(traffic.statusReports / sums.getCount()),
        Wording.count(traffic.statusBytes / sums.getCount()));
  }
}
