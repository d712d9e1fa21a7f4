package dev.winnow.spark.internal.sort;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.spark.internal.engine.Jobs;
import dev.winnow.spark.internal.table.RowBlock;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * Sends each key of a divided family to the shard of its range. A sample sets the ranges, which
 * bears on balance and not on results.
 */
final class KeyRanges implements Exchange.Router {
  private static final int SAMPLES_PER_SHARD = 256;
  private static final int LEAST_PER_SHARD = 64;

  final ShardLayout layout;

  /** At a divided family's first shard, the largest key of each of its shards but the last. */
  private final SortedIndex[] bounds;

  private KeyRanges(ShardLayout layout, SortedIndex[] bounds) {
    this.layout = layout;
    this.bounds = bounds;
  }

  /** A pass draws the sample, unless there is one family and {@code drawn} has enough of it. */
  static KeyRanges of(
      JavaRDD<RowBlock<KeyColumns>> blocks, long[] sizes, long shardSize, double[] drawn) {
    ShardLayout layout = new ShardLayout(sizes, shardSize);
    SortedIndex[] bounds = new SortedIndex[layout.shards()];
    int[] divided = layout.dividedFamilies();
    if (divided.length == 0) return new KeyRanges(layout, bounds);
    int stride = (int) Math.max(1, shardSize / SAMPLES_PER_SHARD);
    Map<Integer, DoubleArrayList> samples = new HashMap<>();
    KeyColumns known = new KeyColumns(KeySort.sorted(drawn));
    List<KeyColumns> parts =
        sizes.length == 1 && known.size() >= (long) LEAST_PER_SHARD * layout.shards()
            ? List.of(known)
            : Jobs.collect(blocks.map(block -> sample(block, divided, stride)));
    for (KeyColumns sample : parts) {
      for (int i = 0; i < sample.size(); i++) {
        samples.computeIfAbsent(sample.family(i), f -> new DoubleArrayList()).add(sample.keys()[i]);
      }
    }
    for (int family : divided) {
      double[] sorted =
          KeySort.sorted(samples.getOrDefault(family, DoubleArrayList.of(1)).toDoubleArray());
      int shards = layout.shardsOf(family);
      double[] largest = new double[shards - 1];
      Arrays.setAll(largest, s -> sorted[(int) ((s + 1L) * sorted.length / shards)]);
      bounds[layout.firstShard(family)] = new SortedIndex(largest);
    }
    return new KeyRanges(layout, bounds);
  }

  private static KeyColumns sample(RowBlock<KeyColumns> block, int[] divided, int stride) {
    KeyColumns data = block.data;
    DoubleArrayList keys = new DoubleArrayList();
    IntArrayList families = new IntArrayList();
    SplittableRandom random = new SplittableRandom(RandomStreams.hash(0, block.id()));
    for (int row = random.nextInt(stride);
        row < data.size();
        row += 1 + random.nextInt(2 * stride - 1)) {
      if (Double.isNaN(data.keys()[row]) || Arrays.binarySearch(divided, data.family(row)) < 0)
        continue;
      keys.add(data.keys()[row]);
      families.add(data.family(row));
    }
    return new KeyColumns(families.toIntArray(), keys.toDoubleArray());
  }

  @Override
  public int shards() {
    return layout.shards();
  }

  @Override
  public int shardOf(KeyColumns data, int row) {
    int first = layout.firstShard(data.family(row));
    SortedIndex ranges = bounds[first];
    if (ranges == null) return first;
    double key = data.keys()[row];
    int below = ranges.countBelow(key);
    // A value that fills several shards is dealt out among them.
    if (below + 1 < ranges.size() && ranges.get(below + 1) == key)
      below += row % (ranges.countAtMost(key) - below);
    return first + below;
  }

  /** Those of a block's tests that go to one shard. */
  KeyColumns pick(KeyColumns data, int shard) {
    int family = layout.firstFamily(shard);
    SortedIndex ranges = bounds[layout.firstShard(family)];
    int place = shard - layout.firstShard(family);
    double low = ranges == null || place == 0 ? Double.NEGATIVE_INFINITY : ranges.get(place - 1);
    double high =
        ranges == null || place == ranges.size() ? Double.POSITIVE_INFINITY : ranges.get(place);
    double[] keys = data.keys();
    if (data.families.length == 0 && data.columns.length == 1 && !isDealt(ranges, place))
      return new KeyColumns(between(keys, place == 0 ? Double.NaN : low, high));
    int[] rows = new int[keys.length];
    int inRange = 0;
    // Without a branch, which could not be foreseen.
    for (int row = 0; row < keys.length; row++) {
      rows[inRange] = row;
      inRange += (keys[row] >= low ? 1 : 0) & (keys[row] <= high ? 1 : 0);
    }
    int count = 0;
    for (int i = 0; i < inRange; i++) {
      if (shardOf(data, rows[i]) == shard) rows[count++] = rows[i];
    }
    return data.rows(Arrays.copyOf(rows, count));
  }

  /** Whether a value is dealt out among several shards, and this may be one of them. */
  private static boolean isDealt(@Nullable SortedIndex ranges, int place) {
    for (int end = Math.max(1, place - 1);
        ranges != null && end < Math.min(ranges.size(), place + 2);
        end++) {
      if (ranges.get(end) == ranges.get(end - 1)) return true;
    }
    return false;
  }

  /** The keys above {@code low}, unless that is NaN, and up to {@code high}. */
  private static double[] between(double[] keys, double low, double high) {
    double[] picked = new double[keys.length];
    int count = 0;
    for (double key : keys) {
      picked[count] = key;
      count += (key <= low ? 0 : 1) & (key <= high ? 1 : 0);
    }
    return Arrays.copyOf(picked, count);
  }
}
