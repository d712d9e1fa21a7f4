package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.PValueOptions;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;

/** An array of p-values as keys, after any genomic control, with the checks that they must pass. */
public record PValueArray(double[] keys, PValueChecks checks) {
  public static PValueArray of(double[] pValues, PValueOptions<?> options, Remarks remarks) {
    double[] keys = PKey.of(pValues, options.arrayScale());
    if (options.genomicControl == null)
      return new PValueArray(keys, new PValueChecks(options, null, null));
    Ranking sorted = Ranking.of(SortedRun.sort(keys));
    Checks.requireTests(sorted.size() > 0);
    double[] lambda = {GenomicControl.lambda(sorted, options)};
    GenomicControl control =
        GenomicControl.of(
            options.genomicControl,
            lambda,
            new long[] {sorted.size()},
            PValueSurvey.of(sorted),
            remarks);
    return new PValueArray(
        GenomicControl.correct(keys, new int[0], control.divisors()),
        new PValueChecks(options, control, null));
  }
}
