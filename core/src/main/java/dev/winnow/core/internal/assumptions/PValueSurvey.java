package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.FamilyRun;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What the checks need to know of the p-values. It merges exactly. */
public final class PValueSurvey implements Serializable {
  /** How many of the smallest distinct p-values are kept. */
  private static final int SMALLEST = 20;

  /** The p-values in each of the {@link PValueBins}. */
  final long[] counts = new long[PValueBins.COUNT];

  /** The same for each family or group that has a test, where that was asked for. */
  public final Map<Integer, long[]> byFamily = new TreeMap<>();

  /** The smallest positive keys, and how often each occurs. */
  final TreeMap<Double, Long> smallest = new TreeMap<>();

  long zeros;
  double largest = PKey.ZERO;

  public static PValueSurvey of(Ranking family) {
    return family.reduce(run -> new PValueSurvey().add(run, -1), PValueSurvey::merge);
  }

  public static PValueSurvey of(Partitioned<List<FamilyRun>> parts, boolean byFamily) {
    return parts.reduce(
        runs -> {
          PValueSurvey survey = new PValueSurvey();
          for (FamilyRun own : runs) survey.add(own.run(), byFamily ? own.family() : -1);
          return survey;
        },
        PValueSurvey::merge);
  }

  /** A negative {@code family} is counted only among all. */
  private PValueSurvey add(SortedRun run, int family) {
    double[] keys = run.keys;
    if (keys.length == 0) return this;
    long[] own = new long[counts.length];
    for (int bin = 0, left = keys.length; left > 0; bin++) {
      int below =
          bin + 1 == own.length ? 0 : SortedIndex.countAtMost(keys, PValueBins.edge(bin + 1));
      own[bin] = (long) left - below;
      left = below;
    }
    Vectors.add(counts, own);
    if (family >= 0) byFamily.merge(family, own, Vectors::add);
    largest = Math.max(largest, keys[keys.length - 1]);
    int at = SortedIndex.countAtMost(keys, PKey.ZERO);
    zeros += at;
    while (at < keys.length && (smallest.size() < SMALLEST || keys[at] <= smallest.lastKey())) {
      int end = SortedIndex.countAtMost(keys, keys[at]);
      countSmall(keys[at], end - at);
      at = end;
    }
    return this;
  }

  /**
   * Takes keys in any order, with NaN for none. {@code families} is empty unless each is to be
   * counted by itself.
   */
  public void addUnsorted(double[] keys, int[] families) {
    long[][] own = new long[Arrays.stream(families).max().orElse(0) + 1][];
    double bar = smallest.size() < SMALLEST ? 1 : smallest.lastKey();
    for (int row = 0; row < keys.length; row++) {
      double key = keys[row];
      if (Double.isNaN(key)) continue;
      int family = families.length == 0 ? 0 : families[row];
      if (own[family] == null) own[family] = new long[counts.length];
      own[family][PValueBins.of(key)]++;
      if (key > largest) largest = key;
      if (key == PKey.ZERO) zeros++;
      else if (key <= bar) {
        countSmall(key, 1);
        if (smallest.size() == SMALLEST) bar = smallest.lastKey();
      }
    }
    for (int family = 0; family < own.length; family++) {
      if (own[family] == null) continue;
      Vectors.add(counts, own[family]);
      if (families.length > 0) byFamily.merge(family, own[family], Vectors::add);
    }
  }

  private void countSmall(double key, long times) {
    smallest.merge(key, times, Long::sum);
    if (smallest.size() > SMALLEST) smallest.pollLastEntry();
  }

  public PValueSurvey merge(PValueSurvey other) {
    Vectors.add(counts, other.counts);
    other.byFamily.forEach((family, own) -> byFamily.merge(family, own, Vectors::add));
    other.smallest.forEach(this::countSmall);
    zeros += other.zeros;
    largest = Math.max(largest, other.largest);
    return this;
  }

  long tests() {
    return Arrays.stream(counts).sum();
  }
}
