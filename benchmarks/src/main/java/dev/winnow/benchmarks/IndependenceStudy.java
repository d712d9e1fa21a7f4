package dev.winnow.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.PScale;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.internal.assumptions.PValueChecks;
import dev.winnow.core.internal.assumptions.TestLayout;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.internal.weighted.Bins;
import dev.winnow.core.internal.weighted.FoldRows;
import dev.winnow.core.internal.weighted.Folds;
import dev.winnow.core.internal.weighted.SortedGroups;
import dev.winnow.core.internal.weighted.WeightedChecks;
import dev.winnow.core.internal.weighted.WeightedOptions;
import dev.winnow.core.internal.weighted.WeightedProcedure;
import dev.winnow.core.internal.weighted.Weighting;
import dev.winnow.core.posthoc.Posthoc;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.PosthocBounds;
import dev.winnow.core.posthoc.RegionFamily;
import dev.winnow.core.posthoc.Regions;
import dev.winnow.core.weighted.Weighted;
import dev.winnow.core.weighted.WeightedDecisions;
import java.util.List;
import java.util.stream.IntStream;

/**
 * {@code weighted} and {@code posthoc} on tests that are linked, or whose covariate follows the
 * p-values.
 */
final class IndependenceStudy {
  private static final int SIZE = 20_000;

  private IndependenceStudy() {}

  static void folds() {
    Bench.header(
        List.of(
            "Dependence",
            "Chromosomes",
            "Signal",
            "BH",
            "With places",
            "In doubt",
            "Without places",
            "In doubt"));
    for (double share : new double[] {0, 0.02}) {
      for (double[] kind :
          new double[][] {
            {1, 0}, {5, 0.9}, {20, 0.9}, {100, 0.3}, {100, 0.5}, {100, 0.9}, {0, 0.9}, {0, 0.99}
          }) folds(Scores.linked(SIZE, (int) kind[0], kind[1], share));
      folds(new Scores(SIZE, 1, 100, 0.9, share, 4, 1));
    }
  }

  private static void folds(Scores scores) {
    Rates bh = new Rates();
    Rates placed = new Rates();
    Rates unplaced = new Rates();
    Share doubt = new Share();
    Share doubtUnplaced = new Share();
    Share.draws(
        1000,
        seed -> {
          Scores.Drawn data = scores.draw(seed);
          bh.add(data.signal(), Adjust.withDefaults().run(data.p())::isRejected);
          Remarks remarks = new Remarks();
          double[] rejected = withPlaces(data, remarks);
          placed.add(data.signal(), i -> rejected[i] == 1);
          doubt.add(remarks.audit(List.of()).isInDoubt());
          WeightedDecisions plain = Weighted.withDefaults().byCovariate(data.p(), data.covariate());
          unplaced.add(data.signal(), plain::isRejected);
          doubtUnplaced.add(plain.guaranteeInDoubt());
        });
    Bench.row(
        scores.dependence(),
        scores.chromosomes(),
        scores.signal(),
        bh.fdr(),
        placed.fdr(),
        doubt,
        unplaced.fdr(),
        doubtUnplaced);
  }

  /** The steps of the job on a table with chromosomes and positions, which arrays do not have. */
  private static double[] withPlaces(Scores.Drawn data, Remarks remarks) {
    WeightedOptions options = new WeightedOptions().forCovariates(data.p().length);
    Bins bins = Bins.of(Ranking.of(SortedRun.sort(data.covariate())), requireNonNull(options.bins));
    FoldRows rows = new FoldRows(data.placed(), data.covariate(), new double[0], new int[0]);
    TestLayout layout = data.layout();
    Folds folds = Folds.choose(options, layout, Partitioned.of(List.of(rows)), false, remarks);
    int[] groups = bins.of(data.covariate());
    double[] tags = folds.assign(rows);
    SortedGroups sorted = SortedGroups.of(data.p(), groups, bins.count(), tags);
    Weighting weighting = new WeightedProcedure(options).decide(sorted, Tasks.IN_TURN, null);
    PValueChecks checks = new PValueChecks(options, null, layout::designEffect);
    new WeightedChecks(options, checks, layout, Partitioned.of(List.of(rows)), folds)
        .run(sorted, weighting, remarks);
    return weighting.apply(data.p(), groups, tags).rejected();
  }

  /** Makes a covariate of a test's score, of whether it holds signal, and of a normal noise. */
  @FunctionalInterface
  private interface Covariate {
    double of(double z, boolean signal, double noise);
  }

  static void covariate() {
    Bench.header(List.of("Covariate", "Tests", "FDR", "In doubt"));
    for (int size : new int[] {200, 2000, SIZE, 1_000_000, 10_000_000})
      covariate(
          "Higher with signal, and valid", size, (z, signal, noise) -> noise + (signal ? 1.5 : 0));
    for (double r : new double[] {0.05, 0.1, 0.15, 0.2, 0.5})
      covariate(
          "Correlated " + r + " with abs(z)",
          SIZE,
          (z, signal, noise) -> r * (Math.abs(z) - 0.8) / 0.6 + Math.sqrt(1 - r * r) * noise);
    for (double r : new double[] {0.3, 0.4, 0.5})
      covariate(
          "Correlated " + r + " with z",
          SIZE,
          (z, signal, noise) -> r * z + Math.sqrt(1 - r * r) * noise);
    covariate("A fold change", SIZE, (z, signal, noise) -> z * Math.exp(0.7 * noise));
    covariate("The test statistic", SIZE, (z, signal, noise) -> z);
    covariate("Whether p < 0.05", SIZE, (z, signal, noise) -> Math.abs(z) > 1.96 ? 1 : 0);
    for (double sd : new double[] {0.9, 0.8, 0.5}) conservative(sd);
  }

  /**
   * The lowest third of the covariate has scores of less spread, as genes with few reads do, and
   * the highest much weak signal.
   */
  private static void conservative(double sd) {
    Rates rates = new Rates();
    Share doubt = new Share();
    Share.draws(
        400,
        seed -> {
          Scores.Drawn data = Scores.independent(SIZE, 0, 0, 1).draw(seed);
          double[] z = data.z();
          for (int i = 0; i < SIZE; i++) {
            data.signal()[i] = data.covariate()[i] > 0.43 && i % 4 == 0;
            z[i] = data.signal()[i] ? z[i] + 2.5 : data.covariate()[i] < -0.43 ? sd * z[i] : z[i];
          }
          WeightedDecisions result =
              Weighted.withDefaults().pScale(PScale.Z).byCovariate(z, data.covariate());
          rates.add(data.signal(), result::isRejected);
          doubt.add(result.guaranteeInDoubt());
        });
    Bench.row(
        "Valid; scores of spread " + sd + " where it is low",
        Wording.count(SIZE),
        rates.fdr(),
        doubt);
  }

  private static void covariate(String name, int size, Covariate rule) {
    Rates rates = new Rates();
    Share doubt = new Share();
    Share.draws(
        size > 1_000_000 ? 4 : size > SIZE ? 20 : 400,
        seed -> {
          Scores.Drawn data = Scores.independent(size, 0.05, 3, 1).draw(seed);
          double[] values =
              IntStream.range(0, size)
                  .mapToDouble(i -> rule.of(data.z()[i], data.signal()[i], data.covariate()[i]))
                  .toArray();
          WeightedDecisions result = Weighted.withDefaults().byCovariate(data.p(), values);
          rates.add(data.signal(), result::isRejected);
          doubt.add(result.guaranteeInDoubt());
        });
    Bench.row(name, Wording.count(size), rates.fdr(), doubt);
  }

  static void bounds() {
    Bench.header(
        List.of("Tests", "Dependence", "Signal", "`dkw` is wrong", "In doubt", "`ari` is wrong"));
    for (int size : new int[] {200, SIZE, 1_000_000, 10_000_000}) {
      bounds(Scores.independent(size, 0, 0, 1));
      bounds(new Scores(size, 22, 100, 0, 0.2, 2, 1));
    }
    for (double[] kind :
        new double[][] {
          {0, 0.3},
          {0, 0.4},
          {0, 0.5},
          {0, 0.9},
          {100, 0.05},
          {100, 0.1},
          {100, 0.2},
          {100, 0.3},
          {20, 0.2},
          {20, 0.3},
          {20, 0.9}
        }) bounds(Scores.linked(SIZE, (int) kind[0], kind[1], 0));
    bounds(Scores.linked(SIZE, 0, 0.6, 0.1));
  }

  private static void bounds(Scores scores) {
    Share wrong = new Share();
    Share doubt = new Share();
    Share wrongAri = new Share();
    Posthoc dkw =
        Posthoc.withDefaults()
            .bound(PosthocBound.DKW)
            .regions(Regions.leaves(100, RegionFamily.TREE));
    Share.draws(
        scores.size() > 1_000_000 ? 4 : scores.size() > SIZE ? 40 : 400,
        seed -> {
          Scores.Drawn data = scores.draw(seed);
          PosthocBounds bounds = dkw.calibrate(data.p());
          wrong.add(isWrong(bounds, data.signal()));
          doubt.add(bounds.guaranteeInDoubt());
          wrongAri.add(isWrong(Posthoc.withDefaults().calibrate(data.p()), data.signal()));
        });
    Bench.row(
        Wording.count(scores.size()),
        scores.correlation() == 0 ? "independent" : scores.dependence(),
        scores.signal(),
        wrong,
        doubt,
        wrongAri);
  }

  /** Some selection's bound is wrong just if that of the true nulls is. */
  static boolean isWrong(PosthocBounds bounds, boolean[] signal) {
    return bounds.of(IntStream.range(0, signal.length).filter(i -> !signal[i]).toArray()).minTrue()
        > 0;
  }
}
