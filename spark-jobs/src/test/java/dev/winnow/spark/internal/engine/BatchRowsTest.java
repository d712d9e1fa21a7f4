package dev.winnow.spark.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Winnow;
import dev.winnow.spark.SparkTest;
import dev.winnow.spark.adjust.AdjustResult;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchRowsTest extends SparkTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "p|other|name|flag|part; true; true",
        "p|other AS renamed|part; true; true",
        "other AS p|p AS other|part; true; false",
        "p|other + 1 AS more|part; true; false",
        "p|other|part; other > 0.5; false",
        "p|other; true; false",
        "p|day|part; true; false"
      })
  void onlyAPlainScanIsReadFromBatchesAndNoCellChanges(
      String columns, String condition, boolean plain, @TempDir Path folder) {
    String files = folder.resolve("in").toString();
    spark()
        .range(0, 9000, 1, 1)
        .selectExpr(
            "IF(id % 7 = 0, NULL, rand(1)) AS p",
            "rand(2) AS other",
            "IF(id % 5 = 0, NULL, concat('é', id)) AS name",
            "id % 3 = 0 AS flag",
            "date'2020-02-03' AS day",
            "int(id / 5000) AS part")
        .write()
        .partitionBy("part")
        .parquet(files);
    Dataset<Row> table =
        spark().read().parquet(files).where(condition).selectExpr(columns.split("\\|"));
    assertThat(BatchRows.of(table.queryExecution()).isPresent()).isEqualTo(plain);
    try (AdjustResult result = Winnow.adjust().pColumn("p").run(table)) {
      assertThat(result.table().drop("p_adjusted", "rejected").collectAsList())
          .isEqualTo(table.collectAsList());
    }
  }
}
