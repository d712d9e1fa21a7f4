package dev.winnow.core.internal.pvalue;

import dev.winnow.core.internal.exec.Partitioned.Kernel;
import java.io.Serializable;
import java.util.Arrays;

/** A family's figures, and what makes the curve of adjusted values for each of its runs. */
public record FamilyDecision(FamilyFit fit, Kernel<SortedRun, Curve> curve)
    implements Serializable {

  /**
   * The same with NaN for the tests that are not rejected, which is quicker to send and to look up.
   */
  public FamilyDecision onlyRejected(double alpha) {
    return new FamilyDecision(
        fit,
        run -> {
          double[] adjusted = curve.apply(run).atAscending(run.keys);
          int rejected = SortedIndex.countAtMost(adjusted, PKey.of(alpha));
          double[] values = Arrays.copyOf(adjusted, rejected + 1);
          values[rejected] = Double.NaN;
          return new StepFunction(Arrays.copyOf(run.keys, rejected), values);
        });
  }
}
