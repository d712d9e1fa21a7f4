package dev.winnow.core.posthoc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OverlappingRegionsTest {
  /** Equation 4.2.5, over every choice of regions. */
  private static long byDefinition(
      int[] from, int[] to, List<RegionBound> regions, int[] selected) {
    return IntStream.range(0, 1 << from.length)
        .mapToLong(
            choice -> {
              int[] chosen =
                  IntStream.range(0, from.length).filter(r -> (choice >> r & 1) == 1).toArray();
              return Arrays.stream(chosen)
                      .mapToLong(
                          r ->
                              Math.min(
                                  regions.get(r).maxFalse(),
                                  Arrays.stream(selected)
                                      .filter(i -> i >= from[r] && i < to[r])
                                      .count()))
                      .sum()
                  + Arrays.stream(selected)
                      .filter(i -> Arrays.stream(chosen).noneMatch(r -> i >= from[r] && i < to[r]))
                      .count();
            })
        .min()
        .orElseThrow();
  }

  @ParameterizedTest
  @EnumSource(names = {"DKW", "HOLM"})
  void theBoundIsTheLeastOverAllChoices(PosthocBound bound) {
    Random random = new Random(1);
    long shown = 0;
    for (int draw = 0; draw < 25; draw++) {
      double[] p =
          IntStream.range(0, 90)
              .mapToDouble(i -> Math.pow(random.nextDouble(), i / 15 % 3 == 2 ? 1 : 25))
              .toArray();
      int[] from = random.ints(7, 0, 70).toArray();
      int[] to = Arrays.stream(from).map(start -> start + 1 + random.nextInt(20)).toArray();
      PosthocBounds bounds =
          Posthoc.withDefaults().bound(bound).regions(Regions.overlapping(from, to)).calibrate(p);
      int[] order = KeySort.order(p);
      int[] envelope = bounds.envelope();
      for (int k = 1; k <= p.length; k += 3)
        assertThat(envelope[k - 1])
            .isEqualTo(byDefinition(from, to, bounds.regions(), Arrays.copyOf(order, k)));
      int[] selected = IntStream.range(0, p.length).filter(i -> random.nextInt(3) > 0).toArray();
      assertThat(bounds.of(selected).maxFalse())
          .isEqualTo(byDefinition(from, to, bounds.regions(), selected));
      assertThat(bounds.withinFdp(0.5))
          .isEqualTo(
              IntStream.rangeClosed(1, p.length)
                  .filter(k -> 2 * envelope[k - 1] <= k)
                  .max()
                  .orElse(0));
      shown += bounds.all().minTrue();
    }
    assertThat(shown).isGreaterThan(100);
  }

  /** The last region has the same tests as the first, and does not share in the level. */
  @ParameterizedTest
  @EnumSource(names = {"DKW", "HOLM", "HYBRID", "ARI"})
  void nestedRegionsGiveTheUsualBound(PosthocBound bound) {
    double[] p = new Random(1).doubles(300).map(u -> Math.pow(u, 6)).toArray();
    p[100] = Double.NaN;
    int[] from = {0, 0, 40, 150, 0};
    int[] to = {100, 40, 100, 290, 101};
    Map<String, int[]> named =
        IntStream.range(0, 4)
            .boxed()
            .collect(
                Collectors.toMap(r -> "r" + r, r -> IntStream.range(from[r], to[r]).toArray()));
    PosthocBounds usual =
        Posthoc.withDefaults().bound(bound).regions(Regions.of(named)).calibrate(p);
    PosthocBounds found =
        Posthoc.withDefaults().bound(bound).regions(Regions.overlapping(from, to)).calibrate(p);
    assertThat(found.envelope()).isEqualTo(usual.envelope());
    assertThat(found.regions().stream().limit(4).map(RegionBound::maxFalse))
        .containsExactlyInAnyOrderElementsOf(
            usual.regions().stream().map(RegionBound::maxFalse).toList());
    if (bound == PosthocBound.HOLM)
      assertThat(IntStream.range(0, 300)).allMatch(i -> found.isRejected(i) == usual.isRejected(i));
  }
}
