package dev.winnow.core.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.Adjustment;
import dev.winnow.core.internal.math.Normal;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** BH on the pairs of a network, and edges that are narrower than the null. */
class PairRulesTest {
  @ParameterizedTest
  @CsvSource({"Z,false", "Z,true", "P,false", "CORRELATION,false"})
  void bhEqualsAdjustOnTheObservedPairs(ValueScale scale, boolean directed) {
    Random random = new Random(1);
    double[][] values = new double[12][12];
    double[] p = new double[12 * 12];
    for (int k = 0; k < p.length; k++) {
      boolean observed = (directed ? k / 12 != k % 12 : k / 12 < k % 12) && random.nextInt(10) > 0;
      double z = observed ? random.nextGaussian() * (k % 5 == 0 ? 4 : 1) : Double.NaN;
      p[k] = observed ? 2 * Normal.above(Math.abs(z)) : Double.NaN;
      values[k / 12][k % 12] =
          scale == ValueScale.Z ? z : scale == ValueScale.P ? p[k] : Math.tanh(z / 10);
    }
    Network network = Network.withDefaults().directed(directed).valueScale(scale);
    NetworkFit fit =
        (scale == ValueScale.CORRELATION ? network.samples(103) : network.test(PairTest.BH))
            .fit(values);
    Adjustment expected = Adjust.withDefaults().run(p);
    assertThat(fit.discoveries()).isPositive().isEqualTo(expected.rejected());
    Reference.assertClose(
        IntStream.range(0, p.length)
            .mapToDouble(k -> Double.isNaN(p[k]) ? Double.NaN : fit.qValue(k / 12, k % 12))
            .toArray(),
        expected.adjustedPValues(),
        1e-9);
  }

  @Test
  void narrowEdgesGetTheirOwnSpreadAndHoldTheLevel() {
    Random random = new Random(1);
    double[][] scores = new double[200][200];
    boolean[][] edges = new boolean[200][200];
    for (int i = 0; i < 200; i++) {
      for (int j = 0; j < i; j++) {
        edges[i][j] = random.nextDouble() < (i % 2 == j % 2 ? 0.8 : 0.2);
        scores[i][j] = edges[i][j] ? 1.5 + 0.7 * random.nextGaussian() : random.nextGaussian();
        scores[j][i] = scores[i][j];
      }
    }
    NetworkFit fit = Network.withDefaults().blocks(2).fit(scores);
    assertThat(fit.edgeSd(0, 0)).isCloseTo(0.7, within(0.05));
    long wrong =
        IntStream.range(0, 200 * 200)
            .filter(
                k -> k % 200 < k / 200 && fit.isEdge(k / 200, k % 200) && !edges[k / 200][k % 200])
            .count();
    assertThat((double) wrong / fit.discoveries()).isBetween(0.035, 0.06);
  }

  @Test
  void scoresThatAllLieInsideTheNullAreNoEdges() {
    Random random = new Random(1);
    double[][] scores = new double[40][40];
    for (int i = 0; i < 40; i++) {
      for (int j = 0; j < i; j++) {
        scores[i][j] = random.nextDouble();
        scores[j][i] = scores[i][j];
      }
    }
    NetworkFit fit = Network.withDefaults().fit(scores);
    assertThat(fit.discoveries()).isZero();
    assertThat(fit.guaranteeInDoubt()).isTrue();
  }
}
