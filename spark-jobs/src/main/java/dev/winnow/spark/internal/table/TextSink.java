package dev.winnow.spark.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;

/** Writes rows of delimited UTF-8 text, quoting only where a reader needs it. Not thread-safe. */
public final class TextSink {
  private final OutputStream out;
  private final byte delimiter;
  private final boolean excelSafe;
  private final byte[] buffer = new byte[1 << 17];
  private int size;
  private boolean inRow;

  public TextSink(OutputStream out, char delimiter, boolean excelSafe) {
    this.out = out;
    this.delimiter = (byte) delimiter;
    this.excelSafe = excelSafe;
  }

  /** Whether unquoted cells joined by this delimiter may be written as they stand. */
  public boolean takesVerbatim(byte separator) {
    return separator == delimiter && !excelSafe;
  }

  public void verbatim(byte[] bytes, int from, int to) throws IOException {
    separate();
    put(bytes, from, to);
  }

  /** A cell of ASCII that needs no care, such as a number. */
  @SuppressWarnings("deprecation") // No other call copies a String's bytes straight into a buffer.
  public void plain(String text) throws IOException {
    separate();
    if (size + text.length() > buffer.length) flush();
    text.getBytes(0, text.length(), buffer, size);
    size += text.length();
  }

  /** A cell with the text of {@link Numbers#format}. */
  void number(double value) throws IOException {
    if (!Fractions.covers(value)) {
      plain(Numbers.format(value));
      return;
    }
    separate();
    if (size + Fractions.ROOM > buffer.length) flush();
    size = Fractions.write(value, buffer, size);
  }

  public void cell(String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    cell(bytes, 0, bytes.length);
  }

  public void cell(byte[] bytes, int from, int to) throws IOException {
    separate();
    int first = from;
    while (first < to && bytes[first] == ' ') first++;
    // Inside a cell of a TSV file a quote is an ordinary character.
    boolean quoted = first < to && bytes[first] == '"';
    for (int i = first; i < to && !quoted; i++) {
      byte b = bytes[i];
      quoted = b == delimiter || b == '\n' || b == '\r' || (b == '"' && delimiter == ',');
    }
    if (quoted) put('"');
    if (excelSafe
        && first < to
        && "=+-@\t\r\n".indexOf(bytes[first]) >= 0
        && !Numbers.isNumber(new String(bytes, from, to - from, UTF_8))) put('\'');
    if (!quoted) {
      put(bytes, from, to);
      return;
    }
    for (int i = from; i < to; i++) {
      if (bytes[i] == '"') put('"');
      put(bytes[i]);
    }
    put('"');
  }

  public void endRow() throws IOException {
    put('\n');
    inRow = false;
  }

  public void flush() throws IOException {
    out.write(buffer, 0, size);
    size = 0;
  }

  private void separate() throws IOException {
    if (inRow) put(delimiter);
    inRow = true;
  }

  private void put(int b) throws IOException {
    if (size == buffer.length) flush();
    buffer[size++] = (byte) b;
  }

  private void put(byte[] bytes, int from, int to) throws IOException {
    if (size + to - from > buffer.length) flush();
    if (to - from > buffer.length) {
      out.write(bytes, from, to - from);
    } else {
      System.arraycopy(bytes, from, buffer, size, to - from);
      size += to - from;
    }
  }
}
