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
                                    !Double.isNaN(block.data.keys()[row])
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
                        .messages()
                        .glom()
                        .map(
                            messages ->
                                messages.stream().mapToLong(message -> message.data.size()).sum())
                    ::collect)
            .stream()
            .mapToLong(count -> count)
            .toArray();
    Arrays.parallelPrefix(ends, Long::sum);
    JavaRDD<ShardMessage> replies =
        exchange
            .messages()
            .glom()
            .mapPartitionsWithIndex(
                (shard, all) -> rank(all.next(), shard == 0 ? 0 : ends[shard - 1]).iterator(),
                false);
    return engine.keep(exchange.giveBack(replies));
  }

  private static double[] cells(KeyColumns data, int row) {
    double[] cells = new double[data.columns.length];
    for (int c = 0; c < cells.length; c++) cells[c] = data.columns[c][row];
    return cells;
  }

  private static List<ShardMessage> rank(List<ShardMessage> messages, long before) {
    if (messages.isEmpty()) return messages;
    int[] order =
        IntStream.range(0, messages.stream().mapToInt(message -> message.data.size()).sum())
            .toArray();
    for (int c = messages.get(0).data.columns.length - 1; c >= 0; c--) {
      DoubleArrayList column = new DoubleArrayList(order.length);
      for (ShardMessage message : messages)
        column.addElements(column.size(), message.data.columns[c]);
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
    for (ShardMessage message : messages) {
      replies.add(message.reply(Arrays.copyOfRange(ranks, from, from + message.data.size())));
      from += message.data.size();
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
