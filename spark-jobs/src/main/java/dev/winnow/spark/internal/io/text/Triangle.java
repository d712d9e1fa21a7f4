package dev.winnow.spark.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one triangle of a matrix, whose lines grow or shrink by a cell each, into the text of a
 * square one. That happens on the driver.
 */
final class Triangle {
  private static final long MAX_CHARACTERS = 64 << 20;
  private static final Pattern BETWEEN = Pattern.compile("\"?[,;\\s]+\"?|^\"|\"$");

  /** Ends the reading of a file that is no triangle. */
  private static final class Irregular extends RuntimeException {
    Irregular() {
      super(null, null, false, false);
    }
  }

  /** Each line's cells, joined by commas. */
  private final List<String> lines = new ArrayList<>();

  private List<String> header = List.of();
  private final IntArrayList widths = new IntArrayList();
  private long characters;

  private Triangle() {}

  /** Comma-separated text with names and NA; null if the file is no triangle. */
  static byte @Nullable [] asSquare(InputFile file, Configuration hadoop) throws IOException {
    Triangle triangle = new Triangle();
    try (FSDataInputStream raw = file.open(hadoop)) {
      TextFile.eachLine(raw, file.length(), triangle::add);
    } catch (Irregular | RowProblem other) {
      return null;
    }
    return triangle.square(file.name());
  }

  private static List<String> cells(String line) {
    return Stream.of(BETWEEN.split(line)).filter(cell -> !cell.isEmpty()).toList();
  }

  private void add(String line) {
    List<String> cells = cells(line);
    if (cells.isEmpty() || line.startsWith("#")) return;
    characters += line.length();
    boolean values = cells.stream().skip(1).allMatch(Sniffer::isValue);
    if (lines.isEmpty()
        && header.isEmpty()
        && cells.size() > 2
        && (!values || Headerless.countsUp(cells))) {
      header = cells;
      return;
    }
    int size = widths.size();
    int step = size == 0 ? 1 : cells.size() - widths.getInt(size - 1);
    if (!values
        || characters > MAX_CHARACTERS
        || Math.abs(step) != 1
        || (size > 1 && step != widths.getInt(1) - widths.getInt(0))) throw new Irregular();
    widths.add(cells.size());
    lines.add(String.join(",", cells));
  }

  private byte @Nullable [] square(String file) {
    int rows = lines.size();
    if (rows < 3) return null;
    boolean lower = widths.getInt(1) > widths.getInt(0);
    List<String> firsts =
        lines.stream().map(line -> StringUtils.substringBefore(line, ",")).toList();
    boolean named =
        firsts.stream().noneMatch(Sniffer::isValue)
            || Collections.indexOfSubList(header, firsts) >= 0;
    int shortest = widths.getInt(lower ? 0 : rows - 1) - (named ? 1 : 0);
    if (shortest > 1 || (!named && !firsts.stream().allMatch(Sniffer::isValue))) return null;
    // A row without the diagonal that has no name either is absent.
    boolean lacksRow = !named && header.size() == rows + 1;
    Checks.require(
        shortest == 0
            || (!named && !header.isEmpty())
            || (named
                && header.size() >= rows
                && header.subList(header.size() - rows, header.size()).equals(firsts))
            || hasEvenEdge(lower, named),
        "%s seems to be one triangle of a matrix, but does not show whether that has the diagonal."
            + " Write the square matrix, with NA in its blank cells.",
        file);
    int nodes = lacksRow ? rows + 1 : rows;
    if (!header.isEmpty() && header.size() != nodes && !(named && header.size() == nodes + 1))
      return null;
    List<String> numbers = IntStream.rangeClosed(1, nodes).mapToObj(String::valueOf).toList();
    List<String> titles =
        header.isEmpty()
            ? (named ? firsts : numbers)
            : header.subList(header.size() - nodes, header.size());
    StringBuilder text = new StringBuilder(",").append(String.join(",", titles)).append('\n');
    for (int node = 0; node < nodes; node++) {
      int row = lacksRow && lower ? node - 1 : node;
      List<String> own =
          row < 0 || row == rows
              ? List.of()
              : cells(lines.get(row)).subList(named ? 1 : 0, widths.getInt(row));
      String blanks = ",NA".repeat(nodes - own.size());
      text.append(named ? firsts.get(row) : titles.get(node)).append(lower ? "" : blanks);
      own.forEach(cell -> text.append(',').append(cell));
      text.append(lower ? blanks : "").append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }

  /** Whether the cells along the long side are all the same, as those of a diagonal mostly are. */
  private boolean hasEvenEdge(boolean lower, boolean named) {
    return lines.stream()
            .map(Triangle::cells)
            .map(
                cells -> (float) Numbers.guess(cells.get(lower ? cells.size() - 1 : named ? 1 : 0)))
            .distinct()
            .count()
        == 1;
  }
}
