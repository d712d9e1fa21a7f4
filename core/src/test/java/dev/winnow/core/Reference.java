package dev.winnow.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;

/** A CSV file of reference answers, without quoted fields. */
public final class Reference {
  private final List<String> names;
  private final List<String[]> rows;

  private Reference(List<String> names, List<String[]> rows) {
    this.names = names;
    this.rows = rows;
  }

  /** The path of a file in the repository's {@code reference} folder. */
  public static Path path(String name) {
    return Path.of("..", "reference", name).toAbsolutePath().normalize();
  }

  /**
   * The path of a public data set kept beside the repository; skips the test if it is absent, and
   * notes that for the closing lines of the build.
   */
  public static Path publicData(String name) {
    Path path = Path.of("..", "..", "shared", "data", name).toAbsolutePath().normalize();
    if (Files.exists(path)) return path;
    String test =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .filter(frame -> frame.getClassName().matches("dev\\.winnow\\..*(Test|IT)"))
                        .map(
                            frame ->
                                frame.getClassName().replaceFirst(".*\\.", "")
                                    + "."
                                    + frame.getMethodName())
                        .reduce("A test", (inner, outer) -> outer));
    String reason =
        test + " was skipped: the public data set " + name + " is not in ../shared/data";
    try {
      Files.writeString(
          Path.of("target", "skipped.txt"),
          reason + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return abort(reason);
  }

  public static Reference read(String name) {
    return read(path(name), ",");
  }

  public static Reference read(Path file, String separator) {
    try {
      List<String[]> lines =
          Files.readAllLines(file).stream().map(line -> line.split(separator, -1)).toList();
      return new Reference(List.of(lines.get(0)), lines.subList(1, lines.size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public List<String> names() {
    return names;
  }

  public int size() {
    return rows.size();
  }

  public Reference where(String column, Object value) {
    int index = names.indexOf(column);
    return new Reference(
        names, rows.stream().filter(row -> row[index].equals(value.toString())).toList());
  }

  public List<String> text(String column) {
    int index = names.indexOf(column);
    return rows.stream().map(row -> row[index]).toList();
  }

  /** NaN stands for an empty field. */
  public double[] numbers(String column) {
    return text(column).stream()
        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
        .toArray();
  }

  public long[] counts(String column) {
    return text(column).stream().mapToLong(Long::parseLong).toArray();
  }

  /** The column's value in the only row. */
  public double number(String column) {
    assertThat(rows).hasSize(1);
    return numbers(column)[0];
  }

  public static void assertClose(double[] actual, double[] expected, double relative) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.length; i++) {
      if (Double.compare(actual[i], expected[i]) == 0) continue;
      assertThat(actual[i])
          .as("index %d", i)
          .isCloseTo(expected[i], within(relative * Math.abs(expected[i]) + 1e-300));
    }
  }

  /** A choice by its name on the command line. */
  public static <E extends Enum<E>> E choice(Class<E> type, String name) {
    return Enum.valueOf(type, name.toUpperCase(Locale.ROOT).replace('-', '_'));
  }
}
