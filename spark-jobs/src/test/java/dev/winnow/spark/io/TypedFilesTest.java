package dev.winnow.spark.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Winnow;
import dev.winnow.core.Reference;
import dev.winnow.spark.adjust.AdjustResult;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TypedFilesTest extends CommandTest {
  private static final String TYPES =
      "id, id / 1000 AS p, concat('é', id) AS `a.b c`, CAST(id AS DECIMAL(9,2)) AS d, CAST(id AS"
          + " FLOAT) AS f, id > 1 AS b, DATE'2020-02-03' AS day, TIMESTAMP'2020-02-03 04:05:06.5Z'"
          + " AS t, X'0aff' AS raw, array(1, NULL) AS list, named_struct('x', IF(id = 1, NULL,"
          + " 'q')) AS s, IF(id = 1, NULL, CAST(id AS INT)) AS i";

  private Dataset<Row> typed(long from, long to) {
    return spark().sql("SELECT " + TYPES + " FROM range(" + from + ", " + to + ", 1, 1)");
  }

  @Test
  void parquetKeepsTheOrderOfItsFilesWhateverTheirSizes() throws IOException {
    typed(0, 2).write().parquet(folder + "/in[1]/chr=2");
    typed(2, 900).write().option("parquet.block.size", 2000).parquet(folder + "/in[1]/chr=10");
    tune("splitBytes", 9000);
    Reference results =
        winnow("adjust", folder.resolve("in[1]"), "--format", "tsv").table("results");
    assertThat(results.counts("id")).isEqualTo(LongStream.range(0, 900).toArray());
    assertThat(results.where("id", 1).text("chr")).containsExactly("2");
    assertThat(
            Stream.of("a.b c", "d", "day", "t", "raw", "list", "s", "i")
                .map(column -> results.where("id", 1).text(column).get(0)))
        .containsExactly(
            "é1",
            "1.00",
            "2020-02-03",
            "2020-02-03T04:05:06.500Z",
            "0aff",
            "[1,null]",
            "{\"x\":null}",
            "");
  }

  @Test
  void parquetToParquetKeepsEveryRowGroupAndType() throws IOException {
    typed(0, 900).write().option("parquet.block.size", 2000).parquet(folder + "/in");
    tune("splitBytes", 9000);
    tune("blockRows", 70);
    Path written =
        winnow("adjust", folder.resolve("in"), "--where", "id != 5", "--log-output")
            .succeeds()
            .output()
            .resolve("results.parquet");
    try (AdjustResult expected =
        Winnow.adjust().where("id != 5").logOutput(true).run(typed(0, 900))) {
      assertThat(spark().read().parquet(written.toString()).orderBy("id").collectAsList())
          .isEqualTo(expected.table().collectAsList());
      // Filters are answered from the statistics and indexes of pages.
      assertThat(
              spark()
                  .read()
                  .parquet(written.toString())
                  .where("id > 300 AND p_adjusted < 0.899 AND NOT rejected")
                  .count())
          .isEqualTo(
              expected.table().where("id > 300 AND p_adjusted < 0.899 AND NOT rejected").count())
          .isPositive();
    }
  }

  @Test
  void parquetFilesMustAgreeOnTheirColumns() {
    typed(0, 2).write().parquet(folder + "/in/a");
    typed(0, 2).drop("p").write().parquet(folder + "/in/b");
    winnow("adjust", folder.resolve("in")).isRefused("Column 2 is p");
  }

  @Test
  void everyTypeSurvivesArrow() throws IOException {
    typed(0, 50)
        .repartitionByRange(3, org.apache.spark.sql.functions.col("id"))
        .write()
        .parquet(folder + "/in");
    Path arrow =
        winnow("adjust", folder.resolve("in"), "--format", "arrow")
            .succeeds()
            .output()
            .resolve("results.arrow");
    tune("splitBytes", 100);
    Path parquet = winnow("adjust", arrow).succeeds().output().resolve("results.parquet");
    Dataset<Row> back =
        spark()
            .read()
            .parquet(parquet.toString())
            .drop("p_adjusted", "rejected", "winnow_p_adjusted", "winnow_rejected");
    assertThat(back.orderBy("id").collectAsList()).isEqualTo(typed(0, 50).collectAsList());
    byte[] bytes = Files.readAllBytes(arrow);
    winnow("adjust", file("cut.arrow", Arrays.copyOf(bytes, bytes.length / 2)))
        .isRefused("cut.arrow", "whole");
  }

  @Test
  void anArrowStreamNeedsNoEndMarkerButMustEndWithAMessage() throws IOException {
    byte[] file =
        Files.readAllBytes(
            adjust("p\n0.1\n0.2\n", "--format", "arrow")
                .succeeds()
                .output()
                .resolve("results.arrow"));
    // A file is a stream between eight bytes and a footer.
    int end =
        file.length
            - 10
            - ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 10);
    assertThat(winnow("adjust", file("whole", Arrays.copyOfRange(file, 8, end))).succeeds().err())
        .doesNotContain("end marker");
    Ran unmarked = winnow("adjust", file("unmarked", Arrays.copyOfRange(file, 8, end - 8)));
    assertThat(unmarked.count("tested")).isEqualTo(2);
    assertThat(unmarked.err()).contains("no end marker");
    winnow("adjust", file("cut", Arrays.copyOfRange(file, 8, end - 12))).isRefused("ends early");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tsv", "csv", "tsv.gz", "csv.gz", "parquet", "arrow"})
  void everyOutputReadsBack(String format) throws IOException {
    for (String layout : List.of("--quiet", "--partitioned")) {
      tune("splitBytes", 12);
      Path written =
          adjust("id,p\n007,1e-400\nNA,0.5\n\"a,b\",\n", "--format", format, layout)
              .succeeds()
              .output()
              .resolve("results." + format);
      tune("splitBytes", 100_000);
      Reference again = winnow("adjust", written, "--format", "tsv").table("results");
      assertThat(again.text("id")).containsExactly("007", "NA", "a,b");
      assertThat(again.text("winnow_p_adjusted")).containsExactly("2E-400", "0.5", "");
      assertThat(again.text("rejected")).containsExactly("true", "false", "");
    }
  }

  private Path workbook(String... sheets) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (org.dhatim.fastexcel.Workbook workbook =
        new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
      workbook.newWorksheet("Read me").value(0, 0, "Made in 2020");
      for (String name : sheets) {
        Worksheet sheet = workbook.newWorksheet(name);
        sheet.value(0, 0, "Table S1. Genes");
        for (int c = 0; c < 3; c++) sheet.value(2, c, List.of("Gene", "Date", "P\nvalue").get(c));
        sheet.value(3, 0, "SEPT2");
        sheet.value(3, 1, LocalDate.of(2020, 9, 2));
        sheet.style(3, 1).format("yyyy-mm-dd").set();
        sheet.value(3, 2, 1.5e-8);
        sheet.style(3, 2).format("0.00;[Red]0.00").set();
        sheet.value(5, 0, "007");
        if (name.equals("Bad")) sheet.value(5, 2, "NS");
      }
    }
    return file("book", bytes.toByteArray());
  }

  @Test
  void readsASheetOfAWorkbook() throws IOException {
    Reference results = winnow("adjust", workbook("S1")).table("results");
    assertThat(results.text("Gene")).containsExactly("SEPT2", "007");
    assertThat(results.text("Date")).containsExactly("2020-09-02", "");
    assertThat(results.numbers("p_adjusted")).isEqualTo(new double[] {1.5e-8, Double.NaN});
    winnow("adjust", workbook("S1", "Bad")).isRefused("--sheet", "S1, Bad");
    winnow("adjust", workbook("S1", "Bad"), "--sheet", "Bad").isRefused("sheet Bad row 6", "NS");
  }

  @Test
  void refusesAWorkbookThatUnpacksBeyondTheLimit() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (java.util.zip.ZipOutputStream zip = new java.util.zip.ZipOutputStream(bytes)) {
      zip.putNextEntry(new java.util.zip.ZipEntry("[Content_Types].xml"));
      zip.putNextEntry(new java.util.zip.ZipEntry("xl/sharedStrings.xml"));
      for (int i = 0; i < 130; i++) zip.write(new byte[1 << 20]);
    }
    winnow("adjust", file("big.xlsx", bytes.toByteArray()))
        .isRefused("limits for a workbook", "CSV");
  }
}
