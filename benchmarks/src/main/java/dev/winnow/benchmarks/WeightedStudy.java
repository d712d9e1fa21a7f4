package dev.winnow.benchmarks;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.assumptions.TestRows;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.simulate.GroupedSimulation;
import dev.winnow.core.internal.simulate.Simulation;
import dev.winnow.core.internal.weighted.FoldRows;
import dev.winnow.core.internal.weighted.Folds;
import dev.winnow.core.internal.weighted.SortedGroups;
import dev.winnow.core.internal.weighted.WeightedOptions;
import dev.winnow.core.internal.weighted.WeightedProcedure;
import dev.winnow.core.internal.weighted.Weighting;
import dev.winnow.core.weighted.Pi0;
import dev.winnow.core.weighted.WeightedMethod;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The scenarios of the thesis's section 2.6, and the error rate without signal. */
final class WeightedStudy {
  /** A method, and whether it is told the true shares of nulls. */
  private record Entry(WeightedMethod method, Pi0 pi0, boolean oracle) {
    @Override
    public String toString() {
      return method == WeightedMethod.ABH && pi0 == Pi0.ONE
          ? "bh"
          : method + (oracle ? ", true pi0" : pi0 == Pi0.ONE ? ", one" : "");
    }
  }

  private static final Entry BH = one(WeightedMethod.ABH);
  private static final Entry CROSS = storey(WeightedMethod.CROSS);
  private static final Entry ORACLE = new Entry(WeightedMethod.ADDOW, Pi0.STOREY, true);
  private static final int DRAWS = 1000;

  private WeightedStudy() {}

  private static Entry one(WeightedMethod method) {
    return new Entry(method, Pi0.ONE, false);
  }

  private static Entry storey(WeightedMethod method) {
    return new Entry(method, Pi0.STOREY, false);
  }

  static void run() {
    List<Entry> entries =
        start(
            "No signal, 1,000 tests, level 0.05: groups",
            List.of(BH, CROSS, one(WeightedMethod.CROSS), one(WeightedMethod.ADDOW)));
    for (int groups : new int[] {2, 5, 10})
      row(
          groups,
          entries,
          0.05,
          2000,
          Collections.nCopies(groups, new GroupedSimulation.Group(1000 / groups, 1, 0)));

    entries =
        start(
            "Scenario 1, level 0.05: mean",
            List.of(
                BH,
                CROSS,
                storey(WeightedMethod.ABH),
                storey(WeightedMethod.HZZ),
                storey(WeightedMethod.PRO2),
                one(WeightedMethod.ADDOW),
                storey(WeightedMethod.ADDOW),
                ORACLE));
    for (double mean : new double[] {0.5, 1, 1.5, 2, 3})
      row(
          mean,
          entries,
          0.05,
          DRAWS,
          List.of(
              new GroupedSimulation.Group(2000, 0.7, mean),
              new GroupedSimulation.Group(2000, 0.8, 2 * mean)));

    entries =
        start("Scenario 2, level 0.7: mean", List.of(BH, CROSS, one(WeightedMethod.ADDOW), ORACLE));
    for (double mean : new double[] {1.7, 2, 2.3})
      row(
          mean,
          entries,
          0.7,
          DRAWS,
          List.of(
              new GroupedSimulation.Group(1000, 0.05, 2),
              new GroupedSimulation.Group(9000, 0.85, mean)));

    entries =
        start(
            "Scenario 3, level 0.2: mean, tests",
            List.of(BH, CROSS, one(WeightedMethod.ADDOW), one(WeightedMethod.SADDOW)));
    for (double mean : new double[] {0.01, 3}) {
      for (int m : new int[] {500, 2000, 8000})
        row(
            mean + ", " + m,
            entries,
            0.2,
            DRAWS,
            List.of(
                new GroupedSimulation.Group(m / 2, 0.8, mean),
                new GroupedSimulation.Group(m / 2, 0.8, 2 * mean)));
    }
  }

  private static List<Entry> start(String title, List<Entry> entries) {
    System.out.println();
    Bench.header(Stream.concat(Stream.of(title), entries.stream().map(Entry::toString)).toList());
    return entries;
  }

  /** Each cell is the FDR with its standard error, then the power. */
  private static void row(
      Object label,
      List<Entry> entries,
      double alpha,
      int draws,
      List<GroupedSimulation.Group> groups) {
    Simulation simulation = new GroupedSimulation(groups);
    boolean[] signal = Rates.signal(simulation, 1);
    double[] shares = groups.stream().mapToDouble(GroupedSimulation.Group::nullShare).toArray();
    List<Rates> rates = entries.stream().map(entry -> new Rates()).toList();
    LongStream.rangeClosed(1, draws)
        .parallel()
        .forEach(
            seed -> {
              double[][] data = Kernels.columns(simulation, seed, "p", "group");
              double[] keys = PKey.of(data[0], PScale.P);
              int[] group = Arrays.stream(data[1]).mapToInt(g -> (int) g - 1).toArray();
              for (int e = 0; e < entries.size(); e++) {
                Entry entry = entries.get(e);
                // The thesis's level of the pre-test. With 19 replicates its size is exactly that.
                WeightedOptions options =
                    new WeightedOptions()
                        .with(
                            copy -> {
                              copy.method = entry.method;
                              copy.pi0 = entry.pi0;
                              copy.alpha = alpha;
                              copy.beta = 0.05;
                              copy.replicates = 19;
                              copy.seed = seed;
                            });
                double[] folds =
                    Folds.byRow(options)
                        .assign(
                            new FoldRows(TestRows.of(keys), data[1], new double[0], new int[0]));
                Weighting weighting =
                    new WeightedProcedure(options)
                        .decide(
                            SortedGroups.of(keys, group, groups.size(), folds),
                            Tasks.IN_PARALLEL,
                            entry.oracle ? shares : null);
                double[] rejected = weighting.apply(keys, group, folds).rejected();
                rates.get(e).add(signal, i -> rejected[i] == 1);
              }
            });
    Bench.row(
        Stream.concat(
                Stream.of(label),
                rates.stream()
                    .map(rate -> rate.fdr() + (shares[0] == 1 ? "" : "; " + rate.power())))
            .toArray());
  }
}
