package dev.winnow.spark.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Writes matrices in the formats of NumPy and Matrix Market. */
public final class MatrixWriter {
  private MatrixWriter() {}

  public static byte[] npy(String type, boolean byColumn, String shape, double... cells) {
    String header =
        "{'descr': '"
            + type
            + "', 'fortran_order': "
            + (byColumn ? "True" : "False")
            + ", 'shape': ("
            + shape
            + "), }\n";
    ByteBuffer bytes =
        ByteBuffer.allocate(10 + header.length() + cells.length * (type.charAt(2) - '0'))
            .order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .put("\u0093NUMPY\1\0".getBytes(ISO_8859_1))
        .putShort((short) header.length())
        .put(header.getBytes(ISO_8859_1));
    if (type.startsWith(">")) bytes.order(ByteOrder.BIG_ENDIAN);
    for (double cell : cells) {
      switch (type.substring(1)) {
        case "f8" -> bytes.putDouble(cell);
        case "f4" -> bytes.putFloat((float) cell);
        case "i8" -> bytes.putLong((long) cell);
        case "i2" -> bytes.putShort((short) cell);
        default -> bytes.put((byte) (int) cell);
      }
    }
    return bytes.array();
  }

  /** Column by column, and only the lower triangle of a symmetric one. */
  public static String market(double[][] rows, boolean sparse, boolean symmetric) {
    List<String> entries = new ArrayList<>();
    for (int j = 0; j < rows[0].length; j++) {
      for (int i = symmetric ? j : 0; i < rows.length; i++) {
        if (!sparse || rows[i][j] != 0)
          entries.add((sparse ? (i + 1) + " " + (j + 1) + " " : "") + rows[i][j]);
      }
    }
    return "%%MatrixMarket matrix "
        + (sparse ? "coordinate" : "array")
        + " real "
        + (symmetric ? "symmetric" : "general")
        + "\n% invented\n"
        + rows.length
        + " "
        + rows[0].length
        + (sparse ? " " + entries.size() : "")
        + "\n"
        + String.join("\n", entries)
        + "\n";
  }
}
