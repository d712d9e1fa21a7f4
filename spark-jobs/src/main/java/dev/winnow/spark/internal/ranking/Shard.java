package dev.winnow.spark.internal.ranking;

import dev.winnow.core.internal.Run;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Sorted keys: several whole families, or one range of a large family. */
public final class Shard implements Serializable {
  private static final long serialVersionUID = 1;

  public final int firstFamily;

  /** Whether this is one range of a large family. */
  public final boolean divided;

  private final int[] starts;
  private final double[] keys;
  private final double[] tags;
  private final int runIndex;
  private final long offset;

  private Shard(
      int firstFamily,
      boolean divided,
      int[] starts,
      double[] keys,
      double[] tags,
      int runIndex,
      long offset) {
    this.firstFamily = firstFamily;
    this.divided = divided;
    this.starts = starts;
    this.keys = keys;
    this.tags = tags;
    this.runIndex = runIndex;
    this.offset = offset;
  }

  static Shard sort(ShardPlan plan, int shard, List<Keys> slices) {
    int first = plan.firstFamily[shard];
    int[] starts = new int[plan.endFamily[shard] - first + 1];
    boolean single = starts.length == 2;
    for (Keys slice : slices) {
      if (single) starts[1] += slice.keys.length;
      else for (int family : slice.families) starts[family - first + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    boolean tagged = slices.stream().anyMatch(slice -> slice.tags.length > 0);
    double[] keys = new double[starts[starts.length - 1]];
    double[] tags = new double[tagged ? keys.length : 0];
    int[] next = starts.clone();
    for (Keys slice : slices) {
      for (int i = 0; i < slice.keys.length; i++) {
        int at = next[single ? 0 : slice.families[i] - first]++;
        keys[at] = slice.keys[i];
        if (tagged) tags[at] = slice.tags[i];
      }
    }
    Shard result =
        new Shard(
            first, plan.isDivided(first), starts, keys, tags, shard - plan.firstShard[first], 0);
    for (int f = 0; f < result.families(); f++) {
      Run unsorted = result.run(f);
      Run sorted = Run.sort(unsorted.keys, unsorted.tags);
      System.arraycopy(sorted.keys, 0, keys, starts[f], sorted.keys.length);
      if (tagged) System.arraycopy(sorted.tags, 0, tags, starts[f], sorted.tags.length);
    }
    return result;
  }

  Shard after(long earlierKeys) {
    return new Shard(firstFamily, divided, starts, keys, tags, runIndex, earlierKeys);
  }

  public int families() {
    return starts.length - 1;
  }

  int size() {
    return keys.length;
  }

  /** The keys of the family {@code firstFamily + f}. */
  public Run run(int f) {
    if (families() == 1) return new Run(keys, tags, runIndex, offset);
    return new Run(
        Arrays.copyOfRange(keys, starts[f], starts[f + 1]),
        tags.length == 0 ? tags : Arrays.copyOfRange(tags, starts[f], starts[f + 1]),
        0,
        0);
  }
}
