package dev.winnow.benchmarks;

import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.core.adjust.Adjustment;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.simulate.ExpressionSimulation;
import dev.winnow.core.permute.BoundTemplate;
import dev.winnow.core.permute.Permute;
import dev.winnow.core.permute.PermuteStatistic;
import dev.winnow.core.permute.PermutedTests;
import dev.winnow.core.posthoc.Posthoc;
import dev.winnow.core.posthoc.PosthocBounds;
import dev.winnow.core.posthoc.SelectionBound;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Two groups with correlated features, at level 0.05: {@code permute} beside the bounds that assume
 * a kind of dependence, or pay for any.
 */
final class PermuteStudy {
  private static final int DRAWS = Integer.getInteger("draws", 2000);
  private static final int FEATURES = 500;
  private static final Permute PERMUTE = Permute.withDefaults().permutations(199);

  private PermuteStudy() {}

  record DrawnGroups(double[][] samples, double[] design) {
    static DrawnGroups of(ExpressionSimulation simulation, long seed) {
      List<Object[]> rows = new ArrayList<>();
      for (long chunk = 0; chunk < simulation.chunks(); chunk++)
        simulation.chunk(seed, chunk, (data, truth) -> rows.add(data));
      return new DrawnGroups(
          rows.stream()
              .map(row -> Stream.of(row).skip(2).mapToDouble(Double.class::cast).toArray())
              .toArray(double[][]::new),
          rows.stream().mapToDouble(row -> row[1].equals("treated") ? 1 : 0).toArray());
    }

    /** The last so many samples, which are the second group, each less one of the first. */
    double[][] differences(int pairs) {
      return IntStream.range(0, pairs)
          .mapToObj(s -> Vectors.add(samples[samples.length - 1 - s].clone(), -1, samples[s]))
          .toArray(double[][]::new);
    }
  }

  /** Some selection's bound is wrong exactly if that of the nulls shows a real finding. */
  private static int[] nulls(ExpressionSimulation simulation) {
    return IntStream.range(simulation.effect() == 0 ? 0 : simulation.signals(), FEATURES).toArray();
  }

  static void dependence() {
    Bench.header(
        List.of(
            "Dependence",
            "Signals",
            "Joint error: `linear`",
            "`beta`",
            "`ari`",
            "Real ones shown: `linear`",
            "`beta`",
            "`ari`",
            "FWER: maxT",
            "Holm",
            "Power: maxT",
            "Holm"));
    for (double effect : new double[] {0, 1.3}) {
      dependence("None", 1, 0, effect);
      dependence("Blocks of 25, 0.8", 25, 0.8, effect);
      dependence("One factor, 0.3", FEATURES, 0.3, effect);
      dependence("One factor, 0.7", FEATURES, 0.7, effect);
    }
  }

  private static void dependence(String name, int block, double correlation, double effect) {
    ExpressionSimulation simulation =
        new ExpressionSimulation(FEATURES, 40, 20, block, correlation, effect, 1);
    int[] nulls = nulls(simulation);
    List<Mean> means = Stream.generate(Mean::new).limit(10).toList();
    Share.draws(
        DRAWS,
        seed -> {
          DrawnGroups drawn = DrawnGroups.of(simulation, seed);
          PermutedTests linear = PERMUTE.seed(seed).run(drawn.samples, drawn.design);
          PermutedTests beta =
              PERMUTE.seed(seed).template(BoundTemplate.BETA).run(drawn.samples, drawn.design);
          PosthocBounds ari = Posthoc.withDefaults().calibrate(linear.pValues());
          Adjustment holm = Adjust.withDefaults().method(AdjustMethod.HOLM).run(linear.pValues());
          List<Function<int[], SelectionBound>> bounds = List.of(linear::of, beta::of, ari::of);
          for (int b = 0; b < bounds.size(); b++) {
            means.get(b).add(bounds.get(b).apply(nulls).minTrue() > 0 ? 1 : 0);
            means
                .get(3 + b)
                .add(
                    (double) bounds.get(b).apply(IntStream.range(0, FEATURES).toArray()).minTrue());
          }
          List<IntPredicate> rejected = List.of(linear::isRejected, holm::isRejected);
          for (int r = 0; r < rejected.size(); r++) {
            means.get(6 + r).add(Arrays.stream(nulls).anyMatch(rejected.get(r)) ? 1 : 0);
            means
                .get(8 + r)
                .add(
                    IntStream.range(0, simulation.signals()).filter(rejected.get(r)).count()
                        / (double) simulation.signals());
          }
        });
    IntFunction<Object> cell =
        c ->
            c < 3 || c == 6 || c == 7
                ? means.get(c)
                : effect == 0 ? "" : Bench.fixed(means.get(c).value(), c < 6 ? 1 : 3);
    Bench.row(
        Stream.concat(
                Stream.of(name, FEATURES - nulls.length),
                IntStream.range(0, means.size()).mapToObj(cell))
            .toArray());
  }

  /** No signal, and groups that differ in spread. The last column follows the check's advice. */
  static void spreads() {
    Bench.header(
        List.of(
            "Groups",
            "The second's sd",
            "Statistic",
            "Joint error",
            "FWER",
            "Check fails",
            "FWER of pairs"));
    for (PermuteStatistic statistic :
        List.of(PermuteStatistic.WELCH, PermuteStatistic.STUDENT, PermuteStatistic.WILCOXON)) {
      for (double spread : new double[] {1.3, 2}) spreads(20, spread, statistic);
      for (double spread : new double[] {0.5, 1, 1.1, 1.3, 2}) spreads(10, spread, statistic);
    }
  }

  private static void spreads(int second, double spread, PermuteStatistic statistic) {
    ExpressionSimulation simulation =
        new ExpressionSimulation(FEATURES, 40, second, 25, 0.5, 0, spread);
    List<Mean> means = Stream.generate(Mean::new).limit(3).toList();
    Share failed = new Share();
    Share.draws(
        DRAWS,
        seed -> {
          DrawnGroups drawn = DrawnGroups.of(simulation, seed);
          PermutedTests found =
              PERMUTE.seed(seed).statistic(statistic).run(drawn.samples, drawn.design);
          failed.add(found.guaranteeInDoubt());
          means.get(0).add(found.all().minTrue() > 0 ? 1 : 0);
          means.get(1).add(IntStream.range(0, FEATURES).anyMatch(found::isRejected) ? 1 : 0);
          PermutedTests paired = PERMUTE.seed(seed).runOneSample(drawn.differences(second));
          means.get(2).add(IntStream.range(0, FEATURES).anyMatch(paired::isRejected) ? 1 : 0);
        });
    Bench.row(
        (40 - second) + " and " + second,
        spread,
        statistic,
        means.get(0),
        means.get(1),
        failed,
        means.get(2));
  }
}
