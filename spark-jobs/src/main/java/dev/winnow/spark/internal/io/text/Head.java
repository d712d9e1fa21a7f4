package dev.winnow.spark.internal.io.text;

import dev.winnow.spark.internal.table.RowProblem;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** The first lines of a text file, as each possible delimiter would divide them. */
final class Head {
  private static final int ROWS = 200;
  private static final int BYTES = 1 << 20;
  private static final int PREAMBLE_BYTES = 64 << 20;
  private static final int KEPT_PREAMBLE = 1000;

  /** A record that is not blank: its cells, and its first and last lines in the file. */
  record Line(List<String> cells, long first, long last, String text) {
    int width() {
      return cells.size();
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    boolean isComment() {
      return text.startsWith("#");
    }
  }

  /** The leading remarks, and the lines that the user skips. */
  final List<String> preamble = new ArrayList<>();

  long lastFilledLine;

  private final ByteArrayOutputStream text = new ByteArrayOutputStream();
  private long skipped;
  private int filledLines;

  Head(InputStream in, int skip) throws IOException {
    Lines lines = new Lines(in);
    while (filledLines < ROWS && (text.size() < BYTES || filledLines < 3) && lines.next()) {
      if (lines.offset() > PREAMBLE_BYTES)
        throw new RowProblem(
            "no table starts in the first 64 MiB. Remove what stands above the header.");
      lines.dropMark();
      String line = lines.text();
      boolean blank = line.chars().allMatch(c -> " \t,;|".indexOf(c) >= 0);
      if (text.size() == 0 && (blank || lines.count <= skip || lines.isRemark())) {
        skipped++;
        if (!blank && preamble.size() < KEPT_PREAMBLE) preamble.add(line.strip());
      } else {
        text.write(lines.bytes, lines.start, lines.end - lines.start);
        text.write('\n');
        if (blank) continue;
        filledLines++;
        lastFilledLine = lines.count;
      }
    }
  }

  /** The records as far as they can be read in this dialect. */
  List<Line> divide(Dialect dialect) throws IOException {
    Records records = new Records(new Lines(new ByteArrayInputStream(text.toByteArray())), dialect);
    List<Line> found = new ArrayList<>();
    try {
      while (records.next()) {
        Lines lines = records.lines;
        if (records.isEmpty() || lines.isRemark()) continue;

        String line = lines.text().strip();
        found.add(new Line(records.cells(), skipped + records.line, skipped + lines.count, line));
      }
    } catch (RowProblem problem) {
      // Further down, the reading proper will meet it and know its line.
      if (found.isEmpty()) throw problem;
    }
    return found;
  }
}
