package dev.winnow.core.internal.assumptions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.AdjustMethod;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ImpliedFamilyTest {
  private static final int TESTS = 5000;
  private static final List<AdjustMethod> METHODS =
      List.of(
          AdjustMethod.BH,
          AdjustMethod.BONFERRONI,
          AdjustMethod.HOLM,
          AdjustMethod.BY,
          AdjustMethod.HOCHBERG,
          AdjustMethod.QVALUE,
          AdjustMethod.SIDAK);

  private static double[] draw(int tests, long seed) {
    Random random = new Random(seed);
    double share = 0.05 + random.nextDouble() / 2;
    return random
        .doubles(tests)
        .map(u -> random.nextDouble() < share ? Math.pow(u, 8) : u)
        .sorted()
        .toArray();
  }

  /** Takes the rows that a test keeps, with three digits. */
  private static double implied(double[] p, AdjustMethod method, IntPredicate kept) {
    double[] adjusted = Adjust.withDefaults().method(method).run(p).adjustedPValues();
    int[] rows = IntStream.range(0, p.length).filter(kept).toArray();
    Function<double[], double[]> first =
        all ->
            Arrays.stream(rows)
                .limit(100)
                .mapToDouble(r -> new BigDecimal(all[r], new MathContext(3)).doubleValue())
                .toArray();
    return ImpliedFamily.beyond(first.apply(p), first.apply(adjusted), rows.length);
  }

  @Test
  void aWholeFamilyIsNeverPartOfAnother() {
    for (int seed = 0; seed < 300; seed++) {
      for (AdjustMethod method : METHODS)
        assertThat(implied(draw(3 + seed, seed), method, row -> true))
            .as("%s %s", method, seed)
            .isNaN();
    }
  }

  @Test
  void theTopHitsShowTheirFamily() {
    for (int seed = 0; seed < 30; seed++) {
      for (AdjustMethod method : METHODS.subList(0, 3))
        assertThat(implied(draw(TESTS, seed), method, row -> row < 200))
            .isCloseTo(TESTS, within(0.02 * TESTS));
    }
  }

  /** BH on rows that were not chosen by their p-values is valid. */
  @Test
  void aRandomShareOfBhsRowsSeldomDoes() {
    assertThat(
            IntStream.range(0, 200)
                .filter(
                    seed -> {
                      Random random = new Random(~seed);
                      return !Double.isNaN(
                          implied(
                              draw(TESTS, seed), AdjustMethod.BH, row -> random.nextInt(10) == 0));
                    })
                .count())
        .isLessThanOrEqualTo(10);
  }
}
