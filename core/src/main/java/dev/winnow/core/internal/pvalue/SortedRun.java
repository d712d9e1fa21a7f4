package dev.winnow.core.internal.pvalue;

/** A stretch of a family's keys in ascending order. It may be empty, and ties may span runs. */
public final class SortedRun {
  public final double[] keys;

  /** A number that travels with each key, such as its weight; empty if there is none. */
  public final double[] tags;

  /** The place of this run among the family's runs. */
  public final int index;

  /** The number of keys in earlier runs. */
  public final long offset;

  public SortedRun(double[] keys, double[] tags, int index, long offset) {
    this.keys = keys;
    this.tags = tags;
    this.index = index;
    this.offset = offset;
  }

  /** A whole family, sorted here. Keys that are NaN are left out. */
  public static SortedRun sort(double[] keys) {
    return new SortedRun(KeySort.sorted(keys), new double[0], 0, 0);
  }

  /** A whole family, sorted here with a tag for each key, or with none if the tags are empty. */
  public static SortedRun sort(double[] keys, double[] tags) {
    if (tags.length == 0) return sort(keys);
    int[] order = KeySort.order(keys);
    return new SortedRun(KeySort.gather(keys, order), KeySort.gather(tags, order), 0, 0);
  }

  /** The 1-based rank in the family of the key at an index. */
  public long rank(int i) {
    return offset + i + 1;
  }

  /** The key of a 1-based rank, or NaN if another run holds it. */
  double keyOfRank(long rank) {
    boolean held = rank > offset && rank <= offset + keys.length;
    return held ? keys[(int) (rank - offset - 1)] : Double.NaN;
  }
}
