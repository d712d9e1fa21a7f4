package dev.winnow.core.internal.discrete;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.CheckVerdict;
import dev.winnow.core.Doubts;
import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.discrete.Discrete;
import dev.winnow.core.discrete.DiscreteDecisions;
import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.simulate.AllelesSimulation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class DispersionTest {
  private static final Discrete DEFAULT = Discrete.withDefaults();

  /** The successes and the trials. */
  private static int[][] draw(AllelesSimulation simulation) {
    IntArrayList successes = new IntArrayList();
    IntArrayList trials = new IntArrayList();
    for (long chunk = 0; chunk < simulation.chunks(); chunk++)
      simulation.chunk(
          1,
          chunk,
          (row, truth) -> {
            successes.add(((Long) row[1]).intValue());
            trials.add(((Long) row[1]).intValue() + ((Long) row[2]).intValue());
          });
    return new int[][] {successes.toIntArray(), trials.toIntArray()};
  }

  /** The masses by Pólya's urn, one draw at a time. */
  private static double[] masses(int trials, double probability, double rho) {
    double size = 1 / rho - 1;
    double[] masses = {1};
    for (int n = 0; n < trials; n++) {
      double[] next = new double[n + 2];
      for (int x = 0; x <= n; x++) {
        next[x + 1] += masses[x] * (probability * size + x) / (size + n);
        next[x] += masses[x] * ((1 - probability) * size + n - x) / (size + n);
      }
      masses = next;
    }
    return masses;
  }

  private static double[] pValues(double[] masses, Alternative side) {
    return IntStream.range(0, masses.length)
        .mapToDouble(
            x ->
                Math.min(
                    1,
                    IntStream.range(0, masses.length)
                        .filter(
                            y ->
                                switch (side) {
                                  case GREATER -> y >= x;
                                  case LESS -> y <= x;
                                  case TWO_SIDED -> masses[y] <= masses[x] * (1 + 1e-7);
                                })
                        .mapToDouble(y -> masses[y])
                        .sum()))
        .toArray();
  }

  @Property(tries = 100, seed = "1")
  void pValuesFollowTheDefinition(@ForAll Random random, @ForAll Alternative side) {
    int trials = 1 + random.nextInt(300);
    double probability = random.nextBoolean() ? 0.5 : 0.01 + 0.98 * random.nextDouble();
    double rho = 0.3 * Math.pow(1e-4, random.nextDouble());
    int[] all = IntStream.rangeClosed(0, trials).toArray();
    double[] found =
        DEFAULT
            .alternative(side)
            .dispersion(rho)
            .binomial(all, Arrays.stream(all).map(x -> trials).toArray(), probability)
            .pValues();
    double[] expected = pValues(masses(trials, probability, rho), side);
    for (int x : all)
      assertThat(found[x]).isCloseTo(expected[x], within(1e-9 * expected[x] + 1e-290));
  }

  /** The values are from SciPy 1.17's betabinom. */
  @Test
  void pValuesAgreeWithScipyBelowTheRangeOfADoubleToo() {
    double[][] cases = {
      {40, 33, 0.5, 0.02, 2.7113523193779625},
      {200, 20, 0.3, 0.05, 1.3036976804493174},
      {30, 12, 0.05, 0.2, 1.622932649118418},
      {3000, 2990, 0.5, 0.001, 333.3217863720918}
    };
    for (double[] one : cases)
      assertThat(
              DEFAULT
                  .dispersion(one[3])
                  .binomial(new int[] {(int) one[1]}, new int[] {(int) one[0]}, one[2])
                  .negLog10PValues()[0])
          .isCloseTo(one[4], within(1e-9));
  }

  @Test
  void everyMethodDecidesAsOnTheSameSupportsGivenByHand() {
    int[][] counts = draw(new AllelesSimulation(300, 25, 0.2, 0.93, 0.02));
    double[][] supports =
        Arrays.stream(counts[1])
            .mapToObj(n -> pValues(masses(n, 0.4, 0.02), Alternative.TWO_SIDED))
            .toArray(double[][]::new);
    double[] p = IntStream.range(0, 300).mapToDouble(i -> supports[i][counts[0][i]]).toArray();
    for (DiscreteMethod method : DiscreteMethod.values()) {
      DiscreteDecisions own =
          DEFAULT.method(method).dispersion(0.02).binomial(counts[0], counts[1], 0.4);
      DiscreteDecisions byHand = DEFAULT.method(method).custom(p, supports);
      assertThat(own.rejected()).as(method.toString()).isPositive();
      assertThat(IntStream.range(0, 300))
          .as(method.toString())
          .allMatch(i -> own.isRejected(i) == byHand.isRejected(i));
    }
  }

  @Tag("slow")
  @Test
  void signalDoesNotRaiseTheEstimateAndTheCheckFollowsIt() {
    for (double rho : new double[] {0, 0.005, 0.05}) {
      int[][] counts = draw(AllelesSimulation.standard(20_000, rho));
      DiscreteDecisions estimated =
          DEFAULT.strict(true).estimateDispersion().binomial(counts[0], counts[1], 0.5);
      assertThat(estimated.dispersion()).isCloseTo(rho, within(0.0007 + 0.07 * rho));
      DiscreteDecisions plain = DEFAULT.binomial(counts[0], counts[1], 0.5);
      assertThat(plain.guaranteeInDoubt()).isEqualTo(rho > 0);
      assertThat(plain.warnings()).allMatch(warning -> warning.contains("--dispersion estimate"));
    }
  }

  @Test
  void everyTestIsChecked() {
    for (double rho : new double[] {0, 0.02}) {
      int[][] counts = draw(new AllelesSimulation(10_000, 60, 0, 0, rho));
      int[] x = counts[0];
      int[] y = IntStream.range(0, x.length).map(i -> counts[1][i] - x[i]).toArray();
      IntUnaryOperator other = i -> (i + 1) % x.length;
      Map<Integer, double[]> known = new HashMap<>();
      double[][] supports =
          Arrays.stream(counts[1])
              .mapToObj(
                  n ->
                      known.computeIfAbsent(
                          n, unseen -> pValues(masses(n, 0.5, 1e-12), Alternative.GREATER)))
              .toArray(double[][]::new);
      int[] events =
          IntStream.range(0, x.length)
              .map(
                  i ->
                      PoissonSampler.of(
                              RandomStreams.of(1, i),
                              50 * (1 + Math.sqrt(rho) * (i % 2 * 2 - 1) * (i % 3)))
                          .sample())
              .toArray();
      List<DiscreteDecisions> results =
          List.of(
              DEFAULT.alternative(Alternative.LESS).binomial(x, counts[1], 0.5),
              DEFAULT.fisherVsRest(x, y),
              DEFAULT.fisher(
                  x,
                  y,
                  IntStream.range(0, x.length).map(i -> x[other.applyAsInt(i)]).toArray(),
                  IntStream.range(0, x.length).map(i -> y[other.applyAsInt(i)]).toArray()),
              DEFAULT.poisson(events, Arrays.stream(events).mapToDouble(count -> 50).toArray()),
              DEFAULT.custom(
                  IntStream.range(0, x.length).mapToDouble(i -> supports[i][x[i]]).toArray(),
                  supports));
      assertThat(results)
          .allSatisfy(
              result ->
                  assertThat(Doubts.verdict(result, "dispersion"))
                      .isEqualTo(rho > 0 ? CheckVerdict.FAILED : CheckVerdict.PASSED));
    }
  }

  @Test
  void theCellsOfAnEstimateAreFewAndDoNotDependOnTheBlocks() {
    int[][] counts = draw(new AllelesSimulation(120_000, 1000, 0, 0, 0.02));
    BiFunction<Integer, Integer, BinomialCells> block =
        (from, to) -> {
          double[] none = new double[to - from];
          return BinomialCells.of(
              new double[][] {
                Arrays.stream(counts[0], from, to).asDoubleStream().toArray(),
                Arrays.stream(counts[1], from, to).asDoubleStream().toArray(),
                none,
                none
              });
        };
    BinomialCells whole = block.apply(0, 120_000);
    assertThat(whole.counts.length).isBetween(19_000, 20_000);
    assertThat(
            block
                .apply(70_000, 120_000)
                .merge(block.apply(0, 100).merge(block.apply(100, 70_000)))
                .counts)
        .isEqualTo(whole.counts);
  }

  @Test
  void onlyTheBinomialTestTakesADispersionInRange() {
    int[] one = {1};
    assertThatThrownBy(() -> DEFAULT.dispersion(0.01).fisher(one, one, one, one))
        .hasMessageContaining("--test binomial");
    assertThatThrownBy(() -> DEFAULT.dispersion(0.5).binomial(one, one, 0.5))
        .hasMessageContaining("from 0 to 0.3");
    assertThat(DEFAULT.dispersion(0).binomial(new int[] {0}, new int[] {3}, 0.5).pValues())
        .containsExactly(new double[] {0.25}, within(1e-15));
    assertThat(DEFAULT.estimateDispersion().binomial(one, one, 0.5).pValues()).containsExactly(1);
  }
}
