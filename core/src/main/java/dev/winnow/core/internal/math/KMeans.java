package dev.winnow.core.internal.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** Lloyd's algorithm from a k-means++ start (Arthur and Vassilvitskii 2007). */
public final class KMeans {
  private static final int MAX_ROUNDS = 30;

  /** Each point's cluster. With fewer distinct points than clusters, some are empty. */
  public final int[] labels;

  private double spread;

  public KMeans(double[][] points, int clusters, UniformRandomProvider random) {
    labels = new int[points.length];
    double[][] centres = seeds(points, clusters, random);
    for (int round = 0; (assign(points, centres) || round == 0) && round < MAX_ROUNDS; round++) {
      int[] sizes = new int[clusters];
      for (int i = 0; i < points.length; i++) {
        double[] centre = centres[labels[i]];
        double share = 1.0 / ++sizes[labels[i]];
        for (int d = 0; d < centre.length; d++) centre[d] += share * (points[i][d] - centre[d]);
      }
    }
  }

  /** The tightest of several runs. */
  public static KMeans best(
      double[][] points, int clusters, int runs, UniformRandomProvider random) {
    return Stream.generate(() -> new KMeans(points, clusters, random))
        .limit(runs)
        .min(Comparator.comparingDouble(run -> run.spread))
        .orElseThrow();
  }

  private static double[][] seeds(double[][] points, int clusters, UniformRandomProvider random) {
    double[][] centres = new double[clusters][];
    double[] nearest = new double[points.length];
    Arrays.fill(nearest, 1);
    for (int c = 0; c < clusters; c++) {
      double left = random.nextDouble() * Arrays.stream(nearest).sum();
      int chosen = 0;
      while (chosen < points.length - 1 && (left -= nearest[chosen]) >= 0) chosen++;
      centres[c] = points[chosen].clone();
      for (int i = 0; i < points.length; i++)
        nearest[i] =
            Math.min(c == 0 ? Double.MAX_VALUE : nearest[i], distance(points[i], centres[c]));
    }
    return centres;
  }

  private boolean assign(double[][] points, double[][] centres) {
    boolean moved = false;
    spread = 0;
    for (int i = 0; i < points.length; i++) {
      int before = labels[i];
      double least = Double.POSITIVE_INFINITY;
      for (int c = 0; c < centres.length; c++) {
        double distance = distance(points[i], centres[c]);
        if (distance < least) {
          least = distance;
          labels[i] = c;
        }
      }
      spread += least;
      moved |= labels[i] != before;
    }
    return moved;
  }

  private static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int d = 0; d < a.length; d++) sum += (a[d] - b[d]) * (a[d] - b[d]);
    return sum;
  }
}
