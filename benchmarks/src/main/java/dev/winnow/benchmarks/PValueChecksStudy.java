package dev.winnow.benchmarks;

import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.Adjustment;
import dev.winnow.core.internal.adjust.AdjustOptions;
import dev.winnow.core.internal.assumptions.PValueChecks;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.posthoc.Posthoc;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/**
 * The checks of inflation, of cut input and of rounded p-values, beside the error rates that they
 * guard.
 */
final class PValueChecksStudy {
  private PValueChecksStudy() {}

  static void inflation() {
    Bench.header(
        List.of(
            "Tests",
            "Dependence",
            "Signal",
            "λ",
            "FDR of BH",
            "In doubt",
            "`ari` is wrong",
            "In doubt",
            "FDR with `auto`"));
    for (double share : new double[] {0, 0.02}) {
      for (double lambda : new double[] {1, 1.03, 1.05, 1.07, 1.1, 1.3})
        row(Scores.independent(20_000, share, 4, lambda), 400);
    }
    for (double lambda : new double[] {1.02, 1.03})
      row(Scores.independent(500_000, 0, 4, lambda), 200);
    for (int size : new int[] {200, 2000, 500_000})
      row(Scores.independent(size, 0.02, 4, 1), size > 20_000 ? 100 : 400);
    row(Scores.independent(10_000_000, 0.02, 4, 1), 6);
    for (double[] signal : new double[][] {{0.02, 3}, {0.1, 4}, {0.1, 3}, {0.02, 2}, {0.1, 2}})
      row(Scores.independent(20_000, signal[0], signal[1], 1), 400);
    row(Scores.independent(500_000, 0.02, 2, 1), 50);
    row(Scores.linked(20_000, 50, 0.9, 0.02), 400);
    row(Scores.linked(20_000, 0, 0.99, 0.02), 400);
    for (int size : new int[] {20_000, 500_000}) {
      for (double lambda : new double[] {1.1, 1.3})
        row(new Scores(size, 22, 20, 0.9, 0.02, 4, lambda), size > 20_000 ? 100 : 400);
    }
  }

  private static void row(Scores scores, int draws) {
    Rates bh = new Rates();
    Rates corrected = new Rates();
    Share doubt = new Share();
    Share wrong = new Share();
    Share doubtOfBound = new Share();
    Share.draws(
        draws,
        seed -> {
          Scores.Drawn data = scores.draw(seed);
          Adjustment plain = Adjust.withDefaults().run(data.p());
          bh.add(data.signal(), plain::isRejected);
          corrected.add(
              data.signal(),
              Adjust.withDefaults().estimateGenomicControl().run(data.p())::isRejected);
          wrong.add(
              IndependenceStudy.isWrong(Posthoc.withDefaults().calibrate(data.p()), data.signal()));
          // Arrays are no association study, so the checks are run as a job on such a table runs
          // them.
          PValueSurvey survey = PValueSurvey.of(Ranking.of(SortedRun.sort(data.p())));
          PValueChecks checks =
              new PValueChecks(new AdjustOptions(), null, data.layout()::designEffect);
          doubt.add(isInDoubt(checks, survey, plain.rejected()));
          doubtOfBound.add(isInDoubt(checks, survey, 0));
        });
    Bench.row(
        Wording.count(scores.size()),
        scores.dependence(),
        scores.signal(),
        Wording.plain(scores.inflation()),
        bh.fdr(),
        doubt,
        wrong,
        doubtOfBound,
        corrected.fdr());
  }

  private static boolean isInDoubt(PValueChecks checks, PValueSurvey survey, long discoveries) {
    Remarks remarks = new Remarks();
    checks.run(() -> survey, discoveries, 1, remarks);
    return remarks.audit(List.of()).isInDoubt();
  }

  static void input() {
    Bench.header(List.of("P-values", "Signal", "FDR of BH", "In doubt", "FDR with the remedy"));
    Adjust bh = Adjust.withDefaults();
    for (double cut : new double[] {0.05, 0.5, 0.8}) {
      DoubleUnaryOperator kept = p -> p < cut ? p : Double.NaN;
      row(
          "Cut at " + cut,
          0.02,
          kept,
          p -> bh.totalTests(p.length).run(Arrays.stream(p).map(kept).toArray()));
    }
    // A far digit of a p-value is as good as a random number.
    row(
        "Thinned to 2% above 0.01",
        0.02, p -> p < 0.01 || 1e6 * p % 1 < 0.02 ? p : Double.NaN, bh::run);
    for (double share : new double[] {0, 0.1}) {
      for (int shuffles : new int[] {100, 1000, 10_000, 1_000_000}) {
        // The rank of a null's statistic among its shuffles is uniform.
        DoubleUnaryOperator exceeding = p -> Math.floor(p * (shuffles + 1));
        row(
            "k/B for B = " + Wording.count(shuffles),
            share,
            exceeding.andThen(k -> k / shuffles),
            p ->
                bh.run(
                    Arrays.stream(p).map(exceeding).map(k -> (k + 1) / (shuffles + 1)).toArray()));
      }
    }
  }

  private static void row(
      String name,
      double signalShare,
      DoubleUnaryOperator spoil,
      Function<double[], Adjustment> remedy) {
    Scores scores = Scores.independent(20_000, signalShare, 4, 1);
    Rates spoilt = new Rates();
    Rates mended = new Rates();
    Share doubt = new Share();
    Share.draws(
        400,
        seed -> {
          Scores.Drawn data = scores.draw(seed);
          Adjustment result =
              Adjust.withDefaults().run(Arrays.stream(data.p()).map(spoil).toArray());
          spoilt.add(data.signal(), result::isRejected);
          doubt.add(result.guaranteeInDoubt());
          mended.add(data.signal(), remedy.apply(data.p())::isRejected);
        });
    Bench.row(name, scores.signal(), spoilt.fdr(), doubt, mended.fdr());
  }
}
