package dev.winnow.spark.internal.sort;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.sort.Exchange.ShardMessage;
import dev.winnow.spark.internal.table.RowBlock;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** Ranks rows by several columns of numbers, without shuffling anything but those. */
public final class RowRanks implements Exchange.Router {
  private static final long serialVersionUID = 1;
  private static final int SAMPLES_PER_SHARD = 64;

  /** The first row of each shard but the first. */
  private final double[][] bounds;

  private RowRanks(double[][] bounds) {
    this.bounds = bounds;
  }

  /**
   * For each row whose first column is not NaN, the number of rows before it. No two rows are
   * equal.
   */
  public static JavaRDD<RowBlock<double[]>> of(
      Engine engine, JavaRDD<RowBlock<KeyColumns>> blocks, long rows) {
    long shardSize = SortedShards.capacity(engine, rows);
    int stride = (int) Math.max(1, shardSize / SAMPLES_PER_SHARD);
    List<double[]> sample =
        new ArrayList<>(
            blocks
                .flatMap(
                    block ->
                        IntStream.range(0, block.data.size())
                            .filter(
                                row ->
                                    !Double.isNaN(block.data.columns[0][row])
                                        && RandomStreams.hash(block.id(), row) % stride == 0)
                            .mapToObj(row -> cells(block.data, row))
                            .iterator())
                .collect());
    sample.sort(Arrays::compare);
    Exchange exchange =
        new Exchange(
            blocks,
            engine.share(
                new RowRanks(
                    IntStream.rangeClosed(1, (sample.size() - 1) / SAMPLES_PER_SHARD)
                        .mapToObj(s -> sample.get(s * SAMPLES_PER_SHARD))
                        .toArray(double[][]::new))));
    long[] ends =
        engine
            .step(
                "Ordering",
                exchange
                        .slices()
                        .glom()
                        .map(slices -> slices.stream().mapToLong(slice -> slice.data.size()).sum())
                    ::collect)
            .stream()
            .mapToLong(count -> count)
            .toArray();
    Arrays.parallelPrefix(ends, Long::sum);
    JavaRDD<ShardMessage> replies =
        exchange
            .slices()
            .glom()
            .mapPartitionsWithIndex(
                (shard, all) -> rank(all.next(), shard == 0 ? 0 : ends[shard - 1]).iterator(),
                false);
    return engine.keep(exchange.giveBack(replies, 1).map(block -> block.with(block.data[0])));
  }

  private static double[] cells(KeyColumns data, int row) {
    double[] cells = new double[data.columns.length];
    for (int c = 0; c < cells.length; c++) cells[c] = data.columns[c][row];
    return cells;
  }

  private static List<ShardMessage> rank(List<ShardMessage> slices, long before) {
    if (slices.isEmpty()) return slices;
    int[] order =
        IntStream.range(0, slices.stream().mapToInt(slice -> slice.data.size()).sum()).toArray();
    for (int c = slices.get(0).data.columns.length - 1; c >= 0; c--) {
      DoubleArrayList column = new DoubleArrayList(order.length);
      for (ShardMessage slice : slices) column.addElements(column.size(), slice.data.columns[c]);
      int[] earlier = order;
      order =
          Arrays.stream(KeySort.order(KeySort.gather(column.elements(), earlier)))
              .map(i -> earlier[i])
              .toArray();
    }
    double[] ranks = new double[order.length];
    for (int i = 0; i < order.length; i++) ranks[order[i]] = (double) (before + i);
    List<ShardMessage> replies = new ArrayList<>();
    int from = 0;
    for (ShardMessage slice : slices) {
      replies.add(slice.reply(Arrays.copyOfRange(ranks, from, from + slice.data.size())));
      from += slice.data.size();
    }
    return replies;
  }

  @Override
  public int shards() {
    return bounds.length + 1;
  }

  @Override
  public int shardOf(KeyColumns data, int row) {
    double[] cells = cells(data, row);
    return SortedIndex.first(bounds.length, s -> Arrays.compare(bounds[s], cells) > 0);
  }
}
