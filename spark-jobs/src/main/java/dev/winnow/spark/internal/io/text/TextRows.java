package dev.winnow.spark.internal.io.text;

import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.io.Delimiter;
import dev.winnow.spark.internal.table.CellText;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.TextSink;
import dev.winnow.spark.internal.table.Thousands;
import dev.winnow.spark.internal.table.TotalLabels;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.commons.io.function.IOSupplier;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A cursor over one split of a text file. Cells are parsed only when they are asked for. */
final class TextRows implements Rows, AutoCloseable {
  /**
   * UTF-8 from the start of the split, and the last offset in it at which one of the split's lines
   * may start.
   */
  record Source(InputStream in, LongSupplier limit) {}

  private final TextLayout layout;
  private final String[] names;
  private final int width;
  private final Numbers.DecimalMark decimal;
  private final Numbers.DecimalMark thousands;
  private final boolean first;
  private final boolean knownPlain;
  private final int[] probes;
  private final CRC32C checksum = new CRC32C();

  /** Called at the first row, so that problems in opening are reported like a row's. */
  private final IOSupplier<Source> opener;

  private final Set<String> preamble;
  private final Set<String> headerNames;
  private Source source = new Source(InputStream.nullInputStream(), () -> 0);
  private Records records;
  private boolean started;
  private boolean ended;
  private boolean plain = true;
  private boolean undivided;
  private long repeats;

  /**
   * {@code knownPlain} says that an earlier pass found this split {@link #isPlain plain}, so lines
   * need not be looked into.
   */
  TextRows(
      TextLayout layout,
      List<String> names,
      boolean first,
      boolean knownPlain,
      IOSupplier<Source> opener) {
    this.knownPlain = knownPlain;
    probes = layout.probes().stream().mapToInt(c -> c).toArray();
    this.layout = layout;
    this.names = names.toArray(String[]::new);
    this.first = first;
    this.opener = opener;
    width = layout.width();
    decimal = layout.marks().decimal();
    thousands = layout.marks().thousands();
    preamble = new HashSet<>(layout.preamble());
    headerNames =
        layout.header().stream()
            .map(Columns::fold)
            .filter(name -> !Sniffer.isValue(name))
            .collect(Collectors.toSet());
    records = new Records(new Lines(source.in), layout.dialect());
    records.line = 1;
  }

  private void start() throws IOException {
    started = true;
    source = opener.get();
    records = new Records(new Lines(source.in), layout.dialect());
    records.line = 1;
    Lines lines = records.lines;
    if (first) {
      while (lines.count < layout.headLines()) {
        if (pastLimit()) throw RowProblem.unsplittable();
        if (!lines.next()) return;
      }
    } else {
      // The split before this one reads the line that is under way.
      lines.next();
      lines.count = 0;
    }
  }

  private boolean pastLimit() {
    return records.lines.offset() > source.limit.getAsLong();
  }

  @Override
  public boolean next() throws IOException {
    if (!started) start();
    while (!pastLimit() && records.nextLine()) {
      undivided = knownPlain;
      if (knownPlain) return true;
      records.divide();
      if (records.lines.count > records.line) checkBrokenRecord();
      plain &= records.verbatim && records.size == width && records.recoded == 0;
      if ((isOrdinary() && !mayBeComment()) || isRow()) return true;
      plain = false;
    }
    ended = true;
    return false;
  }

  private void checkBrokenRecord() {
    // The next split would start inside this record.
    if (pastLimit()) throw RowProblem.unsplittable();
    Delimiter delimiter = layout.dialect().delimiter();
    if (delimiter == Delimiter.COMMA || delimiter == Delimiter.SEMICOLON) return;
    String separator =
        delimiter == Delimiter.SPACES
            ? "[ \t]+"
            : Pattern.quote(String.valueOf((char) delimiter.symbol));
    Stream<String> lines = records.lines.text().lines();
    if (lines.allMatch(line -> line.isBlank() || line.split(separator, -1).length >= width)
        && width > 1) {
      long joined = records.lines.count - records.line + 1;
      throw new RowProblem(
          "a quote here joins "
              + joined
              + " lines that each look like a row. "
              + Records.QUOTE_REMEDY);
    }
  }

  /** The quick test that nearly every row passes. */
  private boolean isOrdinary() {
    if (records.size != width) return false;
    for (int probe : probes) {
      if (records.starts[probe] == records.ends[probe]) continue;
      byte lead = records.bytes[records.starts[probe]];
      if ((Numbers.isDigit(lead) || lead == '-')
          && Numbers.isDigit(records.bytes[records.ends[probe] - 1])) return true;
    }
    return false;
  }

  /**
   * A line that starts with ## and looks like a row is one, as the pieces of words in language
   * models are.
   */
  private boolean mayBeComment() {
    return records.lines.startsWith("#") && !records.lines.startsWith("##");
  }

  private boolean isRow() {
    if (records.isEmpty()) return false;
    List<String> cells = records.cells();
    if (records.lines.isRemark() || preamble.contains(records.lines.text().strip())) return false;
    if (isHeader(cells)) {
      if (!folded(cells).equals(folded(layout.header()))) {
        throw new RowProblem(
            "a second header differs from the first, so the columns below it may have moved. Give"
                + " the joined files separately, with the same columns.");
      }
      repeats++;
      return false;
    }
    if (layout.trailing()) {
      while (records.size > width && records.isEmpty(records.size - 1)) records.size--;
    }
    if (isComment(cells)) return false;
    if (records.size == width) return true;
    if (layout.trailing() && records.size > width) {
      throw new RowProblem(
          "this line has a cell beyond the last named column. Give that column a name in the"
              + " header, or remove the cell.");
    }
    String fields = Wording.count(records.size, "field");
    throw new RowProblem(
        Wording.format(
            "this line has %s, but the table has %s. Correct or remove the line; if the delimiter"
                + " is not %s, name it with --delimiter.",
            fields, Wording.count(width, "column"), layout.dialect().delimiter()));
  }

  /**
   * A row may start with # too, as an id such as #12 or #N/A does. It then has the table's width,
   * and numbers where the others do.
   */
  private boolean isComment(List<String> cells) {
    String text = records.lines.text();
    if (!text.startsWith("#") || Numbers.isMissing(cells.get(0))) return false;
    if (records.size != width) return !text.matches("(?s)#\\d.*");
    List<String> probed = Arrays.stream(probes).mapToObj(cells::get).toList();
    boolean spaced = text.startsWith("# ");
    boolean numbers = probed.stream().anyMatch(Numbers::isNumber);
    return probed.stream().allMatch(Sniffer::isValue)
        ? spaced && !numbers
        : spaced || (!numbers && !text.matches("(?s)#\\d.*"));
  }

  /** Whether the cells hold most of the header's names, and no value beside them. */
  private boolean isHeader(List<String> cells) {
    if (headerNames.isEmpty()) return false;
    long named = cells.stream().map(Columns::fold).distinct().filter(headerNames::contains).count();
    if (2 * named <= headerNames.size()) return false;
    return cells.stream()
        .filter(cell -> !headerNames.contains(Columns.fold(cell)))
        .noneMatch(cell -> !layout.header().contains(cell) && Sniffer.isValue(cell));
  }

  private static List<String> folded(List<String> cells) {
    return cells.stream().map(Columns::fold).toList();
  }

  /** Finds the cells of a line that was taken on trust. */
  private void divide() {
    if (!undivided) return;
    undivided = false;
    try {
      records.divide();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (records.size != width) throw RowBlock.changed();
  }

  /** A checksum of the whole line, which is quicker than finding its cells. */
  @Override
  public long fingerprint(int[] columns) {
    Lines lines = records.lines;
    checksum.reset();
    checksum.update(lines.bytes, lines.start, lines.end - lines.start);
    return checksum.getValue();
  }

  @Override
  public String likelyCause() {
    boolean total = !undivided && records.size > 0 && TotalLabels.isOne(records.text(0));
    return total
        ? " The row is called "
            + RowProblem.show(records.text(0))
            + ": if it holds totals, remove it."
        : "";
  }

  @Override
  public boolean isPlain() {
    return plain;
  }

  @Override
  public long position() {
    return ended ? records.lines.count : records.line;
  }

  @Override
  public double number(int column) {
    divide();
    int from = records.starts[column];
    int to = records.ends[column];
    if (thousands == Numbers.DecimalMark.AUTO)
      return Numbers.parse(records.bytes, from, to, decimal, names[column]);
    return Numbers.parse(
        Thousands.remove(Numbers.plain(records.text(column)), thousands), decimal, names[column]);
  }

  @Override
  public String text(int column) {
    divide();
    return records.text(column);
  }

  @Override
  public byte initial(int column) {
    divide();
    return records.starts[column] == records.ends[column]
        ? 0
        : records.bytes[records.starts[column]];
  }

  @Override
  public long hash(int column) {
    divide();
    return CellText.hash(records.bytes, records.starts[column], records.ends[column]);
  }

  @Override
  public @Nullable Object cell(int column) {
    divide();
    int length = records.ends[column] - records.starts[column];
    return length == 0 ? null : UTF8String.fromBytes(records.bytes, records.starts[column], length);
  }

  @Override
  public InternalRow row() {
    Object[] cells = new Object[width];
    for (int c = 0; c < width; c++) cells[c] = cell(c);
    return new GenericInternalRow(cells);
  }

  @Override
  public void write(TextSink sink) throws IOException {
    boolean verbatim = sink.takesVerbatim(layout.dialect().delimiter().symbol);
    if (verbatim && undivided) {
      sink.verbatim(records.lines.bytes, records.lines.start, records.lines.end);
      return;
    }
    divide();
    if (verbatim && records.verbatim) {
      sink.verbatim(records.bytes, records.starts[0], records.ends[width - 1]);
    } else {
      for (int c = 0; c < width; c++) sink.cell(records.bytes, records.starts[c], records.ends[c]);
    }
  }

  @Override
  public Map<String, Long> oddities() {
    Map<String, Long> found = new HashMap<>();
    if (repeats > 0) found.put("a repeat of the header, dropped.", repeats);
    if (records.recoded > 0)
      found.put(
          "not UTF-8, so read as Windows-1252. If names look wrong, pass --encoding.",
          records.recoded);
    return found;
  }

  @Override
  public void close() throws IOException {
    source.in.close();
  }
}
