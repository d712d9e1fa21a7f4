package dev.winnow.spark.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.spark.internal.table.RowProblem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Finds the lines of a stream, which may end in LF, CRLF or CR.
 *
 * <p>Each piece that is read is also viewed as a String, whose searches the JVM does with vector
 * instructions.
 */
final class Lines {
  private static final int MAX_BYTES = 16 << 20;
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  /** What decoding as ASCII makes of any other byte. */
  private static final char NOT_ASCII = '\ufffd';

  byte[] bytes = new byte[1 << 16];
  int start;
  int end;

  /** Whether the line is all ASCII, and whether it holds a double quote. */
  boolean ascii;

  boolean quoted;

  /** The number of lines found so far. */
  long count;

  private final InputStream in;
  private final Finder feeds = new Finder('\n');
  private final Finder returns = new Finder('\r');
  private final Finder zeros = new Finder('\0');
  private final Finder quotes = new Finder('"');
  private final Finder others = new Finder(NOT_ASCII);

  /** The bytes from the last read, which end at {@link #filled}. */
  private String view = "";

  private int next;
  private int filled;
  private long dropped;
  private boolean exhausted;

  /** Remembers where a character comes next in the view. */
  private final class Finder {
    private final char symbol;
    private int found = -1;

    Finder(char symbol) {
      this.symbol = symbol;
    }

    /** The character's first place from {@link #next} on; {@link #filled} if there is none. */
    int find() {
      if (found < next) {
        int base = filled - view.length();
        int at = view.indexOf(symbol, next - base);
        found = at < 0 ? filled : base + at;
      }
      return found;
    }
  }

  Lines(InputStream in) {
    this.in = in;
  }

  /** The place in the stream where the next line starts. */
  long offset() {
    return dropped + next;
  }

  boolean next() throws IOException {
    start = next;
    ascii = true;
    quoted = false;
    return extend();
  }

  /** Makes the next line part of the current one, with the line break between them. */
  boolean extend() throws IOException {
    if (next == filled && !fill()) return false;
    do {
      int stop = Math.min(feeds.find(), returns.find());
      if (zeros.find() < stop)
        throw new RowProblem(
            "this is not text, or it is damaged: it holds a zero byte. Winnow reads delimited text"
                + " (plain, gzip, bgzip or zstd), Parquet, Arrow and .xlsx.");
      ascii &= others.find() >= stop;
      quoted |= quotes.find() < stop;
      next = stop;
      if (next - start > MAX_BYTES)
        throw new RowProblem(
            "a line is longer than the limit of 16 MiB. Check that the file is a table, or use"
                + " Parquet.");
    } while (next == filled && fill());
    int length = next - start;
    if (next < filled && bytes[next++] == '\r' && (next < filled || fill()) && bytes[next] == '\n')
      next++;
    end = start + length;
    count++;
    return true;
  }

  /** Reads more, keeping the current line. */
  private boolean fill() throws IOException {
    if (exhausted) return false;
    if (filled == bytes.length) {
      byte[] target = start < bytes.length / 2 ? new byte[2 * bytes.length] : bytes;
      System.arraycopy(bytes, start, target, 0, filled - start);
      bytes = target;
      dropped += start;
      filled -= start;
      next -= start;
      end -= start;
      start = 0;
    }
    int read = 0;
    while (read == 0) read = in.read(bytes, filled, bytes.length - filled);
    exhausted = read < 0;
    if (exhausted) return false;
    view = new String(bytes, filled, read, StandardCharsets.US_ASCII);
    filled += read;
    for (Finder finder : List.of(feeds, returns, zeros, quotes, others)) finder.found = -1;
    return true;
  }

  boolean startsWith(String prefix) {
    for (int i = 0; i < prefix.length(); i++) {
      if (start + i >= end || bytes[start + i] != (byte) prefix.charAt(i)) return false;
    }
    return true;
  }

  /**
   * Whether the line is a remark wherever it stands, as those of VCF and the annotations of Perseus
   * are.
   */
  boolean isRemark() {
    return startsWith("##") || startsWith("#!{");
  }

  /** Drops a byte-order mark, which joined files have in the middle too. */
  void dropMark() {
    while (!ascii && startsWith("\u00ef\u00bb\u00bf")) start += 3;
  }

  String text() {
    return new String(bytes, start, end - start, UTF_8);
  }

  /** The line read as Windows-1252, for one that is not valid UTF-8. */
  String windowsText() {
    return new String(bytes, start, end - start, WINDOWS);
  }
}
