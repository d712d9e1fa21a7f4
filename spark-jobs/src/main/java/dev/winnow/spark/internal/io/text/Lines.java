package dev.winnow.spark.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.spark.internal.table.RowProblem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;

/** Finds the lines of a stream, which may end in LF, CRLF or CR. */
final class Lines {
  private static final int MAX_BYTES = 16 << 20;
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  /** The room after what was read, for a line break that ends each search. */
  private static final int SPARE = Long.BYTES;

  byte[] bytes = new byte[1 << 16];
  int start;
  int end;

  /** Whether the line is all ASCII, and whether it holds a double quote. */
  boolean ascii;

  boolean quoted;

  /** The number of lines found so far. */
  long count;

  private final InputStream in;
  private int next;
  private int filled;
  private long dropped;
  private boolean exhausted;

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
      passOrdinary();
      if (bytes[next] != '\n') passText();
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

  /** Most lines hold nothing to note, and this passes them at twice the speed. */
  private void passOrdinary() {
    byte[] text = bytes;
    int at = next;
    long marks;
    while ((marks = Words.unusual(Words.at(text, at))) == 0) at += Long.BYTES;
    next = at + Long.numberOfTrailingZeros(marks) / Byte.SIZE;
  }

  /** Moves to the next line break, or to the end of what was read, and notes what lay between. */
  private void passText() {
    byte[] text = bytes;
    long high = 0;
    long quotes = 0;
    long zeros = 0;
    int at = next;
    long word = Words.at(text, at);
    long breaks;
    while ((breaks = Words.marks(word, '\n') | Words.marks(word, '\r')) == 0) {
      high |= word;
      quotes |= Words.marks(word, '"');
      zeros |= Words.marks(word, '\0');
      at += Long.BYTES;
      word = Words.at(text, at);
    }
    long before = (breaks - 1) & ~breaks;
    if ((zeros | (Words.marks(word, '\0') & before)) != 0)
      throw new RowProblem(
          "this is not text, or it is damaged: it holds a zero byte. Winnow reads delimited text"
              + " (plain, gzip, bgzip or zstd), Parquet, Arrow and .xlsx.");
    ascii &= ((high | (word & before)) & Words.HIGH_BITS) == 0;
    quoted |= (quotes | (Words.marks(word, '"') & before)) != 0;
    next = at + Long.numberOfTrailingZeros(breaks) / Byte.SIZE;
  }

  /** Reads more, keeping the current line. */
  private boolean fill() throws IOException {
    if (exhausted) return false;
    if (filled == bytes.length - SPARE) {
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
    while (read == 0) read = in.read(bytes, filled, bytes.length - SPARE - filled);
    exhausted = read < 0;
    if (exhausted) return false;
    filled += read;
    bytes[filled] = '\n';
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
