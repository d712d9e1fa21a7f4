package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.stream.Stream;

/** Checks that the samples' depths neither join the variables nor were confused with what does. */
record DepthCheck(RawSamples raw, VariableSample data, boolean correlations, Remarks remarks) {
  /** Partial correlations bear a common correlation up to this. */
  private static final double MOST_SHARED = 0.1;

  /**
   * The shares of the pairs that may be related, and of the variables that may follow the depth.
   */
  private static final double MOST_RELATED = 0.36;

  private static final double MOST_FOLLOWING = 0.1;

  private static final String KNOWN_DEPTHS =
      "Divide by depths that you know, such as each sample's total over all genes, and pass"
          + " --transform normal-scores.";

  private boolean hasEnoughVariables() {
    return raw.names().length >= SizeFactors.LEAST_VARIABLES;
  }

  /** For variables that were not divided by depths. */
  void undivided(boolean normal) {
    if (!raw.isNeverNegative() || !data.hasCommonFactor()) return;
    double shared = data.commonCorrelation();
    boolean harmful = correlations || (shared > MOST_SHARED && !normal);
    if (!harmful || !(hasEnoughVariables() || SizeFactors.looksLikeCounts(raw))) return;
    String remedy =
        hasEnoughVariables()
            ? "Pass --transform counts, on values that are not logarithms."
            : KNOWN_DEPTHS;
    remarks.fail(
        Assumption.CONFOUNDING,
        Wording.format(
            "The variables rise and fall together: even the least related have a correlation of"
                + " %.2f. If the samples differ in depth or total amount, that gives false edges."
                + " %s",
            shared, remedy));
  }

  /** Size factors that are right leave a sparse graph, and variables that all follow them alike. */
  void divided(double[] depths) {
    String fault = null;
    if (!hasEnoughVariables())
      fault =
          "Size factors from "
              + raw.names().length
              + " variables are so noisy that they join them.";
    else if (followingShare(depths) > MOST_FOLLOWING || data.relatedShare() > MOST_RELATED)
      fault =
          "So many variables move together that the size factors cannot tell them from depth, and"
              + " dividing by those gives false edges.";
    if (fault != null) remarks.fail(Assumption.CONFOUNDING, fault + " " + KNOWN_DEPTHS);
  }

  /**
   * The share of the variables whose correlation with the log depths is three standard errors from
   * the median one.
   */
  private double followingShare(double[] depths) {
    double[] logs = Arrays.stream(depths).map(Math::log).toArray();
    double mean = Vectors.sum(logs) / logs.length;
    double[] direction = raw.batches().centre(Arrays.stream(logs).map(x -> x - mean).toArray());
    if (Vectors.orthonormalize(direction, new double[0][], 0) < 1e-6) return 0;
    double[] scores =
        KeySort.sorted(
            Stream.of(data.values())
                .mapToDouble(column -> Vectors.dot(column, direction))
                .toArray());
    double reach = Math.max(3, MOST_SHARED * Math.sqrt(logs.length));
    return Arrays.stream(scores)
        .map(score -> Math.abs(score - scores[scores.length / 2]) > reach ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
