package dev.winnow.spark;

import com.holdenkarau.spark.testing.SharedJavaSparkContext;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** One local Spark for each test class, on loopback. */
public abstract class SparkTest extends SharedJavaSparkContext {
  private final Set<String> tuned = new HashSet<>();

  @Override
  public SparkConf conf() {
    return new SparkConf()
        .setMaster("local[2]")
        .setAppName("test")
        .set("spark.ui.enabled", "false")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1")
        .set("spark.sql.shuffle.partitions", "4")
        // Each job broadcasts its tasks, and would first clear a block of 4 MB for them.
        .set("spark.broadcast.blockSize", "128k")
        .set("spark.sql.warehouse.dir", "target/warehouse");
  }

  @BeforeEach
  protected void startSpark() {
    runBefore();
    // Else Spark would walk JUnit's deep stack to name each RDD.
    jsc().setLocalProperty("callSite.short", "test");
    jsc().setLocalProperty("callSite.long", "test");
  }

  @AfterEach
  protected void resetTuning() {
    tuned.forEach(key -> jsc().setLocalProperty(key, null));
  }

  @AfterAll
  static void stopSpark() {
    runAfterClass();
  }

  protected SparkSession spark() {
    return SparkSession.builder().getOrCreate();
  }

  /** Sets one of the sizes that steer how work is divided, for the rest of the test. */
  protected void tune(String name, long value) {
    tuned.add("spark.winnow." + name);
    jsc().setLocalProperty("spark.winnow." + name, Long.toString(value));
  }

  /** Small sizes divide every family, and give every step several tasks. */
  protected void divide(boolean finely) {
    if (!finely) return;
    tune("splitBytes", 30_000);
    tune("blockRows", 700);
    tune("shardSize", 140);
    tune("broadcastKnots", 1);
  }

  /**
   * A table from a schema in SQL and rows, in so many partitions. The rows are broadcast, since
   * {@code parallelize} would serialise them again for each task of each job.
   */
  protected Dataset<Row> table(String schema, List<Row> rows, int partitions) {
    Broadcast<Row[]> all = jsc().broadcast(rows.toArray(Row[]::new));
    JavaRDD<Row> sliced =
        jsc()
            .parallelize(IntStream.range(0, partitions).boxed().toList(), partitions)
            .flatMap(part -> slice(all.value(), part, partitions));
    return spark().createDataFrame(sliced, StructType.fromDDL(schema));
  }

  private static Iterator<Row> slice(Row[] rows, long part, int parts) {
    int first = (int) (part * rows.length / parts);
    int end = (int) ((part + 1) * rows.length / parts);
    return Arrays.asList(rows).subList(first, end).iterator();
  }

  protected static Double orNull(double value) {
    return Double.isNaN(value) ? null : value;
  }

  protected static double[] numbers(List<Row> rows, String column) {
    return rows.stream()
        .map(row -> row.<Number>getAs(column))
        .mapToDouble(value -> value == null ? Double.NaN : value.doubleValue())
        .toArray();
  }
}
