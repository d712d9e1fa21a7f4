package dev.winnow.spark.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.core.Reference;
import dev.winnow.spark.internal.cli.CommandTest;
import dev.winnow.spark.internal.io.parquet.ReadBack;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** Parquet input gives every row, once and rightly, or says why it cannot. */
class ParquetFilesTest extends CommandTest {
  /** One file, from a query on the numbers below 1,000. */
  private Path parquet(SparkSession session, String name, String columns) throws IOException {
    Path written = Files.createTempDirectory(folder, "spark").resolve("table");
    session
        .sql("SELECT (id + 1) / 1000 AS p, " + columns + " FROM range(0, 1000, 1, 1)")
        .write()
        .option("parquet.bloom.filter.enabled#p", true)
        .option("parquet.page.row.count.limit", 100)
        .parquet(written.toString());
    try (Stream<Path> parts = Files.list(written)) {
      return file(
          name,
          Files.readAllBytes(
              parts
                  .filter(part -> part.toString().endsWith(".parquet"))
                  .findFirst()
                  .orElseThrow()));
    }
  }

  private Path parquet(String name, String columns) throws IOException {
    return parquet(spark(), name, columns);
  }

  private Path byHand(String fields, Consumer<Group> fill) throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType("message m { required double p; " + fields + " }");
    Path file = folder.resolve("hand.parquet");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file.toUri()))
            .withType(schema)
            .build()) {
      Group row = new SimpleGroup(schema).append("p", 0.5);
      fill.accept(row);
      writer.write(row);
      writer.write(row);
    }
    return file;
  }

  private static void editChunks(Path file, Consumer<ColumnMetaData> edit) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    int size = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - 8);
    int start = bytes.length - 8 - size;
    FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(bytes, start, size));
    footer.row_groups.forEach(
        group -> group.columns.forEach(chunk -> edit.accept(chunk.meta_data)));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, start);
    Util.writeFileMetaData(footer, out);
    out.write(
        ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(out.size() - start).array());
    out.write(bytes, 0, 4);
    Files.write(file, out.toByteArray());
  }

  private Dataset<Row> results(Ran ran) {
    return spark().read().parquet(ran.succeeds().output().resolve("results.parquet").toString());
  }

  @Test
  void dictionariesIndexesAndFiltersSurviveAFooterWithoutEncodingStatistics() throws IOException {
    Path input = parquet("in.parquet", "id % 22 AS chr");
    editChunks(input, ColumnMetaData::unsetEncoding_stats);
    Dataset<Row> results = results(winnow("adjust", input));
    assertThat(results.select("p", "chr").collectAsList())
        .isEqualTo(spark().read().parquet(input.toString()).collectAsList());
    assertThat(
            results
                .where("p = 0.75 AND chr = 1")
                .where("p_adjusted > 0.99 AND NOT rejected")
                .count())
        .isOne();
  }

  @Test
  void aPartWhoseFooterMisplacesADictionaryDoesNotReadBack() throws IOException {
    Path part = parquet("part.parquet", "id % 22 AS chr");
    editChunks(part, ColumnMetaData::unsetDictionary_page_offset);
    org.apache.hadoop.fs.Path file = new org.apache.hadoop.fs.Path(part.toUri());
    assertThatThrownBy(() -> ReadBack.check(file, jsc().hadoopConfiguration()))
        .hasMessageContainingAll("not published", "dictionary of [chr]");
  }

  @Test
  void noFileIsDroppedForItsNameOrItsDamage() throws IOException {
    Path first = parquet("chr6:25Mb.parquet", "id AS n");
    Path second = parquet("_b.parquet", "id AS n");
    assertThat(results(winnow("adjust", first, second)).count()).isEqualTo(2000);
    byte[] whole = Files.readAllBytes(second);
    spark().conf().set("spark.sql.files.ignoreCorruptFiles", true);
    try {
      // In the p-values, and in a column that is only copied.
      for (int at : new int[] {firstPageOf(second, "p") + 60, firstPageOf(second, "n") + 60}) {
        byte[] bytes = whole.clone();
        Arrays.fill(bytes, at, at + 20, (byte) 7);
        for (String format : List.of("parquet", "tsv"))
          winnow("adjust", first, file("damaged.parquet", bytes), "--format", format)
              .isRefused("damaged.parquet cannot be read");
      }
    } finally {
      spark().conf().unset("spark.sql.files.ignoreCorruptFiles");
    }
    winnow("adjust", first, file("cut.parquet", Arrays.copyOf(whole, 900)))
        .isRefused("cut.parquet", "no footer");
  }

  private static int firstPageOf(Path file, String column) throws IOException {
    int[] offset = {0};
    editChunks(
        file,
        chunk -> {
          if (chunk.path_in_schema.contains(column)) offset[0] = (int) chunk.data_page_offset;
        });
    return offset[0];
  }

  @Test
  void filesAreComparedByWhatTheirTypesMean() throws IOException {
    winnow(
            "adjust",
            parquet("a", "named_struct('a', id) AS s"),
            parquet("b", "named_struct('b', id) AS s"))
        .isRefused("s (struct<a:bigint>)", "s (struct<b:bigint>)");
    winnow(
            "adjust",
            parquet("a", "CAST(id AS DECIMAL(9, 2)) AS d"),
            parquet("b", "CAST(id AS DECIMAL(9, 3)) AS d"))
        .isRefused("decimal(9,2)", "decimal(9,3)");
    Path micros = parquet("a", "TIMESTAMP_NTZ'1970-01-01 00:00:01' AS t");
    winnow(
            "adjust",
            micros,
            byHand("optional int64 t (TIMESTAMP(NANOS,false));", row -> row.append("t", 1L)))
        .isRefused("in nanoseconds");
    Files.delete(folder.resolve("hand.parquet"));
    Path millis =
        byHand("optional int64 t (TIMESTAMP(MILLIS,false));", row -> row.append("t", 1000L));
    assertThat(results(winnow("adjust", micros, millis)).select("t").distinct().count()).isOne();
    assertThat(
            results(winnow("adjust", parquet("a", "1Y AS n"), parquet("b", "70000 AS n")))
                .selectExpr("sum(n)")
                .first()
                .getLong(0))
        .isEqualTo(70_001_000);
  }

  @Test
  void foldersAreColumnsHoweverTheFilesAreNamed() throws IOException {
    Path a = parquet("hive/trait=a%2Fb/x.parquet", "id AS n");
    Path b = parquet("hive/trait=__HIVE_DEFAULT_PARTITION__/x.parquet", "id AS n");
    String hive = folder + "/hive";
    for (List<?> inputs :
        List.of(
            List.of(hive),
            List.of(hive + "/*"),
            List.of(hive + "/*/*.parquet"),
            List.of(a, b),
            List.of(a.getParent(), b.getParent()))) {
      Ran ran =
          winnow(Stream.concat(Stream.of("adjust", "--no-report"), inputs.stream()).toArray());
      assertThat(results(ran).groupBy("trait").count().collectAsList())
          .extracting(Row::toString)
          .containsExactlyInAnyOrder("[a/b,1000]", "[null,1000]");
    }
    assertThat(results(winnow("adjust", a)).columns()).doesNotContain("trait");
  }

  @Test
  void theDeletedRowsOfATableAreNeverTestedInSilence() throws IOException {
    parquet("table/trait=a/old.parquet", "id AS n");
    file(
        "table/_delta_log/00000000000000000000.json",
        "{\"add\":{\"path\":\"trait=a/old.parquet\"}}\n");
    String table = folder + "/table";
    assertThat(winnow("adjust", table + "/*").succeeds().err())
        .contains("Warning: ", "Delta table");
    parquet("table/trait=a/new.parquet", "id AS n");
    file(
        "table/_delta_log/00000000000000000001.json",
        """
        {"remove":{"path":"trait=a/old.parquet"}}
        {"add":{"path":"trait=a/new.parquet"}}
        """);
    for (String part : List.of("", "/*", "/*/*.parquet", "/trait=a", "/trait=a/old.parquet"))
      winnow("adjust", table + part).isRefused("table is a Delta table", "deleted rows");
    winnow("adjust", table + "/_delta_log", table + "/trait=a").isRefused("is a Delta table");

    parquet("ice/data/x.parquet", "id AS n");
    file("ice/metadata/v1.metadata.json", "{}");
    assertThat(winnow("adjust", folder + "/ice/data").succeeds().err()).contains("Iceberg table");
  }

  @Test
  void typesThatSparkLacksAndOldFormsOfListsBecomeText() throws IOException {
    Path input =
        byHand(
            """
            optional int32 clock (TIME(MILLIS,false));
            optional int64 nano (TIMESTAMP(NANOS,true));
            optional fixed_len_byte_array(16) code (UUID);
            optional fixed_len_byte_array(12) span (INTERVAL);
            repeated int32 bare;
            optional group two (LIST) { repeated int32 element; }
            optional group avro (LIST) { repeated group array { required int32 x; } }
            """,
            row -> {
              byte[] bytes = {1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0, 0, 0, 0, 15};
              row.append("clock", 3_600_001)
                  .append("nano", -1L)
                  .append("code", Binary.fromConstantByteArray(bytes))
                  .append("span", Binary.fromConstantByteArray(bytes, 0, 12))
                  .append("bare", 1)
                  .append("bare", 2);
              row.addGroup("two").append("element", 3).append("element", 4);
              row.addGroup("avro").addGroup("array").append("x", 5);
            });
    assertThat(winnow("adjust", input, "--format", "tsv").text("results").lines().skip(1))
        .hasSize(2)
        .containsOnly(
            String.join(
                "\t",
                "0.5",
                "01:00:00.001",
                "1969-12-31T23:59:59.999999999Z",
                "01000000-0200-0000-0300-00000000000f",
                "P1M2DT0.003S",
                "[1,2]",
                "[3,4]",
                "[{\"x\":5}]",
                "0.5",
                "false"));
  }

  @Test
  void theOldCalendarAndLayoutOfSparkAreReadAsSparkReadsThem() throws IOException {
    SparkSession legacy = spark().newSession();
    legacy.conf().set("spark.sql.parquet.writeLegacyFormat", true);
    legacy.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "LEGACY");
    legacy.conf().set("spark.sql.parquet.int96RebaseModeInWrite", "LEGACY");
    Path input =
        parquet(
            legacy,
            "in.parquet",
            "DATE'1000-01-01' AS d, TIMESTAMP'1000-01-01 00:00:00Z' AS t, array(1, NULL) AS l,"
                + " array(2) AS r, map('k', 1.5) AS m");
    Reference results = winnow("adjust", input, "--format", "tsv").table("results");
    assertThat(Stream.of("d", "t", "l", "r", "m").map(column -> results.text(column).get(0)))
        .containsExactly("1000-01-01", "1000-01-01T00:00:00Z", "[1,null]", "[2]", "{\"k\":1.5}");
  }

  @Test
  void unmarkedBytesAreTextWhereSparkIsToldSo() throws IOException {
    Path input = byHand("optional binary id;", row -> row.append("id", "rs1"));
    assertThat(winnow("adjust", input, "--format", "tsv").table("results").text("id"))
        .containsOnly("727331");
    spark().conf().set("spark.sql.parquet.binaryAsString", true);
    try {
      assertThat(winnow("adjust", input, "--format", "tsv").table("results").text("id"))
          .containsOnly("rs1");
    } finally {
      spark().conf().unset("spark.sql.parquet.binaryAsString");
    }
  }

  @Test
  void parquetMadeOfTextGoesToAFolderOfAnyName() throws IOException {
    Path output = folder.resolve("a [1]* chr6:25 %41");
    winnowTo(output, "adjust", file("in.tsv", "p\n0.1\n"), "--format", "parquet").succeeds();
    assertThat(winnow("adjust", output.resolve("results.parquet")).count("tested")).isOne();
  }
}
