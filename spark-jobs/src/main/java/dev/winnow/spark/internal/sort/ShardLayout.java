package dev.winnow.spark.internal.sort;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Which tasks take which families. Small families are packed whole, in order, into shards; a large
 * one has several shards to itself.
 */
public final class ShardLayout implements Serializable {
  /** What a family costs beyond its tests, counted in tests. */
  private static final int FAMILY_COST = 16;

  private final int[] firstShard;
  private final int[] firstFamily;

  public ShardLayout(long[] sizes, long shardSize) {
    firstShard = new int[sizes.length];
    IntArrayList firsts = new IntArrayList();
    long room = 0;
    for (int family = 0; family < sizes.length; family++) {
      boolean fits = sizes[family] + FAMILY_COST <= room;
      firstShard[family] = fits ? firsts.size() - 1 : firsts.size();
      if (!fits) {
        for (long placed = 0; placed < Math.max(1, sizes[family]); placed += shardSize)
          firsts.add(family);
        room = shardSize;
      }
      room -= sizes[family] + FAMILY_COST;
    }
    firstFamily = firsts.toIntArray();
  }

  public int shards() {
    return firstFamily.length;
  }

  public int firstShard(int family) {
    return firstShard[family];
  }

  public int shardsOf(int family) {
    int end = family + 1 < firstShard.length ? firstShard[family + 1] : shards();
    return Math.max(1, end - firstShard[family]);
  }

  public int firstFamily(int shard) {
    return firstFamily[shard];
  }

  public int familiesOf(int shard) {
    int end = shard + 1 < shards() ? firstFamily[shard + 1] : firstShard.length;
    return Math.max(1, end - firstFamily[shard]);
  }

  public boolean isDivided(int family) {
    return shardsOf(family) > 1;
  }

  /** The families that span several shards. */
  int[] dividedFamilies() {
    return IntStream.range(0, firstShard.length).filter(this::isDivided).toArray();
  }
}
