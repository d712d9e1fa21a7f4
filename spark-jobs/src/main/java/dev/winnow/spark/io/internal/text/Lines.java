package dev.winnow.spark.io.internal.text;

import dev.winnow.spark.io.internal.RowProblem;
import java.io.IOException;
import java.io.InputStream;

/** Finds the lines of a stream, which may end in LF, CRLF or CR. */
final class Lines {
  static final int MAX_BYTES = 16 << 20;

  private static final long LF = Swar.repeat('\n');
  private static final long CR = Swar.repeat('\r');

  byte[] bytes = new byte[1 << 16];
  int start;
  int end;

  /** Whether the line is all ASCII. */
  boolean ascii;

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
    return extend();
  }

  /** Makes the next line part of the current one, with the line break between them. */
  boolean extend() throws IOException {
    if (next == filled && !fill()) return false;
    long seen = 0;
    while (true) {
      int at = next;
      for (; at + 8 <= filled; at += 8) {
        long word = Swar.word(bytes, at);
        if ((Swar.matches(word, LF) | Swar.matches(word, CR) | Swar.matches(word, 0)) != 0) break;
        seen |= word;
      }
      for (; at < filled && bytes[at] != '\n' && bytes[at] != '\r'; at++) {
        if (bytes[at] == 0)
          throw new RowProblem(
              "this is not text, or it is damaged: it holds a zero byte. Winnow reads delimited"
                  + " text (plain, gzip, bgzip or zstd), Parquet, Arrow and .xlsx.");
        seen |= bytes[at];
      }
      next = at;
      if (next - start > MAX_BYTES)
        throw new RowProblem(
            "a line is longer than the limit of 16 MiB. Check that the file is a table, or use"
                + " Parquet.");
      if (next < filled || !fill()) break;
    }
    int length = next - start;
    if (next < filled && bytes[next++] == '\r' && (next < filled || fill()) && bytes[next] == '\n')
      next++;
    end = start + length;
    ascii &= (seen & Swar.HIGH_BITS) == 0;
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
    if (!exhausted) filled += read;
    return !exhausted;
  }

  boolean startsWith(String prefix) {
    for (int i = 0; i < prefix.length(); i++) {
      if (start + i >= end || bytes[start + i] != (byte) prefix.charAt(i)) return false;
    }
    return true;
  }

  /** Drops a byte-order mark, which joined files have in the middle too. */
  void dropMark() {
    while (!ascii && startsWith("\u00ef\u00bb\u00bf")) start += 3;
  }
}
