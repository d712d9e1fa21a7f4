package dev.winnow.spark.internal.io.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.table.RowProblem;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** A file in NumPy's .npy format: a header, and then the cells as they lay in memory. */
record NpyFile(
    InputFile file,
    long offset,
    char kind,
    int size,
    boolean bigEndian,
    boolean byColumn,
    long rows,
    int columns,
    int stacked)
    implements StoredMatrix, Serializable {
  private static final int MAX_HEADER = 1 << 16;
  private static final int MAGIC = 6;
  private static final Pattern TYPE =
      Pattern.compile("'descr':\\s*'([<>|=]?)(f[48]|[iu][1248]|b1)'");
  private static final Pattern ORDER = Pattern.compile("'fortran_order':\\s*(True|False)");
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\(([\\dL, ]*)\\)");

  /** Reads the header, and checks it against the file's length. Throws {@link RowProblem}. */
  static NpyFile of(InputFile file, Configuration hadoop) throws IOException {
    ByteBuffer start;
    try (InputStream in = file.open(hadoop)) {
      start = ByteBuffer.wrap(in.readNBytes(MAX_HEADER)).order(ByteOrder.LITTLE_ENDIAN);
    }
    if (start.limit() < MAGIC + 6) throw damaged("it ends in its header");
    start.position(MAGIC + 2);
    long length =
        start.get(MAGIC) == 1
            ? Short.toUnsignedInt(start.getShort())
            : Integer.toUnsignedLong(start.getInt());
    if (length > start.remaining()) throw damaged("its header has no end");
    String header = new String(start.array(), start.position(), (int) length, ISO_8859_1);
    Matcher type = TYPE.matcher(header);
    Matcher order = ORDER.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (!order.find() || !shape.find() || !header.contains("'descr'"))
      throw damaged("its header cannot be read");
    if (!type.find())
      throw new RowProblem(
          "its cells are not whole numbers, or floats of 32 or 64 bits. Save the array as"
              + " .astype(float); or, if it has names or text, as CSV or Parquet.");
    BigInteger[] sizes =
        Stream.of(StringUtils.split(shape.group(1), "L, "))
            .map(BigInteger::new)
            .toArray(BigInteger[]::new);
    boolean byColumn = order.group(1).equals("True");
    if (sizes.length == 0
        || sizes.length > 3
        || (sizes.length == 3 && (byColumn || !sizes[1].equals(sizes[2]))))
      throw new RowProblem(
          "its array has the shape ("
              + RowProblem.show(shape.group(1))
              + "). Give rows by columns. For consensus give networks by nodes by nodes in C order,"
              + " as numpy.moveaxis(a, 2, 0).copy() makes of nodes by nodes by networks.");
    int size = type.group(2).charAt(1) - '0';
    long offset = start.position() + length;
    BigInteger bytes = Stream.of(sizes).reduce(BigInteger.valueOf(size), BigInteger::multiply);
    if (!bytes.equals(BigInteger.valueOf(file.length() - offset)))
      throw damaged(
          Wording.format(
              "its header gives the shape (%s), which %,d bytes do not fit",
              RowProblem.show(shape.group(1)), file.length() - offset));
    long columns = sizes.length == 1 ? 1 : sizes[sizes.length - 1].longValue();
    long rows = bytes.longValue() / size / Math.max(1, columns);
    StoredMatrix.requireShape(rows, columns);
    return new NpyFile(
        file,
        offset,
        type.group(2).charAt(0),
        size,
        type.group(1).equals(">"),
        byColumn,
        rows,
        (int) columns,
        sizes.length == 3 ? (int) columns : 0);
  }

  private static RowProblem damaged(String how) {
    return new RowProblem("this .npy file is damaged: " + how + ". Copy or write it again.");
  }

  @Override
  public boolean isWhole() {
    return kind != 'f';
  }

  @Override
  public JavaRDD<double[]> pieces(Engine engine, long[] bounds) {
    Broadcast<SerializableConfiguration> hadoop = engine.sharedHadoop();
    return engine
        .tasks(bounds.length - 1)
        .map(
            piece ->
                read(
                    bounds[piece],
                    (int) (bounds[piece + 1] - bounds[piece]),
                    hadoop.value().value()));
  }

  private double[] read(long firstRow, int count, Configuration hadoop) throws IOException {
    file.requireUnchanged(hadoop);
    double[] cells = new double[count * columns];
    int runs = byColumn ? columns : 1;
    ByteBuffer run =
        ByteBuffer.allocate(cells.length / runs * size)
            .order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    try (FSDataInputStream in = file.open(hadoop)) {
      for (int r = 0; r < runs; r++) {
        in.seek(offset + size * (byColumn ? r * rows + firstRow : firstRow * columns));
        in.readFully(run.clear().array());
        for (int cell = r; cell < cells.length; cell += runs) cells[cell] = next(run);
      }
    }
    return cells;
  }

  private double next(ByteBuffer bytes) {
    if (kind == 'f') return size == 4 ? bytes.getFloat() : bytes.getDouble();
    long value =
        switch (size) {
          case 1 -> bytes.get();
          case 2 -> bytes.getShort();
          case 4 -> bytes.getInt();
          default -> bytes.getLong();
        };
    return kind == 'u' && value < 0 ? (double) value + Math.scalb(1.0, 8 * size) : (double) value;
  }
}
