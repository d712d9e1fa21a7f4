package dev.winnow.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.core.discrete.Discrete;
import dev.winnow.core.posthoc.Posthoc;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.RegionFamily;
import dev.winnow.core.posthoc.Regions;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A result on arrays warns of what the command would. */
class WarningsTest {
  private final double[] uniform = new Random(1).doubles(2000).toArray();
  private final double[] topHits = Arrays.stream(uniform).map(p -> p / 1000).toArray();

  @Test
  void posthocWarnsOfLeavesThatFollowThePValues() {
    Posthoc dkw =
        Posthoc.withDefaults()
            .bound(PosthocBound.DKW)
            .regions(Regions.leaves(100, RegionFamily.TREE));
    assertThat(dkw.calibrate(uniform).warnings()).isEmpty();
    assertThat(dkw.calibrate(topHits).warnings()).singleElement().asString().contains("top hits");
    Arrays.sort(uniform, 0, 1000);
    assertThat(dkw.calibrate(uniform).warnings())
        .singleElement()
        .asString()
        .contains("void the guarantee");
  }

  @Test
  void adjustWarnsOfTopHitsAndZeros() {
    Adjust bh = Adjust.withDefaults();
    assertThat(bh.run(uniform).warnings()).isEmpty();
    assertThat(bh.run(topHits).warnings()).singleElement().asString().contains("--total-tests");
    assertThat(bh.totalTests(2_000_000).run(topHits).warnings()).isEmpty();
    assertThat(bh.method(AdjustMethod.STOREY).totalTests(2_000_000).run(topHits).warnings())
        .singleElement()
        .asString()
        .contains("count as p = 1");
    assertThat(bh.run(new double[] {0, 0.95}).warnings())
        .singleElement()
        .asString()
        .contains("exactly 0: 1");
  }

  @Test
  void discreteWarnsOfValuesOffTheirSupport() {
    double[][] support = {{0.1, 1}};
    assertThat(Discrete.withDefaults().custom(new double[] {0.1}, support).warnings()).isEmpty();
    assertThat(Discrete.withDefaults().custom(new double[] {0.2}, support).warnings())
        .singleElement()
        .asString()
        .contains("off their support");
  }
}
