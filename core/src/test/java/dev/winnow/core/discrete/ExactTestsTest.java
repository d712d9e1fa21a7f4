package dev.winnow.core.discrete;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** P-values against sums in 40 digits, far into the tails. */
class ExactTestsTest {
  private static final MathContext DIGITS = new MathContext(40);

  /**
   * The masses of 0..last, up to a factor, from the numerator and denominator of P(x + 1) / P(x).
   */
  private static List<BigDecimal> masses(
      int last, IntToDoubleFunction above, IntToDoubleFunction below) {
    List<BigDecimal> masses = new ArrayList<>(List.of(BigDecimal.ONE));
    for (int x = 0; x < last; x++)
      masses.add(
          masses
              .get(x)
              .multiply(new BigDecimal(above.applyAsDouble(x)))
              .divide(new BigDecimal(below.applyAsDouble(x)), DIGITS));
    return masses;
  }

  private static void check(
      List<BigDecimal> masses, int x, Function<Discrete, DiscreteDecisions> test) {
    BigDecimal total = masses.stream().reduce(BigDecimal.ZERO, (a, b) -> a.add(b, DIGITS));
    BigDecimal upper = masses.get(x).multiply(new BigDecimal("1.0000001"));
    BigDecimal lower = masses.get(x).multiply(new BigDecimal("0.9999999"));
    for (Alternative side : Alternative.values()) {
      for (boolean mid : new boolean[] {false, true}) {
        BigDecimal sum = BigDecimal.ZERO;
        for (int y = 0; y < masses.size(); y++) {
          BigDecimal mass = masses.get(y);
          boolean counts =
              side == Alternative.TWO_SIDED
                  ? mass.compareTo(upper) <= 0
                  : side == Alternative.LESS ? y <= x : y >= x;
          boolean tied = side == Alternative.TWO_SIDED ? mass.compareTo(lower) >= 0 : y == x;
          if (counts)
            sum = sum.add(mid && tied ? mass.divide(BigDecimal.valueOf(2)) : mass, DIGITS);
        }
        BigDecimal p = sum.divide(total, DIGITS);
        double expected = p.scale() - Math.log10(p.unscaledValue().doubleValue());
        assertThat(
                test.apply(Discrete.withDefaults().alternative(side).midP(mid))
                    .negLog10PValues()[0])
            .as("%s, mid-p %s", side, mid)
            .isCloseTo(expected, within(1e-10));
      }
    }
  }

  private static int outcome(Random random, double mean, int last) {
    return random.nextBoolean()
        ? random.nextInt(last + 1)
        : (int) Math.max(0, Math.min(last, mean + 4 * random.nextGaussian() * Math.sqrt(mean)));
  }

  @Property(tries = 60, seed = "1")
  void fisher(@ForAll Random random) {
    int k = 1 + random.nextInt(random.nextBoolean() ? 20 : 3000);
    int n1 = k + random.nextInt(40_000);
    int n2 = random.nextBoolean() ? n1 : k + random.nextInt(800_000);
    int a = outcome(random, (double) k * n1 / (n1 + n2), k);
    check(
        masses(k, x -> (double) (n1 - x) * (k - x), x -> (x + 1.0) * (n2 - k + x + 1)),
        a,
        discrete ->
            discrete.fisher(
                new int[] {a}, new int[] {n1 - a}, new int[] {k - a}, new int[] {n2 - k + a}));
  }

  @Property(tries = 60, seed = "2")
  void binomial(@ForAll Random random) {
    int n = 1 + random.nextInt(random.nextBoolean() ? 20 : 3000);
    double probability = random.nextBoolean() ? 0.5 : random.nextDouble();
    int x = outcome(random, n * probability, n);
    check(
        masses(n, y -> (n - y) * probability, y -> (y + 1) * (1 - probability)),
        x,
        discrete -> discrete.binomial(new int[] {x}, new int[] {n}, probability));
  }

  @Property(tries = 40, seed = "3")
  void poisson(@ForAll Random random) {
    double mean = Math.pow(10, 6 * random.nextDouble() - 3);
    int x = outcome(random, mean, 1500);
    check(
        masses(4000, y -> mean, y -> y + 1),
        x,
        discrete -> discrete.poisson(new int[] {x}, new double[] {mean}));
  }

  @Test
  void aRowAgainstTheRestIsFishersTest() {
    DiscreteDecisions rest =
        Discrete.withDefaults().fisherVsRest(new int[] {9, 0, 1}, new int[] {2, 0, 30});
    assertThat(rest.tested()).isEqualTo(2);
    assertThat(rest.pValues())
        .isEqualTo(
            Discrete.withDefaults()
                .fisher(
                    new int[] {9, 0, 1},
                    new int[] {2, 0, 30},
                    new int[] {1, 0, 9},
                    new int[] {30, 0, 2})
                .pValues());
  }

  @Test
  void aCustomValueMovesToTheNearestPoint() {
    double[] support = {0.5, 0.01};
    DiscreteDecisions result =
        Discrete.withDefaults()
            .custom(
                new double[] {0.02, 0.5, 0.9, Double.NaN},
                new double[][] {support, support, support, {}});
    assertThat(result.pValues()).isEqualTo(new double[] {0.01, 0.5, 1, Double.NaN});
    assertThat(result.moved()).isEqualTo(2);
  }

  @Test
  void refusesWhatIsNoCount() {
    Discrete discrete = Discrete.withDefaults();
    assertThatThrownBy(() -> discrete.binomial(new int[] {1, -1}, new int[] {2, 2}, 0.5))
        .hasMessageContaining("index 1 is -1");
    assertThatThrownBy(() -> discrete.binomial(new int[] {3}, new int[] {2}, 0.5))
        .hasMessageContaining("3 successes in 2 trials");
    assertThatThrownBy(() -> discrete.poisson(new int[] {3}, new double[] {0}))
        .hasMessageContaining("expected count is 0");
    assertThatThrownBy(() -> discrete.binomial(new int[1], new int[1], 0.5))
        .hasMessageContaining("no tests");
  }
}
