package dev.winnow.spark.internal.ranking;

import dev.winnow.core.internal.KeySort;
import dev.winnow.core.internal.SortedIndex;
import dev.winnow.core.internal.Streams;
import dev.winnow.spark.io.internal.Block;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.spark.api.java.JavaRDD;

/**
 * Which task sorts which keys. Small families are packed whole, in order, into shards; a large one
 * is divided into ranges of keys. A sample sets the ranges, which bears on balance and not on
 * results.
 */
final class ShardPlan implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int SAMPLES_PER_SHARD = 256;

  /** What a family costs beyond its keys, counted in keys. */
  private static final int FAMILY_COST = 16;

  /** For each family, its first shard. */
  final int[] firstShard;

  /** For each shard, its first family and the one after its last. */
  final int[] firstFamily;

  final int[] endFamily;

  /**
   * For the first shard of a divided family, the largest key of each of its shards but the last.
   */
  private final SortedIndex[] bounds;

  ShardPlan(JavaRDD<Block<Keys>> blocks, long[] sizes, long shardSize) {
    firstShard = new int[sizes.length];
    IntArrayList firsts = new IntArrayList();
    BitSet divided = new BitSet();
    long room = 0;
    for (int family = 0; family < sizes.length; family++) {
      boolean large = sizes[family] > shardSize;
      boolean fits = !large && sizes[family] + FAMILY_COST <= room;
      firstShard[family] = fits ? firsts.size() - 1 : firsts.size();
      if (!fits) {
        for (long placed = 0; placed < Math.max(1, sizes[family]); placed += shardSize)
          firsts.add(family);
        room = shardSize;
      }
      room -= sizes[family] + FAMILY_COST;
      divided.set(family, large);
    }
    firstFamily = firsts.toIntArray();
    endFamily = new int[firstFamily.length];
    Arrays.setAll(
        endFamily,
        shard ->
            Math.max(
                firstFamily[shard] + 1,
                shard + 1 < firstFamily.length ? firstFamily[shard + 1] : sizes.length));
    bounds = new SortedIndex[firstFamily.length];
    if (!divided.isEmpty())
      setBounds(blocks, divided, (int) Math.max(1, shardSize / SAMPLES_PER_SHARD));
  }

  private void setBounds(JavaRDD<Block<Keys>> blocks, BitSet divided, int stride) {
    Map<Integer, DoubleArrayList> samples = new HashMap<>();
    long[] marks = divided.toLongArray();
    for (Keys sample :
        blocks.map(block -> sample(block, BitSet.valueOf(marks), stride)).collect()) {
      for (int i = 0; i < sample.keys.length; i++)
        samples
            .computeIfAbsent(sample.family(i), family -> new DoubleArrayList())
            .add(sample.keys[i]);
    }
    divided.stream()
        .forEach(
            family -> {
              double[] sorted =
                  KeySort.sorted(
                      samples.getOrDefault(family, DoubleArrayList.of(1)).toDoubleArray());
              int shards = shardsOf(family);
              bounds[firstShard[family]] =
                  new SortedIndex(
                      IntStream.range(1, shards)
                          .mapToDouble(s -> sorted[(int) ((long) s * sorted.length / shards)])
                          .toArray());
            });
  }

  private static Keys sample(Block<Keys> block, BitSet divided, int stride) {
    Keys data = block.data;
    DoubleArrayList keys = new DoubleArrayList();
    IntArrayList families = new IntArrayList();
    UniformRandomProvider random = Streams.of(0, block.id());
    for (int row = random.nextInt(stride);
        row < data.keys.length;
        row += 1 + random.nextInt(2 * stride - 1)) {
      if (Double.isNaN(data.keys[row]) || !divided.get(data.family(row))) continue;
      keys.add(data.keys[row]);
      families.add(data.family(row));
    }
    return new Keys(keys.toDoubleArray(), new double[0], families.toIntArray());
  }

  int shards() {
    return firstFamily.length;
  }

  int shardsOf(int family) {
    return Math.max(
        1,
        (family + 1 < firstShard.length ? firstShard[family + 1] : shards()) - firstShard[family]);
  }

  boolean isDivided(int family) {
    return bounds[firstShard[family]] != null;
  }

  /** The shard of each row; −1 for a row without a test. */
  int[] route(Keys data) {
    int[] shards = new int[data.keys.length];
    for (int row = 0; row < shards.length; row++) {
      double key = data.keys[row];
      shards[row] = Double.isNaN(key) ? -1 : firstShard[data.family(row)];
      SortedIndex ranges = shards[row] < 0 ? null : bounds[shards[row]];
      if (ranges == null) continue;
      int below = ranges.countBelow(key);
      // A value that fills several shards is dealt out among them.
      if (below + 1 < ranges.size() && ranges.get(below + 1) == key)
        below += row % (ranges.countAtMost(key) - below);
      shards[row] += below;
    }
    return shards;
  }
}
