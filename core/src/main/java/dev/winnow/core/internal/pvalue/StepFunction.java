package dev.winnow.core.internal.pvalue;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A curve of flat steps. A step holds up to and including its end; the last one has no end. */
public final class StepFunction implements Curve {
  private final double[] ends;
  private final double[] values;

  /** Built where it is first needed. Two threads may both build it, which does no harm. */
  private transient @Nullable SortedIndex index;

  private transient @Nullable Plateaus plateaus;

  /** Most keys lie on a few long steps. One read of memory finds their values, and not three. */
  private static final class Plateaus {
    private static final int MOST = 1 << 23;
    private static final int LEAST = 256;

    /** The level of a bucket in which a step ends. A step's own value may be NaN. */
    static final double UNEVEN = Double.POSITIVE_INFINITY;

    final SortBuckets buckets;

    /** The value throughout each bucket. */
    final double[] levels;

    Plateaus(double[] ends, double[] values) {
      // The last step, on which most keys may lie, has the last buckets to itself.
      double[] beyond = {ends.length == 0 ? 1 : 1.02 * ends[ends.length - 1]};
      buckets =
          SortBuckets.spanning(
              List.of(ends, beyond), (int) Math.min(MOST, LEAST + 2L * ends.length));
      levels = new double[buckets.count];
      int filled = 0;
      for (int step = 0; step < ends.length; step++) {
        int bucket = buckets.of(ends[step]);
        while (filled < bucket) levels[filled++] = values[step];
        levels[bucket] = UNEVEN;
        filled = bucket + 1;
      }
      Arrays.fill(levels, filled, levels.length, values[ends.length]);
    }
  }

  /** Takes one more value than ends. */
  StepFunction(double[] ends, double[] values) {
    this.ends = ends;
    this.values = values;
  }

  /**
   * One curve for all keys, from those of consecutive runs and each run's largest key; empty unless
   * all are steps. Runs that share a key agree on its value.
   */
  public static Optional<Curve> joined(List<Curve> curves, double[] largest) {
    if (!curves.stream().allMatch(StepFunction.class::isInstance)) return Optional.empty();
    List<StepFunction> parts = curves.stream().map(StepFunction.class::cast).toList();
    int[] steps = new int[largest.length];
    Arrays.setAll(steps, r -> SortedIndex.countBelow(parts.get(r).ends, largest[r]) + 1);
    steps[steps.length - 1] = parts.get(steps.length - 1).values.length;
    double[] values = new double[Arrays.stream(steps).sum()];
    double[] ends = new double[values.length - 1];
    for (int r = 0, at = 0; r < steps.length; at += steps[r++]) {
      System.arraycopy(parts.get(r).values, 0, values, at, steps[r]);
      System.arraycopy(parts.get(r).ends, 0, ends, at, steps[r] - 1);
      if (r + 1 < steps.length) ends[at + steps[r] - 1] = largest[r];
    }
    return Optional.of(new StepFunction(ends, values));
  }

  @Override
  public double at(double key) {
    if (ends.length == 0 || key > ends[ends.length - 1]) return values[ends.length];
    return values[index().countBelow(key)];
  }

  private SortedIndex index() {
    SortedIndex search = index;
    if (search == null) {
      search = new SortedIndex(ends);
      index = search;
    }
    return search;
  }

  @Override
  public double[] atAll(double[] keys) {
    Plateaus table = plateaus;
    if (table == null) {
      table = new Plateaus(ends, values);
      plateaus = table;
    }
    double[] found = new double[keys.length];
    for (int i = 0; i < found.length; i++)
      found[i] = Double.isNaN(keys[i]) ? Double.NaN : table.levels[table.buckets.of(keys[i])];
    int[] open = new int[keys.length];
    int count = 0;
    for (int i = 0; i < found.length; i++) {
      open[count] = i;
      count += found[i] == Plateaus.UNEVEN ? 1 : 0;
    }

    open = Arrays.copyOf(open, count);
    int[] steps = index().countBelow(KeySort.gather(keys, open));
    for (int i = 0; i < count; i++) found[open[i]] = values[steps[i]];
    return found;
  }

  @Override
  public double[] atAscending(double[] keys) {
    double[] found = new double[keys.length];
    for (int i = 0, step = 0; i < keys.length; i++) {
      while (step < ends.length && ends[step] < keys[i]) step++;
      found[i] = values[step];
    }
    return found;
  }

  @Override
  public int knots() {
    return values.length;
  }

  /** What Java's serialisation writes in place of the steps. */
  private record PackedSteps(PackedDoubles ends, PackedDoubles values) implements Serializable {
    private Object readResolve() {
      return new StepFunction(ends.unpack(), values.unpack());
    }
  }

  private Object writeReplace() {
    return new PackedSteps(PackedDoubles.of(ends), PackedDoubles.of(values));
  }
}
