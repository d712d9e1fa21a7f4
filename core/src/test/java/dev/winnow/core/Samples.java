package dev.winnow.core;

import dev.winnow.core.internal.pvalue.SortedRun;
import java.util.Arrays;
import java.util.Random;

/** Seeded inputs with the shapes that break sorting and ranking. */
public final class Samples {
  private Samples() {}

  /**
   * P-values: uniform, with signal, on a grid with 0 and 1, spread over 300 decades, or bunched.
   */
  public static double[] pValues(Random random, int size) {
    int shape = random.nextInt(5);
    double[] p = new double[size];
    for (int i = 0; i < size; i++) {
      double u = random.nextDouble();
      p[i] =
          switch (shape) {
            case 0 -> u;
            case 1 -> random.nextBoolean() ? u : Math.pow(u, 12);
            case 2 -> Math.round(u * u * u * 197) / 197.0;
            case 3 -> Math.pow(10, -300 * u * u * u);
            default -> random.nextInt(20) == 0 ? u : 0.01 + u * 1e-9;
          };
    }
    return p;
  }

  /** Cuts a sorted family into runs at random places; some are empty. */
  public static SortedRun[] cut(SortedRun whole, Random random) {
    int[] ends = random.ints(1 + random.nextInt(6), 0, whole.keys.length + 1).sorted().toArray();
    ends[ends.length - 1] = whole.keys.length;
    SortedRun[] runs = new SortedRun[ends.length];
    for (int r = 0, from = 0; r < runs.length; from = ends[r++]) {
      double[] tags =
          whole.tags.length == 0 ? whole.tags : Arrays.copyOfRange(whole.tags, from, ends[r]);
      runs[r] = new SortedRun(Arrays.copyOfRange(whole.keys, from, ends[r]), tags, r, from);
    }
    return runs;
  }
}
