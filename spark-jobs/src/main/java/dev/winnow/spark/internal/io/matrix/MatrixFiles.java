package dev.winnow.spark.internal.io.matrix;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.InputFiles;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.Table;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataTypes;

/**
 * Matrices as one table whose columns are numbered. A stack of matrices is read as their rows in
 * turn.
 */
public final class MatrixFiles {
  private static final int CELLS_PER_TASK = 1 << 21;

  private MatrixFiles() {}

  public static Table readNpy(Engine engine, InputFiles input, ReadOptions options) {
    Configuration hadoop = engine.hadoop();
    return of(
        engine, input, options, "a NumPy array", input.heads(file -> NpyFile.of(file, hadoop)));
  }

  public static Table readMarket(Engine engine, InputFiles input, ReadOptions options) {
    Configuration hadoop = engine.hadoop();
    return of(
        engine,
        input,
        options,
        "Matrix Market",
        input.headsInTurn(file -> MarketFile.of(file, hadoop)));
  }

  private static Table of(
      Engine engine,
      InputFiles input,
      ReadOptions options,
      String kind,
      List<StoredMatrix> matrices) {
    int columns = matrices.get(0).columns();
    int height = (int) engine.tuning("matrixRows", Math.max(1, CELLS_PER_TASK / columns));
    List<JavaRDD<double[]>> pieces = new ArrayList<>();
    List<String> origins = new ArrayList<>();
    for (int f = 0; f < matrices.size(); f++) {
      StoredMatrix matrix = matrices.get(f);
      String name = input.files().get(f).name();
      Checks.require(
          matrix.columns() == columns,
          "%s has %,d columns, but %s has %,d. Several inputs are one table: name only files with"
              + " the same columns.",
          input.files().get(0).name(),
          columns,
          name,
          matrix.columns());
      Checks.require(
          matrix.stacked() == 0 || options.expected == InputKind.PAIRS,
          "%s is a stack of matrices, which only consensus takes. Give rows by columns.",
          name);
      long each = matrix.stacked() == 0 ? matrix.rows() : matrix.stacked();
      LongArrayList bounds = LongArrayList.of(0);
      for (long first = 0; first < matrix.rows(); first = bounds.getLong(bounds.size() - 1)) {
        bounds.add(first + Math.min(height, each - first % each));
        origins.add(matrix.stacked() == 0 ? name : name + " matrix " + (first / each + 1));
      }
      pieces.add(matrix.pieces(engine, bounds.toLongArray()));
    }
    engine.note(input.describe() + ": " + kind + ", " + Wording.count(columns, "column") + ".");
    boolean whole = matrices.stream().allMatch(StoredMatrix::isWhole);
    @SuppressWarnings("unchecked") // Spark takes them only as an array.
    JavaRDD<double[]> parts = engine.context().union(pieces.toArray(JavaRDD[]::new));
    return new FrameTable(
        engine,
        new Columns(Collections.nCopies(columns, ""), true),
        c -> Table.field("", whole ? DataTypes.LongType : DataTypes.DoubleType),
        wanted -> FrameTable.sources(parts.flatMap(piece -> rows(piece, columns, wanted, whole))),
        origins);
  }

  private static Iterator<InternalRow> rows(
      double[] cells, int columns, int[] wanted, boolean whole) {
    return IntStream.range(0, cells.length / columns)
        .<InternalRow>mapToObj(
            row -> {
              Object[] picked = new Object[wanted.length];
              for (int c = 0; c < picked.length; c++) {
                double value = cells[row * columns + wanted[c]];
                picked[c] = whole ? (Object) (long) value : (Object) value;
              }
              return new GenericInternalRow(picked);
            })
        .iterator();
  }
}
