package dev.winnow.core.weighted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.PScale;
import dev.winnow.core.Reference;
import dev.winnow.core.Samples;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.Adjustment;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.weighted.Bins;
import dev.winnow.core.internal.weighted.SortedGroups;
import dev.winnow.core.internal.weighted.WeightedOptions;
import dev.winnow.core.internal.weighted.WeightedProcedure;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WeightedTest {
  private static final Weighted DEFAULT = Weighted.withDefaults();

  private static int[] groups(Reference table) {
    return table.text("group").stream().mapToInt(Integer::parseInt).toArray();
  }

  private static void assertCounts(Reference table, Reference counts) {
    for (Pi0 pi0 : Pi0.values()) {
      for (double alpha : new double[] {0.05, 0.1}) {
        Reference expected = counts.where("pi0", pi0).where("alpha", alpha);
        Function<WeightedMethod, WeightedDecisions> run =
            method ->
                DEFAULT
                    .method(method)
                    .pi0(pi0)
                    .alpha(alpha)
                    .byGroup(table.numbers("p"), groups(table));
        Map.of(
                "addow",
                WeightedMethod.ADDOW,
                "abh",
                WeightedMethod.ABH,
                "hzz",
                WeightedMethod.HZZ,
                "pro1",
                WeightedMethod.PRO1,
                "lcm_wbh",
                WeightedMethod.ADDOW_LCM)
            .forEach(
                (name, method) -> {
                  if (expected.where("method", name).size() == 0) return;
                  assertThat(run.apply(method).rejected())
                      .as("%s %s %s", name, pi0, alpha)
                      .isEqualTo((long) expected.where("method", name).number("rejections"));
                });
        assertThat(run.apply(WeightedMethod.PRO2).rejected())
            .isBetween(
                run.apply(WeightedMethod.PRO1).rejected(),
                run.apply(WeightedMethod.ADDOW).rejected());
        assertThat(run.apply(WeightedMethod.CROSS).rejectedByBh())
            .isEqualTo(
                (long) counts.where("alpha", alpha).where("method", "bh").number("rejections"));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tiny_g2", "small_g3", "g2", "g5", "g10", "weak_g5"})
  void givesTheReferenceCounts(String name) {
    assertCounts(
        Reference.read("weighted/" + name + ".csv"),
        Reference.read("weighted/counts.csv").where("case", name));
  }

  @Test
  void findsMoreThanIhwOnAirway() {
    Reference airway = Reference.read(Reference.publicData("airway.csv"), ",");
    assertCounts(airway, Reference.read(Reference.publicData("expected/airway_counts.csv"), ","));
    for (long seed = 1; seed <= 5; seed++) {
      assertThat(
              DEFAULT
                  .seed(seed)
                  .byCovariate(airway.numbers("p"), airway.numbers("base_mean"))
                  .rejected())
          .isGreaterThanOrEqualTo(3165);
      assertThat(
              DEFAULT
                  .seed(seed)
                  .alpha(0.1)
                  .byCovariate(airway.numbers("p"), airway.numbers("base_mean"))
                  .rejected())
          .isGreaterThanOrEqualTo(4015);
    }
  }

  @Property(tries = 1500, seed = "1")
  void addowEqualsExhaustiveSearch(@ForAll Random random, @ForAll Pi0 pi0) {
    int m = 1 + random.nextInt(24);
    int count = 1 + random.nextInt(4);
    double alpha = 0.02 + 0.5 * random.nextDouble();
    double[] p = Samples.pValues(random, m);
    int[] groups = random.ints(m, 0, count).toArray();
    // Every choice of a number of rejections in each group, as its total and its cost.
    List<double[]> choices = List.of(new double[2]);
    for (int g = 0; g < count; g++) {
      int group = g;
      double[] own =
          IntStream.range(0, m)
              .filter(i -> groups[i] == group)
              .mapToDouble(i -> p[i])
              .sorted()
              .toArray();
      double share =
          pi0 == Pi0.ONE
              ? 1
              : Math.min(
                  1,
                  2
                      * (Arrays.stream(own).filter(x -> x > 0.5).count() / (double) own.length
                          + 1.0 / m));
      choices =
          choices.stream()
              .flatMap(
                  choice ->
                      IntStream.rangeClosed(0, own.length)
                          .mapToObj(
                              k ->
                                  new double[] {
                                    choice[0] + k,
                                    choice[1] + (k == 0 ? 0 : own.length * share * own[k - 1])
                                  }))
              .toList();
    }
    long best =
        (long)
            choices.stream()
                .filter(choice -> choice[1] <= alpha * choice[0])
                .mapToDouble(choice -> choice[0])
                .max()
                .orElseThrow();
    WeightedDecisions result =
        DEFAULT.method(WeightedMethod.ADDOW).pi0(pi0).alpha(alpha).byGroup(p, groups);
    assertThat(result.rejected()).isEqualTo(best);
    // It is the weighted BH of its own weights (Remark 2.4.1).
    for (int i = 0; i < m; i++)
      assertThat(result.isRejected(i))
          .isEqualTo(p[i] <= alpha * best / m * result.weights()[i] * (1 + 1e-12));
  }

  @Property(tries = 200, seed = "2")
  void crossIsWeightedBhAndNoWeightSeesItsOwnFold(@ForAll Random random) {
    int m = 10 + random.nextInt(random.nextInt(20) == 0 ? 40_000 : 600);
    double[] p = Samples.pValues(random, m);
    int[] groups = random.ints(m, 0, 1 + random.nextInt(30)).toArray();
    int[] blocks = IntStream.range(0, m).map(i -> i % 3).toArray();
    Weighted cross = DEFAULT.pi0(Pi0.ONE).foldBy(blocks);
    WeightedDecisions result = cross.byGroup(p, groups);
    double[] weights = result.weights();
    assertThat(Arrays.stream(weights).average().orElseThrow()).isCloseTo(1, within(1e-12));
    Adjustment bh = Adjust.withDefaults().run(p, weights);
    for (int i = 0; i < m; i++) assertThat(result.isRejected(i)).isEqualTo(bh.isRejected(i));

    double[] changed =
        cross
            .byGroup(
                IntStream.range(0, m)
                    .mapToDouble(i -> blocks[i] == 0 ? random.nextDouble() : p[i])
                    .toArray(),
                groups)
            .weights();
    for (int i = 0; i < m; i += 3) assertThat(changed[i]).isEqualTo(weights[i]);
  }

  @Test
  void saddowIsAddowOnlyWhereThereIsSignal() {
    Weighted saddow = DEFAULT.method(WeightedMethod.SADDOW);
    Reference strong = Reference.read("weighted/g5.csv");
    WeightedDecisions addow =
        DEFAULT.method(WeightedMethod.ADDOW).byGroup(strong.numbers("p"), groups(strong));
    assertThat(saddow.byGroup(strong.numbers("p"), groups(strong)).weights())
        .isEqualTo(addow.weights());
    assertThat(addow.warnings()).isEmpty();

    // Under the null the pre-test passes at its level: 100 of 500 times, give or take three
    // standard errors.
    Random random = new Random(3);
    int[] groups = random.ints(60, 0, 3).toArray();
    long passed =
        LongStream.range(0, 500)
            .filter(
                seed -> {
                  double[] p = random.doubles(60).toArray();
                  return new WeightedProcedure(
                              new WeightedOptions()
                                  .with(
                                      copy -> {
                                        copy.method = WeightedMethod.SADDOW;
                                        copy.pi0 = Pi0.ONE;
                                        copy.beta = 0.2;
                                        copy.replicates = 49;
                                        copy.seed = seed;
                                      }))
                          .decide(
                              SortedGroups.of(p, groups, 3, new double[0]), Tasks.IN_PARALLEL, null)
                          .preTest
                      <= 0.2;
                })
            .count();
    assertThat(passed).isBetween(73L, 127L);
    assertThat(saddow.byGroup(random.doubles(60).toArray(), groups).weights()).containsOnly(1);
    assertThat(
            DEFAULT
                .method(WeightedMethod.ADDOW)
                .byGroup(random.doubles(60).toArray(), groups)
                .warnings())
        .anyMatch(warning -> warning.contains("too weak"));
  }

  @Test
  void addowTakesPValuesThatLieExactlyOnTheLine() {
    double[] p = IntStream.range(0, 50).mapToDouble(i -> i < 35 ? 0.035 : 0.9).toArray();
    assertThat(DEFAULT.method(WeightedMethod.ADDOW).pi0(Pi0.ONE).byGroup(p, new int[50]).rejected())
        .isEqualTo(35);
  }

  @Test
  void amongTinyNullGroupsCrossHoldsAndTheOthersWarn() {
    double[] p = new Random(1).doubles(10_000).toArray();
    int[] groups = IntStream.range(0, p.length).map(i -> i / 5).toArray();
    assertThat(DEFAULT.byGroup(p, groups).rejected()).isZero();
    assertThat(DEFAULT.method(WeightedMethod.HZZ).byGroup(p, groups).warnings())
        .anyMatch(warning -> warning.contains("under 50 tests: 2,000"));
  }

  @Test
  void binsAreQuantilesThatKeepTiesTogether() {
    assertThat(Bins.of(Ranking.of(SortedRun.sort(new double[] {0, 1, 1, 1})), 2).label(0))
        .isEqualTo("(-Inf, 0.0]");
    Bins bins = Bins.of(Ranking.of(SortedRun.sort(new double[] {-3, 5, 0, 0, 0, 0, 7, 9})), 4);
    assertThat(bins.of(new double[] {-3, 0, 5, 7, 9, Double.NaN}))
        .containsExactly(0, 0, 1, 2, 2, 3);
    assertThat(IntStream.range(0, bins.count()).mapToObj(bins::label))
        .containsExactly("(-Inf, 0.0]", "(0.0, 5.0]", "(5.0, Inf]", "");
  }

  @ParameterizedTest
  @EnumSource(WeightedMethod.class)
  void tinyGroupsAndTinyValuesGiveFiniteWeights(WeightedMethod method) {
    Weighted weighted = DEFAULT.method(method).pScale(PScale.NEGLOG10).replicates(99);
    WeightedDecisions result =
        weighted.byGroup(
            new double[] {500, 400, Double.POSITIVE_INFINITY, 0, 0.1, Double.NaN},
            new int[] {1, 2, 3, 3, -7, 9});
    assertThat(Arrays.stream(result.weights(), 0, 5)).allMatch(Double::isFinite);
    assertThat(IntStream.range(0, 6).filter(result::isRejected)).containsExactly(0, 1, 2);
    assertThat(weighted.byCovariate(new double[] {9}, new double[] {Double.NaN}).rejected())
        .isEqualTo(1);
  }
}
