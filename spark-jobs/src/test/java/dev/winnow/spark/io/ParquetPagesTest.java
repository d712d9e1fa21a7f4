package dev.winnow.spark.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Plain columns are decoded by Winnow itself, which must give what the library wrote, also after a
 * jump.
 */
class ParquetPagesTest extends CommandTest {
  private static final int ROWS = 6000;
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
          message m {
            required double p; optional int32 i; optional int64 n; optional float f; optional double d;
            optional binary s (STRING); required binary t (STRING); optional boolean b;
          }\
          """);

  /**
   * Values recur at first and are then distinct, so that a dictionary is given up. Some pages have
   * only nulls.
   */
  private static List<Object> cells(int row, Random random) {
    int value = row < 1500 ? random.nextInt(1 + row / 40) : row;
    double p = row % 997 < 3 || row > ROWS - 3 ? 1e-9 : 0.1 + random.nextDouble() * 0.9;
    boolean gap = row / 400 == 2 || (row > 600 && random.nextInt(4) == 0);
    return gap
        ? Arrays.asList(p, null, null, null, null, null, "t" + row % 3, null)
        : Arrays.asList(
            p,
            -value,
            value * 10_000_000_000L,
            value / 2f,
            value / 3.0,
            "é".repeat(1 + value % 5) + value,
            "t" + value,
            value % 2 == 0);
  }

  @ParameterizedTest
  @CsvSource({
    "PARQUET_1_0, true, SNAPPY",
    "PARQUET_1_0, false, UNCOMPRESSED",
    "PARQUET_2_0, true, ZSTD",
    "PARQUET_2_0, false, GZIP"
  })
  void everyCellIsReadInTurnOrAfterAJump(
      WriterVersion version, boolean dictionary, CompressionCodecName codec) throws IOException {
    Random random = new Random(1);
    List<List<Object>> rows = IntStream.range(0, ROWS).mapToObj(row -> cells(row, random)).toList();
    Path file = folder.resolve("in.parquet");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file.toUri()))
            .withType(SCHEMA)
            .withWriterVersion(version)
            .withDictionaryEncoding(dictionary)
            .withDictionaryPageSize(2000)
            .withCompressionCodec(codec)
            .withPageRowCountLimit(100)
            .withRowGroupSize(dictionary ? 60_000L : 8_000L)
            .build()) {
      for (List<Object> row : rows) writer.write(group(row));
    }
    tune("blockRows", 700);
    assertThat(read(winnow("adjust", file, "--format", "tsv", "--p-column", "p")))
        .isEqualTo(rows.stream().map(ParquetPagesTest::line).toList());
    assertThat(
            read(winnow("adjust", file, "--format", "tsv", "--p-column", "p", "--only-rejected")))
        .isEqualTo(
            rows.stream()
                .filter(row -> row.get(0).equals(1e-9))
                .map(ParquetPagesTest::line)
                .toList());
  }

  private static Group group(List<Object> row) {
    Group group = new SimpleGroup(SCHEMA);
    for (int c = 0; c < row.size(); c++) {
      if (row.get(c) instanceof Double value) group.add(c, value);
      if (row.get(c) instanceof Integer value) group.add(c, value);
      if (row.get(c) instanceof Long value) group.add(c, value);
      if (row.get(c) instanceof Float value) group.add(c, value);
      if (row.get(c) instanceof String value) group.add(c, value);
      if (row.get(c) instanceof Boolean value) group.add(c, value);
    }
    return group;
  }

  private static List<Object> line(List<Object> row) {
    return row.stream().map(cell -> comparable(Objects.toString(cell, ""))).toList();
  }

  private static Object comparable(String cell) {
    return cell.matches("-?\\d.*") ? Double.valueOf(cell) : cell;
  }

  private static List<List<Object>> read(Ran ran) throws IOException {
    return ran.text("results")
        .lines()
        .skip(1)
        .map(
            line ->
                Stream.of(line.split("\t", -1))
                    .limit(SCHEMA.getFieldCount())
                    .map(ParquetPagesTest::comparable)
                    .toList())
        .toList();
  }
}
