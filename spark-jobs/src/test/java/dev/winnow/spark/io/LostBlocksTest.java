package dev.winnow.spark.io;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.Winnow;
import dev.winnow.spark.SparkTest;
import dev.winnow.spark.adjust.AdjustResult;
import dev.winnow.spark.weighted.WeightedResult;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When Spark loses what it cached, a result keeps its rows or cannot be read. */
class LostBlocksTest extends SparkTest {
  /** Stands for the other order in which a shuffle's blocks arrive on a second fetch. */
  private static volatile boolean reversed;

  @BeforeEach
  void firstOrder() {
    reversed = false;
  }

  private Dataset<Row> shuffled(String p) {
    return spark()
        .range(0, 2000, 1, 3)
        .repartition(2, col("id"))
        .mapPartitions(
            (MapPartitionsFunction<Long, Long>)
                rows -> {
                  List<Long> all = new ArrayList<>();
                  rows.forEachRemaining(all::add);
                  if (reversed) Collections.reverse(all);
                  return all.iterator();
                },
            Encoders.LONG())
        .selectExpr("value AS n", p + " AS p", "0 AS g");
  }

  private void loseEveryBlock() {
    jsc().getPersistentRDDs().keySet().forEach(SparkEnv.get().blockManager()::removeRdd);
  }

  @Test
  void rowsThatComeBackAsTheyWereGiveTheSameResult() {
    try (WeightedResult result =
        Winnow.weighted().groupColumn("g").run(shuffled("pow(value / 2000, 4)"))) {
      List<Row> before = result.table().collectAsList();
      loseEveryBlock();
      assertThat(result.table().collectAsList()).isEqualTo(before);
    }
  }

  /** With one p-value in all rows, only the columns that the job does not read show the change. */
  @ParameterizedTest
  @ValueSource(strings = {"shuffled", "tied", "sampled", "cached"})
  void rowsThatComeBackOtherwiseAreNeverServed(String kind) {
    Dataset<Row> table = shuffled(kind.equals("tied") ? "0.01D" : "pow(value / 2000, 4)");
    if (kind.equals("sampled")) table = table.sample(0.5, 1);
    if (kind.equals("cached")) table.cache();
    try (WeightedResult result = Winnow.weighted().groupColumn("g").run(table)) {
      reversed = true;
      assertThat(result.table().where("rejected").count()).isEqualTo(result.summary().rejected());
      loseEveryBlock();
      assertThatThrownBy(() -> result.table().first())
          .rootCause()
          .hasMessageContainingAll("Spark lost its copy", "save the DataFrame");
    } finally {
      table.unpersist(true);
    }
  }

  @Test
  void valuesThatComeBackOtherwiseAreNeverServed() {
    UDF1<Long, Double> p = id -> (reversed ? 99 - id : id) / 1000.0;
    Dataset<Row> table =
        spark().range(100).select(udf(p, DataTypes.DoubleType).apply(col("id")).as("p"));
    try (AdjustResult result = Winnow.adjust().run(table)) {
      reversed = true;
      loseEveryBlock();
      assertThatThrownBy(() -> result.table().first())
          .rootCause()
          .hasMessageContaining("input changed");
    }
  }
}
