package dev.winnow.core.internal.ggm;

import dev.winnow.core.ggm.GgmTransform;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Evidence;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.stream.Stream;

/** Whether the variables are normal, each by the test of Shapiro and Francia. */
final class NormalityCheck {
  private static final int LEAST_SAMPLES = 5;
  static final int MOST_SAMPLES = 5000;

  /** The chance that the worst of any number of normal variables fails. */
  private static final double LEVEL = 0.001;

  /** The variables fail together if their mean score is beyond this, and beyond chance. */
  private static final double LEAST_MEAN_SCORE = 0.3;

  private static final int PLOTTED = 200;

  private final Variables data;
  private final int[] used;
  private final NormalScores scores;
  private final double[] surprises;
  private final boolean passes;

  NormalityCheck(Variables data, VariableSample sample) {
    this.data = data;
    used = Vectors.spaced(sample.samples(), MOST_SAMPLES);
    scores = new NormalScores(used.length);
    surprises =
        Stream.of(data.values)
            .mapToDouble(column -> scores.surprise(scores.misfit(KeySort.gather(column, used))))
            .toArray();
    double mean = Vectors.sum(surprises) / surprises.length;
    double bar = Math.max(LEAST_MEAN_SCORE, 3.3 * Math.sqrt(sample.redundancy(data.count())));
    passes =
        used.length < LEAST_SAMPLES
            || (mean < bar
                && surprises[Vectors.largest(surprises)]
                    < Normal.upperQuantile(LEVEL / surprises.length));
  }

  boolean passes() {
    return passes;
  }

  void judge(GgmTransform transform, Remarks remarks) {
    if (transform != GgmTransform.NONE) {
      remarks.pass(
          Assumption.NORMALITY, "The variables were made normal by --transform " + transform + ".");
    } else if (used.length < LEAST_SAMPLES) {
      remarks.skip(
          Assumption.NORMALITY,
          "There are too few samples to tell whether the variables are normal.");
    } else if (passes) {
      remarks.pass(Assumption.NORMALITY, "The variables pass for normal.");
    } else {
      int worst = Vectors.largest(surprises);
      long failing =
          Arrays.stream(surprises).filter(score -> score > Normal.upperQuantile(0.05)).count();
      remarks.fail(
          Assumption.NORMALITY,
          Wording.format(
              "The variables are skewed or have heavy tails, which gives false edges: %,d of %,d"
                  + " fail a test of normality at 0.05, and the worst is %s. %s",
              failing,
              surprises.length,
              data.names[worst],
              used.length < PreparedSamples.LEAST_RANKED
                  ? "Give at least "
                      + PreparedSamples.LEAST_RANKED
                      + " samples, so that they can be transformed."
                  : "Pass --transform auto."),
          evidence(worst));
    }
  }

  private Evidence evidence(int variable) {
    int[] ranks = Vectors.spaced(used.length, PLOTTED);
    double[] expected = Arrays.stream(ranks).mapToDouble(scores::ofRank).toArray();
    double[] observed =
        KeySort.gather(KeySort.sorted(KeySort.gather(data.values[variable], used)), ranks);
    return new Evidence(
        "The least normal variable",
        "The values of " + data.names[variable] + ", in order.",
        "Normal quantile",
        "Standardised value",
        expected,
        observed,
        expected);
  }
}
