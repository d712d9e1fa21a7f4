package dev.winnow.core.posthoc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.junit.jupiter.api.Test;

/** Against the definitions, by brute force over the subsets of a few tests, which are bit masks. */
class PosthocTest {
  private static final double ALPHA = 0.2;

  private static int[] indices(int set) {
    return BitSet.valueOf(new long[] {set}).stream().toArray();
  }

  private static double[] sorted(double[] p, int set) {
    return Arrays.stream(indices(set)).mapToDouble(i -> p[i]).sorted().toArray();
  }

  private static double[] pValues(Random random) {
    double power = 1 + 7 * random.nextDouble();
    double[] p = random.doubles(1 + random.nextInt(8)).map(u -> Math.pow(u, power)).toArray();
    if (random.nextInt(3) == 0) p[0] = p[p.length - 1];
    if (random.nextInt(5) == 0) p[random.nextInt(p.length)] = random.nextInt(2);
    return p;
  }

  /** Each bound is the most that the selection shares with a possible set of nulls. */
  private static void check(PosthocBounds fit, double[] p, IntPredicate mayBeNulls) {
    int[] possible = IntStream.range(1, 1 << p.length).filter(mayBeNulls).toArray();
    IntUnaryOperator bound =
        set -> Arrays.stream(possible).map(nulls -> Integer.bitCount(nulls & set)).max().orElse(0);
    for (int set = 0; set < 1 << p.length; set++)
      assertThat(fit.of(indices(set)).maxFalse()).isEqualTo(bound.applyAsInt(set));
    int[] order = KeySort.order(p);
    for (int k = 0, set = 0; k < p.length; k++) {
      set |= 1 << order[k];
      assertThat(fit.envelope()[k]).isEqualTo(bound.applyAsInt(set));
    }
  }

  @Test
  void ariAndFisherAreClosedTesting() {
    Random random = new Random(1);
    for (int draw = 0; draw < 400; draw++) {
      double[] p = pValues(random);
      Posthoc base = Posthoc.withDefaults().alpha(ALPHA);
      check(
          base.calibrate(p),
          p,
          set -> {
            double[] own = sorted(p, set);
            return IntStream.range(0, own.length)
                .allMatch(k -> own[k] > ALPHA * (k + 1) / own.length);
          });
      check(
          base.bound(PosthocBound.FISHER).calibrate(p),
          p,
          set -> {
            double sum = -Arrays.stream(sorted(p, set)).map(Math::log).sum();
            return Double.isFinite(sum)
                && RegularizedGamma.Q.value(Integer.bitCount(set), sum) > ALPHA;
          });
    }
  }

  /**
   * Random sets, kept where they nest with or avoid the earlier ones. Repeats and empty sets stay.
   */
  private static Map<String, int[]> forest(Random random, int tests, Map<String, Integer> sets) {
    sets.put("first", 1 + random.nextInt((1 << tests) - 1));
    for (int r = 0; r < 12; r++) {
      int set = random.nextInt(1 << tests) & (random.nextBoolean() ? -1 : random.nextInt());
      if (sets.values().stream()
          .allMatch(other -> (other & set) == 0 || (other & set) == set || (other & set) == other))
        sets.put("r" + r, set);
    }
    return sets.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> indices(entry.getValue())));
  }

  private static long holmLeaves(double[] sorted, double level) {
    int rejected = 0;
    while (rejected < sorted.length && sorted[rejected] <= level / (sorted.length - rejected))
      rejected++;
    return (long) sorted.length - rejected;
  }

  @Test
  void refinedHolmOnAnyForestIsOptimal() {
    Random random = new Random(2);
    for (int draw = 0; draw < 600; draw++) {
      double[] p = pValues(random);
      Map<String, Integer> sets = new HashMap<>();
      PosthocBounds fit =
          Posthoc.withDefaults()
              .alpha(ALPHA)
              .bound(PosthocBound.HOLM)
              .refine(true)
              .regions(Regions.of(forest(random, p.length, sets)))
              .calibrate(p);
      int[] distinct =
          sets.values().stream().mapToInt(set -> set).filter(set -> set != 0).distinct().toArray();
      long regions = distinct.length;
      for (int step = 0; step < distinct.length; step++) {
        double level = ALPHA / regions;
        regions =
            Math.max(
                1,
                Arrays.stream(distinct)
                    .filter(set -> holmLeaves(sorted(p, set), level) > 0)
                    .count());
      }
      double level = ALPHA / regions;
      IntToLongFunction zeta = set -> holmLeaves(sorted(p, set), level);
      for (RegionBound region : fit.regions())
        assertThat(region.maxFalse()).isEqualTo(zeta.applyAsLong(sets.get(region.name())));
      check(
          fit,
          p,
          nulls ->
              Arrays.stream(distinct)
                  .allMatch(set -> Integer.bitCount(nulls & set) <= zeta.applyAsLong(set)));
      for (int i : indices((1 << p.length) - 1))
        assertThat(fit.isRejected(i))
            .isEqualTo(
                Arrays.stream(distinct)
                    .anyMatch(
                        set -> (set >> i & 1) == 1 && p[i] <= level / (zeta.applyAsLong(set) + 1)));
    }
  }

  @Test
  void missingValuesRepeatsAndTinyValuesAreHandled() {
    double[] scores = {400, Double.NaN, 500, 0.1, 0.2, Double.NaN};
    PosthocBounds fit =
        Posthoc.withDefaults()
            .pScale(PScale.NEGLOG10)
            .regions(Regions.leaves(2, RegionFamily.TREE))
            .calibrate(scores);
    assertThat(fit.of(0, 0, 1, 3)).isEqualTo(new SelectionBound(2, 1));
    assertThat(fit.regions())
        .containsExactly(
            new RegionBound("1-4", 1, 4, 2),
            new RegionBound("1-2", 2, 2, 0),
            new RegionBound("3-4", 2, 2, 2));
  }

  @Test
  void badRegionsAndSizesAreNamed() {
    Posthoc dkw = Posthoc.withDefaults().bound(PosthocBound.DKW);
    assertThatThrownBy(() -> dkw.calibrate(new double[3])).hasMessageContaining("needs regions");
    assertThatThrownBy(
            () ->
                dkw.regions(Regions.of(Map.of("left", new int[] {0, 1}, "right", new int[] {1, 2})))
                    .calibrate(new double[3]))
        .hasMessageContainingAll("left", "right", "overlap");
    assertThatThrownBy(() -> dkw.bound(PosthocBound.FISHER).calibrate(new double[50_001]))
        .hasMessageContaining("up to 50,000");
  }
}
