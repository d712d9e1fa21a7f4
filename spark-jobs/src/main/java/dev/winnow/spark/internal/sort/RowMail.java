package dev.winnow.spark.internal.sort;

import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.ViewColumns;
import dev.winnow.spark.internal.table.ViewColumns.AddedCells;
import dev.winnow.spark.internal.table.ViewColumns.ViewSteps;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Sends some rows' values away to where they are needed together, and other values back to those
 * rows. Only the rows that have any take part.
 */
public final class RowMail {
  /** Gives an entry its part. */
  @FunctionalInterface
  public interface Address extends Serializable {
    int of(RowValues values, int index);
  }

  /** Sets the new cells of a view's row, from one entry. */
  @FunctionalInterface
  public interface EntryCells extends Serializable {
    void fill(RowValues values, int index, Rows row, AddedCells cells);
  }

  /**
   * Makes something of a block, given the values for its rows. Their numbers count from the block's
   * first row.
   */
  @FunctionalInterface
  public interface WithBlock<B, R> extends Serializable {
    R apply(B block, RowValues own);
  }

  private RowMail() {}

  /** One element for each part, with its entries in the order of their rows. */
  public static JavaRDD<RowValues> route(
      JavaRDD<RowValues> all, int width, int parts, Address address) {
    JavaPairRDD<Integer, RowValues> sent =
        all.flatMapToPair(
            own ->
                own.divide(i -> address.of(own, i)).entrySet().stream()
                    .map(part -> new Tuple2<>(part.getKey(), part.getValue()))
                    .iterator());
    return Shuffles.onePerPartition(
        Shuffles.deliver(sent, parts),
        (part, received) -> {
          List<RowValues> own = new ArrayList<>();
          received.forEachRemaining(own::add);
          return RowValues.join(own, width);
        });
  }

  /** One element for each partition of a table, with the entries of its rows. */
  public static JavaRDD<RowValues> toRows(JavaRDD<RowValues> all, int width, BlockPlaces places) {
    return route(all, width, places.partitions(), (own, i) -> places.partitionOf(own.rows[i]));
  }

  /** Joins what {@link #toRows} gave with the table's blocks. */
  public static <B, R> JavaRDD<RowBlock<R>> withBlocks(
      JavaRDD<RowValues> delivered,
      JavaRDD<RowBlock<B>> blocks,
      BlockPlaces places,
      WithBlock<B, R> make) {
    return blocks.zipPartitions(
        delivered,
        (own, one) -> {
          RowValues all = one.next();
          return Pull.map(
              own,
              block ->
                  block.with(
                      make.apply(block.data, all.within(places.firstRow(block), block.rows()))));
        });
  }

  /**
   * A view with a row for each entry that {@link #toRows} gave. {@code needed} are the columns that
   * the cells are made from.
   */
  public static Table view(
      JavaRDD<RowValues> delivered,
      BlockPlaces places,
      ViewColumns columns,
      int[] needed,
      EntryCells cells) {
    return columns.view(
        needed,
        partitions ->
            Shuffles.onePerPartition(
                delivered,
                (partition, one) -> steps(one.next(), places.firstRow(partition), cells)));
  }

  private static ViewSteps steps(RowValues entries, long firstRow, EntryCells filler) {
    return new ViewSteps() {
      private int entry;
      private long nextRow = firstRow;

      @Override
      public boolean next(Rows base, AddedCells cells) throws IOException {
        if (entry == entries.size()) return false;
        long gap = entries.rows[entry] - nextRow;
        if (gap > 0 && base.jump(gap)) nextRow += gap;
        for (; nextRow <= entries.rows[entry]; nextRow++) {
          if (!base.next()) throw RowBlock.changed();
        }
        filler.fill(entries, entry++, base, cells);
        return true;
      }
    };
  }
}
