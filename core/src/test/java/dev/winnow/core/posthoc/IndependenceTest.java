package dev.winnow.core.posthoc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.CheckVerdict;
import dev.winnow.core.Doubts;
import dev.winnow.core.PScale;
import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class IndependenceTest {
  private static final Posthoc DKW =
      Posthoc.withDefaults()
          .pScale(PScale.Z)
          .bound(PosthocBound.DKW)
          .regions(Regions.leaves(100, RegionFamily.TREE));

  @Test
  void linkedNoiseFailsTheBoundsThatNeedIndependence() {
    double[] scores = Doubts.linked(new Random(1), 20_000, 20, 0.5);
    for (PosthocBound bound : PosthocBound.values()) {
      boolean needs =
          Set.of(PosthocBound.DKW, PosthocBound.HYBRID, PosthocBound.FISHER).contains(bound);
      assertThat(DKW.bound(bound).calibrate(scores).guaranteeInDoubt())
          .as(bound.toString())
          .isEqualTo(needs);
    }
    assertThat(Doubts.check(DKW.calibrate(scores), "independence").detail())
        .contains("--bound ari");
  }

  @Test
  void signalThatFillsRegionsIsNotTakenForLinkage() {
    for (double mean : new double[] {1, 2, 4}) {
      double[] scores = Doubts.linked(new Random(2), 50_000, 1, 0);
      Arrays.setAll(scores, i -> scores[i] + (i / 70 % 3 == 0 ? mean : 0));
      assertThat(Doubts.verdict(DKW.calibrate(scores), "independence"))
          .isEqualTo(CheckVerdict.PASSED);
    }
  }

  @Test
  void conservativePValuesAreNotTakenForLinkage() {
    double[] scores =
        Arrays.stream(Doubts.linked(new Random(3), 50_000, 1, 0)).map(z -> 0.7 * z).toArray();
    assertThat(Doubts.verdict(DKW.calibrate(scores), "independence"))
        .isEqualTo(CheckVerdict.PASSED);
  }

  @Test
  void linkedTestsAreFoundInTheirRegionsWhereverTheyStand() {
    double[] linked = Doubts.linked(new Random(4), 20_000, 50, 0.8);
    int[] order = IntStream.range(0, 20_000).map(i -> i * 7919 % 20_000).toArray();
    Regions genes =
        Regions.nested(Arrays.stream(order).mapToObj(i -> "gene" + i / 50).toArray(String[]::new));
    assertThat(
            Doubts.verdict(
                DKW.regions(genes).calibrate(KeySort.gather(linked, order)), "independence"))
        .isEqualTo(CheckVerdict.FAILED);
  }

  @Property(tries = 50, seed = "1")
  void holmOnATreeNeverShowsMoreThanOnItsLeaves(@ForAll Random random) {
    double[] scores = random.doubles(200).map(u -> 6 * u * u).toArray();
    int[] selection = random.ints(120, 0, 200).toArray();
    int leaf = 1 + random.nextInt(30);
    ToLongFunction<RegionFamily> real =
        family ->
            DKW.bound(PosthocBound.HOLM)
                .regions(Regions.leaves(leaf, family))
                .calibrate(scores)
                .of(selection)
                .minTrue();
    assertThat(real.applyAsLong(RegionFamily.TREE))
        .isLessThanOrEqualTo(real.applyAsLong(RegionFamily.PARTITION));
  }
}
