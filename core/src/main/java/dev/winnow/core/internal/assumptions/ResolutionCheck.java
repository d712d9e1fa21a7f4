package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Evidence;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.stream.DoubleStream;

/**
 * Checks that no p-value was rounded down to 0. On a grid, as k/B from B permutations gives, a true
 * null is 0 with a chance of up to one step, and is then rejected at any level.
 */
final class ResolutionCheck {
  /** A step of this share of the threshold raises the error rate by as much. */
  private static final double TOLERATED = 0.25;

  /** The smallest positive p-value may lie so many steps above 0. */
  private static final int MAX_STEPS = 1000;

  /** Zeros beside a p-value below this have underflowed. */
  private static final double FINEST = 1e-12;

  private ResolutionCheck() {}

  /** Returns whether the check passed. */
  static boolean run(PValueSurvey survey, double threshold, Remarks remarks) {
    double step = survey.zeros == 0 ? 0 : step(survey.smallest);
    if (survey.zeros == 0) {
      remarks.pass(Assumption.RESOLUTION, "No p-value is 0.");
    } else if (step == 0) {
      remarks.pass(Assumption.RESOLUTION, "The p-values that are not 0 lie on no grid.");
      remarks.warn(
          Wording.format(
              "P-values of exactly 0: %,d. They rank first; if they have underflowed, give them on"
                  + " a log scale.",
              survey.zeros));
    } else if (step <= TOLERATED * threshold) {
      remarks.pass(
          Assumption.RESOLUTION,
          Wording.format(
              "The p-values lie on a grid of %.3g, which is fine beside the threshold of about"
                  + " %.2g.",
              step, threshold));
      remarks.warn(
          Wording.format(
              "P-values of exactly 0: %,d. They rank first, and seem to be rounded, or from a"
                  + " permutation test.",
              survey.zeros));
    } else {
      String detail =
          "P-values of exactly 0: %,d. The others lie on a grid of %.3g, so they are rounded or"
              + " come from a permutation test. Noise alone can give about %s such zeros, and each"
              + " is rejected. For k of B permutations give (k + 1)/(B + 1); otherwise give more"
              + " digits.";
      remarks.fail(
          Assumption.RESOLUTION,
          Wording.format(detail, survey.zeros, step, Wording.brief(step * survey.tests())),
          evidence(survey, step));
      return false;
    }
    return true;
  }

  /** The step of the grid on which the smallest p-values lie; 0 if there is none. */
  private static double step(NavigableMap<Double, Long> smallest) {
    if (smallest.isEmpty() || smallest.firstKey() < FINEST) return 0;
    double least = smallest.firstKey();
    // A few values fit some fine grid by chance.
    int tried = smallest.size() >= 8 ? MAX_STEPS : smallest.size() >= 3 ? 1 : 0;
    for (int steps = 1; steps <= tried; steps++) {
      double step = least / steps;
      if (smallest.keySet().stream()
          .allMatch(p -> p < 1e6 * step && Math.abs(p / step - Math.rint(p / step)) < 0.02))
        return step;
    }
    // Adaptive permutation tests have a grid for each number of draws, and ties at the finest.
    return smallest.firstEntry().getValue() >= 5 ? least : 0;
  }

  private static Evidence evidence(PValueSurvey survey, double step) {
    double[] values =
        DoubleStream.concat(
                DoubleStream.of(0), survey.smallest.keySet().stream().mapToDouble(p -> p))
            .toArray();
    double[] counts =
        Arrays.stream(values)
            .map(p -> (double) survey.smallest.getOrDefault(p, survey.zeros))
            .toArray();
    double[] expected =
        Arrays.stream(values).map(p -> p == 0 ? 0 : step * survey.tests()).toArray();
    return new Evidence(
        "The smallest p-values",
        "A valid p-value is never 0.",
        "p",
        "Tests with this p-value",
        values,
        counts,
        expected);
  }
}
