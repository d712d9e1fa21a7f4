package dev.winnow.spark.internal.io.text;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.io.Delimiter;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.io.text.Head.Line;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Decides a text file's delimiter, header and decimal mark from its head. */
final class Sniffer {
  private static final int MAX_PROBES = 8;

  private final String file;
  private final ReadOptions options;
  private final Head head;
  private final Dialect dialect;
  private final List<Line> lines;
  private final int usualWidth;

  /** The names of a known program's columns, where the file is of one that writes no header. */
  private final Optional<List<String>> knownNames;

  private final boolean headerless;
  private final List<String> warnings = new ArrayList<>();

  private Sniffer(String file, ReadOptions options, Head head, Delimiter delimiter)
      throws IOException {
    this.file = file;
    this.options = options;
    this.head = head;
    dialect = new Dialect(delimiter, !options.noQuotes);
    lines = head.divide(dialect);
    Map<Integer, Integer> counts = new HashMap<>();
    int usual = 0;
    for (Line line : lines) {
      if (line.isComment() && usual > 0) continue;
      // Of widths that are equally common the later wins, since titles come first.
      if (counts.merge(line.width(), line.isComment() ? 0 : 1, Integer::sum)
          >= counts.getOrDefault(usual, 0)) usual = line.width();
    }
    usualWidth = usual;
    List<Line> rows = lines.stream().dropWhile(Sniffer::isAside).toList();
    boolean open = !options.noHeader && options.skip == null;
    knownNames =
        open && options.expected == InputKind.P_VALUES
            ? Producer.namesOf(rows.stream().map(Line::cells).toList())
            : Optional.empty();
    boolean commentIsHeader =
        lines.stream()
            .takeWhile(Sniffer::isAside)
            .anyMatch(line -> line.width() == usualWidth && !line.cells().get(0).equals("#"));
    headerless =
        options.noHeader
            || knownNames.isPresent()
            || (open
                && options.expected.isMatrix()
                && !commentIsHeader
                && Headerless.isMatrix(rows));
  }

  /** Whether a line above rows without a header is a comment, or for a genome browser. */
  private static boolean isAside(Line line) {
    return line.isComment() || line.text().matches("(track \\w+=|browser \\w+ ).*");
  }

  /** A sheet is comma-separated, and has no column that is empty throughout at its right. */
  static TextLayout layout(String file, InputStream in, ReadOptions options, boolean sheet)
      throws IOException {
    Delimiter known = sheet ? Delimiter.COMMA : options.delimiter;
    Head head = new Head(in, Objects.requireNonNullElse(options.skip, 0));
    Sniffer best = null;
    RowProblem problem = null;
    for (Delimiter delimiter : known == null ? Delimiter.values() : new Delimiter[] {known}) {
      try {
        Sniffer candidate = new Sniffer(file, options, head, delimiter);
        if (best == null || candidate.fit() > best.fit()) best = candidate;
      } catch (RowProblem e) {
        if (problem == null) problem = e;
      }
    }
    if (problem != null && (best == null || best.usualWidth < 2)) throw problem;
    Checks.require(
        !requireNonNull(best).lines.isEmpty(),
        file + " holds no table. Check the job that wrote it, or leave it out.");
    return best.layout(sheet);
  }

  /** How well the delimiter explains the head, from 0 to 1.5. */
  private double fit() {
    if (usualWidth < 2) return 0;
    int first = Math.max(0, headerIndex());
    List<Line> table = lines.subList(first, lines.size());
    double even = table.stream().filter(line -> line.width() == usualWidth).count();
    int headerWidth = table.get(0).width();
    // One column of numbers with decimal commas.
    if (headerWidth == 1
        && usualWidth == 2
        && table.stream().skip(1).map(Line::text).allMatch(Sniffer::isValue)) return 0;
    // A header that is one field off may have a reason, but a delimiter that needs none is
    // likelier.
    boolean oneOff = Math.abs(headerWidth - usualWidth) == 1 && headerWidth > 1;
    double agreement = headerWidth == usualWidth ? 1 : oneOff ? 0.7 : 0.4;
    // A delimiter that lies inside some column's cells leaves no cell a number.
    if (table.stream().noneMatch(this::isData)) agreement /= 2;
    double coverage =
        Math.min(1, (double) lines.get(lines.size() - 1).last() / head.lastFilledLine);
    // Tabs are rarely text, and blanks often are.
    double preference =
        switch (dialect.delimiter()) {
          case TAB -> 1.5;
          case SEMICOLON, COMMA -> 1.15;
          case PIPE, SPACES, SPACE -> 1;
        };
    double regularity =
        (even + (headerWidth == usualWidth ? 0 : 1)) / (table.size() + 0.25 * first);
    return regularity * agreement * (0.75 + 0.25 * coverage) * preference;
  }

  /** Whether a cell could stand in a column of numbers. */
  static boolean isValue(String cell) {
    return Numbers.isNumber(cell) || Numbers.isMissing(cell);
  }

  private boolean isData(Line line) {
    return !line.isComment()
        && line.width() >= usualWidth - 1
        && 2 * line.filled() > usualWidth
        && line.cells().stream().anyMatch(cell -> !cell.isEmpty() && isValue(cell));
  }

  /** The place of the header among the lines; −1 if the table starts with data. */
  private int headerIndex() {
    if (headerless) return -1;
    if (options.skip != null
        || (options.expected.isMatrix()
            && Headerless.countsUp(lines.get(0).cells())
            && !lines.get(lines.size() - 1).cells().stream()
                .allMatch(cell -> cell.matches("\\d+")))) return 0;
    if (options.expected == InputKind.LABELS)
      return IntStream.range(0, lines.size())
          .filter(
              i ->
                  lines.get(i).filled() >= usualWidth - 1
                      && !lines.get(i).text().matches("#[# ].*"))
          .findFirst()
          .orElse(0);
    int best = -1;
    for (int i = 0; i < lines.size(); i++) {
      // Numbers may be names too, as in a matrix; then the header shows itself by its text over
      // numbers.
      if (isData(lines.get(i)))
        return (best < 0 || !fits(lines.get(best))) && namesNumbers(i) ? i : best;
      if (best < 0
          || rank(lines.get(i)) > rank(lines.get(best))
          || (rank(lines.get(i)) == rank(lines.get(best)) && lines.get(best).isComment())) best = i;
    }
    return best;
  }

  private boolean fits(Line line) {
    return Math.abs(line.width() - usualWidth) <= 1 && 2 * line.filled() > usualWidth;
  }

  /** Prefers a line as wide as the rows, then one that names a p-value, then the fullest. */
  private long rank(Line line) {
    return (fits(line) ? 1L << 40 : 0)
        + (line.cells().stream().anyMatch(ColumnNames::isPValue) ? 1L << 30 : 0)
        + Math.min(usualWidth, line.filled());
  }

  private boolean namesNumbers(int index) {
    Line line = lines.get(index);
    List<Line> below = lines.subList(index + 1, lines.size());
    if (below.isEmpty()) return false;
    if (line.width() == usualWidth - 1 || line.cells().get(0).isEmpty()) {
      if (below.stream()
          .noneMatch(row -> row.width() != usualWidth || row.cells().get(0).isEmpty())) return true;
    }
    return IntStream.range(0, line.width())
        .anyMatch(c -> !isValue(line.cells().get(c)) && holdsNumbers(below, c));
  }

  private static boolean holdsNumbers(List<Line> rows, int column) {
    int present = 0;
    int numbers = 0;
    for (Line row : rows) {
      if (column >= row.width() || Numbers.isMissing(row.cells().get(column))) continue;
      present++;
      if (Numbers.isNumber(row.cells().get(column))) numbers++;
    }
    return present > 0 && numbers >= 0.75 * present;
  }

  private TextLayout layout(boolean sheet) {
    int at = headerIndex();
    if (at < 0 && !headerless) throw Headerless.ask(file, lines, options.expected);
    List<String> preamble = new ArrayList<>(head.preamble);
    int firstRow = at + 1;
    while (headerless && firstRow < lines.size() - 1 && isAside(lines.get(firstRow))) firstRow++;
    lines.subList(0, headerless ? firstRow : at).forEach(line -> preamble.add(line.text()));
    List<String> header = at < 0 ? List.of() : lines.get(at).cells();
    List<Line> rows =
        lines.subList(firstRow, lines.size()).stream()
            .filter(
                row ->
                    !row.text().startsWith("# ")
                        && !row.cells().equals(header)
                        && !preamble.contains(row.text()))
            .toList();

    List<String> names =
        new ArrayList<>(
            at < 0
                ? knownNames.orElse(Collections.nCopies(lines.get(firstRow).width(), ""))
                : header);
    boolean trailing = false;
    if (at >= 0 && !sheet) {
      while (names.size() > 1
          && names.get(names.size() - 1).isEmpty()
          && isEmptyFrom(rows, names.size() - 1)) {
        names.remove(names.size() - 1);
        trailing = true;
      }
      if (rows.stream().anyMatch(row -> row.width() > names.size())
          && isEmptyFrom(rows, names.size())) {
        trailing = true;
      } else if (!rows.isEmpty()
          && rows.get(0).width() == header.size() + 1
          && usualWidth == header.size() + 1
          && !trailing) {
        requireRowNames(rows, header);
        warnOfSplitNumbers(rows);
        names.add(0, "");
      }
    }
    List<Integer> probes = new ArrayList<>();
    for (int c = 0; c < names.size() && probes.size() < MAX_PROBES; c++) {
      if (holdsNumbers(rows, c) && !Numbers.isNumber(names.get(c))) probes.add(c);
    }
    long headLines = at < 0 ? lines.get(firstRow).first() - 1 : lines.get(at).last();
    NumberMarks marks = NumberMarks.of(rows, dialect.delimiter(), options);
    int doubtful = marks.doubtful(rows, names.size(), dialect.delimiter());
    if (doubtful >= 0)
      warnings.add(
          Wording.format(
              "In the column %s of %s a point is read as the decimal mark. If it marks thousands,"
                  + " pass --thousands point.",
              names.get(doubtful).isEmpty() ? doubtful + 1 : RowProblem.show(names.get(doubtful)),
              file));
    return new TextLayout(
        dialect, marks, headLines, header, names, trailing, probes, preamble, warnings);
  }

  /**
   * Row names are unique, so an extra field that repeats has another cause, and columns may have
   * shifted.
   */
  private void requireRowNames(List<Line> rows, List<String> header) {
    long names = rows.stream().map(row -> row.cells().get(0)).distinct().count();
    if (names == rows.stream().map(Line::text).distinct().count()) return;
    throw Checks.invalid(
        "%s line %s: the rows have %s fields and the header has %s, but the first field is not a"
            + " unique row name. Give every column a name, and quote cells that hold the"
            + " delimiter.",
        file, rows.get(0).first(), header.size() + 1, header.size());
  }

  /** A comma inside a number that is not quoted also gives each row one more field. */
  private void warnOfSplitNumbers(List<Line> rows) {
    if (dialect.delimiter() != Delimiter.COMMA || rows.get(0).text().startsWith("\"")) return;
    for (int c = 1; c < usualWidth; c++) {
      int second = c;
      List<String> joined =
          rows.stream()
              .filter(row -> row.width() == usualWidth)
              .map(row -> row.cells().get(second - 1) + "," + row.cells().get(second))
              .toList();
      if (joined.stream().allMatch(cell -> cell.matches("-?[1-9]\\d{0,2},\\d{3}(\\.\\d+)?"))
          || (joined.stream().allMatch(cell -> cell.matches("-?\\d+,\\d+([eE]-?\\d+)?"))
              && joined.stream().anyMatch(cell -> cell.matches(".*,0\\d.*")))) {
        warnings.add(
            Wording.format(
                "The rows of %s have one field more than the header, so the first is read as their"
                    + " name. If %s is one number, the columns have shifted: put such numbers in"
                    + " quotes.",
                file, joined.get(0)));
        return;
      }
    }
  }

  private static boolean isEmptyFrom(List<Line> rows, int column) {
    return rows.stream()
        .allMatch(row -> row.cells().stream().skip(column).allMatch(String::isEmpty));
  }
}
