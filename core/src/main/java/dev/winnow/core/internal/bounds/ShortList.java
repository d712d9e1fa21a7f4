package dev.winnow.core.internal.bounds;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.posthoc.SelectionBound;
import java.util.HashMap;
import java.util.Map;

/**
 * The longest list of smallest p-values whose share of false ones is bounded by some figure.
 *
 * @param last the key of its largest p-value
 */
public record ShortList(SelectionBound bound, double last) {
  static final ShortList EMPTY = new ShortList(new SelectionBound(0, 0), Double.NaN);

  public static void requireShare(double share) {
    Checks.require(
        share >= 0 && share < 1,
        "--max-fdp is %s. Give a share from 0 to below 1, such as 0.1 for 10%%.",
        Wording.plain(share));
  }

  /** Its length, given the most false ones among the first 1, 2, … */
  public static int length(int[] envelope, double share) {
    requireShare(share);
    int size = envelope.length;
    while (size > 0 && (double) envelope[size - 1] / size > share) size--;
    return size;
  }

  /** Gives each row 1 if it is in the list, and 0 if it is another test. Ties go by input order. */
  public Kernel<PlacedTests, double[]> flags(Partitioned<PlacedTests> placed) {
    double end = last;
    Map<Long, Long> quotas =
        bound.size() == 0 ? new HashMap<>() : Envelope.quotas(placed, end, bound.size());
    return tests -> {
      long quota = quotas.getOrDefault(tests.id(), 0L);
      double[] flags = new double[tests.keys().length];
      for (int row = 0; row < flags.length; row++) {
        double key = tests.keys()[row];
        flags[row] = Double.isNaN(key) ? key : key < end || (key == end && quota-- > 0) ? 1 : 0;
      }
      return flags;
    };
  }
}
