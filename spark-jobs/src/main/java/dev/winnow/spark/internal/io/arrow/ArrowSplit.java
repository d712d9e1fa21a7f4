package dev.winnow.spark.internal.io.arrow;

import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.TypedFiles.FileSplit;
import dev.winnow.spark.internal.table.AddedColumns;
import dev.winnow.spark.internal.table.RowSource;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.jspecify.annotations.Nullable;

/**
 * Record batches of one file, with the dictionaries that they need.
 *
 * @param schema the file's schema, as {@link ArrowNotes#encode} gives it
 * @param offsets where the messages to load lie, in turn
 */
record ArrowSplit(InputFile file, String schema, List<Long> offsets, long start, long end)
    implements FileSplit {
  private ArrowBatches open(Configuration hadoop) throws IOException {
    return new ArrowBatches(file, ArrowNotes.decode(schema), offsets, hadoop);
  }

  @Override
  public RowSource rows(int[] wanted, Configuration hadoop) throws IOException {
    ArrowBatches reader = Table.closeWithTask(open(hadoop));
    VectorSchemaRoot root = reader.getVectorSchemaRoot();
    return new RowSource() {
      private final ArrowCells[] columns = new ArrowCells[wanted.length];
      private int row;
      private int size;

      @Override
      public @Nullable InternalRow next() throws IOException {
        while (row == size) {
          if (!reader.loadNextBatch()) return null;
          Arrays.setAll(columns, c -> ArrowCells.of(root.getVector(wanted[c]), reader));
          row = 0;
          size = root.getRowCount();
        }
        Object[] cells = new Object[columns.length];
        for (int c = 0; c < cells.length; c++) cells[c] = columns[c].get(row);
        row++;
        return new GenericInternalRow(cells);
      }
    };
  }

  @Override
  public void copy(AddedColumns added, OutputStream out, Configuration hadoop) throws IOException {
    try (ArrowBatches reader = open(hadoop)) {
      VectorSchemaRoot read = reader.getVectorSchemaRoot();
      Schema wider = ArrowNotes.extend(read.getSchema(), added.fields());
      List<FieldVector> vectors = new ArrayList<>(read.getFieldVectors());
      int width = vectors.size();
      for (Field field : wider.getFields().subList(width, wider.getFields().size()))
        vectors.add(field.createVector(reader.allocator()));
      try (VectorSchemaRoot root = new VectorSchemaRoot(wider, vectors, 0);
          ArrowFileWriter writer = ArrowOutput.writer(root, reader, out)) {
        writer.start();
        while (reader.loadNextBatch()) {
          double[][] values = added.take(read.getRowCount());
          for (int c = 0; c < values.length; c++) fill(vectors.get(width + c), values[c]);
          root.setRowCount(read.getRowCount());
          writer.writeBatch();
        }
        writer.end();
      }
    }
  }

  private static void fill(FieldVector vector, double[] values) {
    vector.clear();
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row])) continue;
      if (vector instanceof Float8Vector numbers) numbers.setSafe(row, values[row]);
      else if (vector instanceof BitVector flags) flags.setSafe(row, values[row] != 0 ? 1 : 0);
      else ((BaseIntVector) vector).setWithPossibleTruncate(row, (long) values[row]);
    }
  }
}
