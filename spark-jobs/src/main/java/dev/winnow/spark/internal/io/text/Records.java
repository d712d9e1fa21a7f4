package dev.winnow.spark.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.spark.internal.io.Delimiter;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Divides lines of UTF-8 into cells. A line that is not valid UTF-8 is read as Windows-1252. */
final class Records {
  static final int MAX_CELLS = 250_000;
  static final String QUOTE_REMEDY =
      "If quotes are ordinary characters in this file, pass --no-quotes.";

  private static final int MAX_LINES = 1000;

  final Lines lines;
  byte[] bytes = new byte[0];
  int[] starts = new int[16];
  int[] ends = new int[16];
  int size;

  /** Whether the cells lie in {@link #bytes} with one delimiter between them and no quotes. */
  boolean verbatim;

  /** The line on which the record starts. */
  long line;

  long recoded;

  private final Dialect dialect;
  private final byte delimiter;
  private final boolean runs;
  private final BitSet escaped = new BitSet();

  Records(Lines lines, Dialect dialect) {
    this.lines = lines;
    this.dialect = dialect;
    delimiter = dialect.delimiter().symbol;
    runs = dialect.delimiter() == Delimiter.SPACES;
  }

  boolean next() throws IOException {
    if (!nextLine()) return false;
    divide();
    return true;
  }

  /** Moves on without finding the cells. */
  boolean nextLine() throws IOException {
    line = lines.count + 1;
    if (!lines.next()) return false;
    lines.dropMark();
    return true;
  }

  /** Finds the cells of the line, and of those that a quote joins to it. */
  void divide() throws IOException {
    boolean quotes = lines.quoted && dialect.quotes() && !lines.isRemark();
    while (!split(lines.bytes, lines.start, lines.end, quotes)) {
      if (lines.count - line >= MAX_LINES || !lines.extend()) throw openQuote();
    }
    if (!lines.ascii && !isUtf8()) {
      byte[] utf8 = lines.windowsText().getBytes(UTF_8);
      split(utf8, 0, utf8.length, quotes);
      recoded++;
    }
    if (!escaped.isEmpty()) unescape();
  }

  private static RowProblem openQuote() {
    return new RowProblem(
        "a quoted cell starts here and never ends. Close the quote. " + QUOTE_REMEDY);
  }

  private boolean isUtf8() {
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(lines.bytes, lines.start, lines.end - lines.start));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** False if a quoted cell is still open at the end. */
  private boolean split(byte[] text, int from, int to, boolean quotes) {
    bytes = text;
    verbatim = !runs && !lines.quoted;
    if (verbatim) {
      splitPlain(from, to);
      return true;
    }
    size = 0;
    escaped.clear();
    for (int at = from; ; at++) {
      int first = at;
      while (first < to && (runs ? isBlank(bytes[first]) : bytes[first] == ' ' && delimiter != ' '))
        first++;
      if (runs && first == to) return true;
      int end = quotes && first < to && bytes[first] == '"' ? quotedCell(first, to) : 0;
      if (end < 0) return false;
      if (end == 0) {
        end = first;
        while (end < to && !isDelimiter(bytes[end])) end++;
        add(runs ? first : at, end);
      }
      if (end == to) return true;
      at = end;
    }
  }

  /** The common case, eight bytes at a time. */
  private void splitPlain(int from, int to) {
    size = 0;
    byte[] text = bytes;
    int start = from;
    int at = from;
    // A bit for each delimiter among 64 bytes, gathered without a branch, since where they lie
    // cannot be predicted.
    for (; at < to && at + 64 <= text.length; at += 64) {
      long marks = 0;
      for (int word = 0, words = Math.min(8, (to - at + 7) >>> 3); word < words; word++)
        marks |= Words.gather(Words.marks(Words.at(text, at + 8 * word), delimiter)) << (8 * word);
      if (to - at < 64) marks &= (1L << (to - at)) - 1;
      for (; marks != 0; marks &= marks - 1) {
        int end = at + Long.numberOfTrailingZeros(marks);
        add(start, end);
        start = end + 1;
      }
    }
    for (; at < to; at++) {
      if (text[at] == delimiter) {
        add(start, at);
        start = at + 1;
      }
    }
    add(start, to);
  }

  /**
   * Adds a quoted cell and returns the place after it; 0 if the quote is part of the text; −1 if it
   * is still open.
   */
  private int quotedCell(int open, int to) {
    boolean doubled = false;
    boolean broken = false;
    for (int at = open + 1; at < to; at++) {
      broken |= bytes[at] == '\n' || bytes[at] == '\r';
      if (bytes[at] != '"') continue;
      if (at + 1 < to && bytes[at + 1] == '"') {
        doubled = true;
        at++;
        continue;
      }
      int end = at + 1;
      while (end < to && bytes[end] == ' ' && delimiter != ' ') end++;
      if (end < to && !isDelimiter(bytes[end])) {
        if (broken) throw openQuote();
        return 0;
      }
      if (doubled) escaped.set(size);
      add(open + 1, at);
      return end;
    }
    return -1;
  }

  private void unescape() {
    int shift = starts[0];
    bytes = Arrays.copyOfRange(bytes, shift, ends[size - 1]);
    for (int cell = 0; cell < size; cell++) {
      starts[cell] -= shift;
      ends[cell] -= shift;
      if (!escaped.get(cell)) continue;
      int kept = starts[cell];
      for (int at = kept; at < ends[cell]; at += bytes[kept - 1] == '"' ? 2 : 1)
        bytes[kept++] = bytes[at];
      ends[cell] = kept;
    }
    escaped.clear();
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t';
  }

  private boolean isDelimiter(byte b) {
    return runs ? isBlank(b) : b == delimiter;
  }

  private void add(int start, int end) {
    if (size == starts.length) grow();
    starts[size] = start;
    ends[size++] = end;
  }

  private void grow() {
    if (size == MAX_CELLS)
      throw new RowProblem(
          "a line has more than the limit of 250,000 columns. Keep only the columns that are"
              + " needed.");
    starts = Arrays.copyOf(starts, Math.min(MAX_CELLS, 2 * size));
    ends = Arrays.copyOf(ends, starts.length);
  }

  String text(int cell) {
    return new String(bytes, starts[cell], ends[cell] - starts[cell], UTF_8);
  }

  /** The cells without their padding. */
  List<String> cells() {
    return IntStream.range(0, size).mapToObj(cell -> Numbers.strip(text(cell))).toList();
  }

  boolean isEmpty(int cell) {
    for (int at = starts[cell]; at < ends[cell]; at++) {
      if (!isBlank(bytes[at])) return false;
    }
    return true;
  }

  /** Whether the record holds only blanks and delimiters. */
  boolean isEmpty() {
    for (int cell = 0; cell < size; cell++) {
      if (!isEmpty(cell)) return false;
    }
    return true;
  }
}
