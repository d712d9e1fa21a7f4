package dev.winnow.core.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MixtureWeightsTest {
  @Property(tries = 30, seed = "1")
  void reachesWhatEmConvergesTo(@ForAll Random random) {
    double[] counts = random.ints(12, 0, 500).asDoubleStream().toArray();
    double[][] chances = new double[4][];
    Arrays.setAll(chances, k -> random.doubles(12).map(x -> Math.pow(x, 6)).toArray());
    double[] weights = {0.25, 0.25, 0.25, 0.25};
    double likelihood = 0;
    for (int step = 0; step < 5000; step++) {
      double[] next = new double[4];
      likelihood = 0;
      for (int cell = 0; cell < 12; cell++) {
        double mixed = 0;
        for (int k = 0; k < 4; k++) mixed += weights[k] * chances[k][cell];
        for (int k = 0; k < 4; k++)
          next[k] += counts[cell] * weights[k] * chances[k][cell] / mixed / Vectors.sum(counts);
        likelihood += counts[cell] * Math.log(mixed);
      }
      weights = next;
    }
    assertThat(new MixtureWeights(counts, 4).maximize(chances)).isCloseTo(likelihood, within(0.01));
  }

  @Test
  void aPeakIsFoundBetweenThePointsOfItsGridAndAtItsEnd() {
    double[] grid = {0, 1, 2, 4};
    assertThat(Peak.of(x -> -Math.abs(x - 2.7), grid).at()).isCloseTo(2.7, within(0.02));
    assertThat(Peak.of(x -> -x, grid).at()).isZero();
  }
}
