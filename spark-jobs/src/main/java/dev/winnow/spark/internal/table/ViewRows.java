package dev.winnow.spark.internal.table;

import dev.winnow.spark.internal.engine.SparkInternals;
import dev.winnow.spark.internal.table.ResultColumn.ColumnKind;
import dev.winnow.spark.internal.table.ViewColumns.AddedCells;
import dev.winnow.spark.internal.table.ViewColumns.CellSource;
import dev.winnow.spark.internal.table.ViewColumns.ViewSteps;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A cursor over one partition of a {@link TableView}. */
final class ViewRows implements Rows {
  private final Rows base;
  private final ViewSteps steps;
  private final int[] opened;
  private final int[] inBase;
  private final @Nullable ColumnKind[] kinds;
  private final AddedCells added;

  /**
   * The hash of each of the other table's cells, and the position at which it was taken: a row may
   * be repeated many times.
   */
  private final long[] hashes;

  private final long[] hashedAt;
  private final Object2LongOpenHashMap<String> textHashes = new Object2LongOpenHashMap<>();

  ViewRows(Rows base, ViewSteps steps, CellSource[] sources, int[] opened) {
    this.base = base;
    this.steps = steps;
    this.opened = opened;
    inBase = Stream.of(sources).mapToInt(CellSource::column).toArray();
    kinds = Stream.of(sources).map(CellSource::kind).toArray(ColumnKind[]::new);
    added = new AddedCells(sources.length);
    hashes = new long[sources.length];
    hashedAt = new long[sources.length];
  }

  @Override
  public boolean next() throws IOException {
    return steps.next(base, added);
  }

  @Override
  public long position() {
    return base.position();
  }

  @Override
  public double number(int column) {
    if (inBase[column] >= 0) return base.number(inBase[column]);
    return kinds[column] != null
        ? added.numbers[column]
        : Numbers.parse(added.texts[column], Numbers.DecimalMark.POINT, "the label");
  }

  @Override
  public String text(int column) {
    if (inBase[column] >= 0) return base.text(inBase[column]);
    ColumnKind kind = kinds[column];
    return kind == null ? added.texts[column] : kind.text(added.numbers[column]);
  }

  @Override
  public byte initial(int column) {
    return inBase[column] >= 0 ? base.initial(inBase[column]) : 0;
  }

  @Override
  public long hash(int column) {
    if (inBase[column] < 0)
      return kinds[column] != null
          ? Double.doubleToLongBits(added.numbers[column])
          : textHash(column);
    if (hashedAt[column] != base.position()) hashes[column] = base.hash(inBase[column]);
    hashedAt[column] = base.position();
    return hashes[column];
  }

  private long textHash(int column) {
    return textHashes.computeIfAbsent(
        added.texts[column], (String text) -> SparkInternals.hash(UTF8String.fromString(text)));
  }

  @Override
  public boolean isPlain() {
    return base.isPlain();
  }

  @Override
  public String likelyCause() {
    return base.likelyCause();
  }

  @Override
  public @Nullable Object cell(int column) {
    if (inBase[column] >= 0) return base.cell(inBase[column]);
    ColumnKind kind = kinds[column];
    if (kind != null) return kind.cell(added.numbers[column]);
    return added.texts[column].isEmpty() ? null : UTF8String.fromString(added.texts[column]);
  }

  @Override
  public InternalRow row() {
    Object[] cells = new Object[opened.length];
    for (int c = 0; c < cells.length; c++) cells[c] = cell(opened[c]);
    return new GenericInternalRow(cells);
  }

  @Override
  public void write(TextSink sink) throws IOException {
    for (int column : opened) {
      if (kinds[column] != null) sink.plain(text(column));
      else sink.cell(text(column));
    }
  }

  @Override
  public Map<String, Long> oddities() {
    return base.oddities();
  }
}
