package dev.winnow.core;

import dev.winnow.core.internal.math.Normal;
import java.util.Arrays;
import java.util.Random;

/** Seeded tests that break an assumption, and the verdicts on them. */
public final class Doubts {
  private Doubts() {}

  public static CheckVerdict verdict(Checked result, String assumption) {
    return check(result, assumption).verdict();
  }

  public static AssumptionCheck check(Checked result, String assumption) {
    return result.checks().stream()
        .filter(check -> check.assumption().equals(assumption))
        .findFirst()
        .orElseThrow();
  }

  /** Standard normal scores, with a correlation in each block. */
  public static double[] linked(Random random, int size, int block, double correlation) {
    double[] scores = new double[size];
    double shared = 0;
    for (int i = 0; i < size; i++) {
      if (i % block == 0) shared = random.nextGaussian();
      scores[i] =
          Math.sqrt(correlation) * shared + Math.sqrt(1 - correlation) * random.nextGaussian();
    }
    return scores;
  }

  public static double[] twoSided(double[] scores) {
    return Arrays.stream(scores).map(z -> 2 * Normal.above(Math.abs(z))).toArray();
  }
}
