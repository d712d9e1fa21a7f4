package dev.winnow.spark.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.InvalidInputException;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.io.Packing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.lifecycle.AfterTry;
import org.apache.hadoop.conf.Configuration;

/** The reader on random tables, without Spark. */
class TextReaderTest {
  private static final Configuration HADOOP = new Configuration();
  private static final String[] PIECES = {
    "a", "007", "NA", "é", "漢", "'", "\"", ",", ";", " x", "#", "1e-400", "|", "\t", "\n", "\r\n"
  };

  private final Path file = Files.createTempFile("winnow", ".txt");

  TextReaderTest() throws IOException {}

  @AfterTry
  void delete() throws IOException {
    Files.deleteIfExists(file);
  }

  private record Sample(List<List<String>> rows, Supplier<byte[]> bytes) {}

  private static Sample sample(Random random) throws IOException {
    String delimiter = List.of("\t", ",", ";", "|", " ").get(random.nextInt(5));
    String ending = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
    int width = 3 + random.nextInt(4);
    int pieces = PIECES.length - (random.nextInt(4) == 0 ? 0 : 2);
    boolean quoteAll = random.nextInt(4) == 0;
    List<List<String>> rows =
        new ArrayList<>(
            List.of(IntStream.range(0, width).mapToObj(c -> c == 1 ? "P" : "name" + c).toList()));
    for (int r = 1 + random.nextInt(random.nextInt(10) == 0 ? 400 : 30); r > 0; r--) {
      rows.add(
          IntStream.range(0, width)
              .mapToObj(
                  c ->
                      c == 0
                          ? "row" + random.nextInt(1000)
                          : c == 1
                              ? Double.toString(random.nextDouble())
                              : random
                                  .ints(random.nextInt(4), 0, pieces)
                                  .mapToObj(i -> PIECES[i])
                                  .collect(Collectors.joining()))
              .toList());
    }
    StringBuilder text = new StringBuilder(random.nextInt(4) == 0 ? "\ufeff" : "");
    text.append(
        List.of("", "##meta=\"x\"" + ending, "Results" + ending + ending).get(random.nextInt(3)));
    for (List<String> row : rows) {
      text.append(
          row.stream()
              .map(
                  cell ->
                      quoteAll
                              || cell.contains(delimiter)
                              || cell.matches("(?s).*[\"\r\n].*")
                              || (delimiter.equals(" ") && (cell.isEmpty() || cell.contains("\t")))
                          ? '"' + cell.replace("\"", "\"\"") + '"'
                          : cell)
              .collect(Collectors.joining(delimiter)));
      text.append(ending.repeat(random.nextInt(10) == 0 ? 2 : 1));
    }
    if (random.nextBoolean()) text.setLength(text.length() - ending.length());
    byte[] bytes =
        text.toString().getBytes(random.nextInt(8) == 0 ? StandardCharsets.UTF_16 : UTF_8);
    byte[] packed =
        switch (random.nextInt(6)) {
          case 0 -> Packing.gzip(bytes);
          case 1 -> Packing.zstd(bytes);
          case 2, 3 -> Packing.bgzip(bytes, 1 + random.nextInt(200));
          default -> bytes;
        };
    return new Sample(rows, () -> packed);
  }

  /** Reads as a job does: in splits, and again in one piece if a split asks for that. */
  private List<List<String>> read(byte[] bytes, long step) throws IOException {
    Files.write(file, bytes);
    TextFile text =
        TextFile.of(new InputFile(file.toUri(), bytes.length, 0), new ReadOptions(), HADOOP);
    List<List<String>> rows = new ArrayList<>(List.of(text.layout.names()));
    long size = text.density() == 0 ? bytes.length : step;
    for (long start = 0; start < bytes.length; start += size) {
      try (TextRows cursor =
          text.rows(
              start, Math.min(bytes.length, start + size), false, text.layout.names(), HADOOP)) {
        while (cursor.next())
          rows.add(IntStream.range(0, text.layout.width()).mapToObj(cursor::text).toList());
      } catch (RowProblem problem) {
        if (size < bytes.length && problem.getMessage().contains("cannot be divided"))
          return read(bytes, bytes.length);
        throw problem;
      }
    }
    return rows;
  }

  @Tag("slow")
  @Property(tries = 1500, seed = "1")
  void aTableSplitAtAnyByteReadsBackExactly(@ForAll Random random) throws IOException {
    Sample sample = sample(random);
    byte[] bytes = sample.bytes.get();
    try {
      assertThat(read(bytes, Math.max(bytes.length / 150, 1 + random.nextInt(60))))
          .isEqualTo(sample.rows);
    } catch (RowProblem ambiguous) {
      // Outside CSV, a cell of several lines that each have a row's delimiters could be stray
      // quotes.
      assertThat(ambiguous).hasMessageContaining("each look like a row");
    }
  }

  @Property(tries = 1500, seed = "2")
  void aDamagedTableGivesRowsOrAMessageHoweverItIsSplit(@ForAll Random random) throws IOException {
    byte[] bytes = sample(random).bytes.get();
    for (int n = 1 + random.nextInt(3); n > 0; n--) {
      int at = random.nextInt(bytes.length);
      if (random.nextInt(4) == 0) bytes = Arrays.copyOf(bytes, at + 1);
      else
        bytes[at] =
            random.nextBoolean()
                ? (byte) random.nextInt()
                : (byte) "\"\n\t,".charAt(random.nextInt(4));
    }
    assertThat(rowsOrRefusal(bytes, Math.max(bytes.length / 30, 1 + random.nextInt(100))))
        .isEqualTo(rowsOrRefusal(bytes, bytes.length));
  }

  private Object rowsOrRefusal(byte[] bytes, long step) throws IOException {
    try {
      return read(bytes, step);
    } catch (RowProblem | InvalidInputException refusal) {
      assertThat(refusal.getMessage()).hasLineCount(1).endsWith(".");
      return "refused";
    }
  }
}
