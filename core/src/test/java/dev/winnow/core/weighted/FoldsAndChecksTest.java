package dev.winnow.core.weighted;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.CheckVerdict;
import dev.winnow.core.Doubts;
import dev.winnow.core.PScale;
import dev.winnow.core.Reference;
import dev.winnow.core.internal.pvalue.KeySort;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FoldsAndChecksTest {
  private static final int SIZE = 20_000;
  private static final Weighted CROSS = Weighted.withDefaults().pScale(PScale.Z);

  private static double[] withSignal(double[] scores) {
    return IntStream.range(0, scores.length)
        .mapToDouble(i -> scores[i] + (i % 20 == 0 ? 3.5 : 0))
        .toArray();
  }

  @Property(tries = 10, seed = "1")
  void theOrderOfTheTestsChangesNoDecision(@ForAll Random random) {
    double[] scores = withSignal(Doubts.linked(random, 5000, 1, 0));
    double[] covariate = random.ints(5000, 0, 30).asDoubleStream().toArray();
    int[] order = KeySort.order(random.doubles(5000).toArray());
    WeightedDecisions given = CROSS.byCovariate(scores, covariate);
    WeightedDecisions shuffled =
        CROSS.byCovariate(KeySort.gather(scores, order), KeySort.gather(covariate, order));
    assertThat(shuffled.weights()).isEqualTo(KeySort.gather(given.weights(), order));
    assertThat(IntStream.range(0, 5000))
        .allMatch(i -> shuffled.isRejected(i) == given.isRejected(order[i]));
  }

  @Test
  void fewDistinctValuesAreNoKeyForFolds() {
    Random random = new Random(1);
    double[] p = random.ints(SIZE, 1, 11).mapToDouble(k -> k / 10.0).toArray();
    int[] groups = random.ints(SIZE, 0, 2).toArray();
    WeightedDecisions result = Weighted.withDefaults().byGroup(p, groups);
    assertThat(result.weights())
        .isEqualTo(Weighted.withDefaults().foldByRow().byGroup(p, groups).weights());
    assertThat(result.warnings()).singleElement().asString().contains("order of the rows");
    assertThat(result.rejected()).isZero();
  }

  @Test
  void linkedTestsFailUnlessTheyShareAFold() {
    double[] scores = Doubts.linked(new Random(1), SIZE, 50, 0.9);
    double[] covariate = Doubts.linked(new Random(2), SIZE, 50, 1);
    assertThat(Doubts.verdict(CROSS.byCovariate(scores, covariate), "independence"))
        .isEqualTo(CheckVerdict.FAILED);
    assertThat(
            Doubts.verdict(
                CROSS.method(WeightedMethod.ADDOW).byCovariate(scores, covariate), "independence"))
        .isEqualTo(CheckVerdict.FAILED);
    assertThat(
            CROSS
                .foldBy(IntStream.range(0, SIZE).map(i -> i / 1000).toArray())
                .byCovariate(scores, covariate)
                .guaranteeInDoubt())
        .isFalse();
    assertThat(
            Doubts.verdict(
                CROSS
                    .foldBy(IntStream.range(0, SIZE).map(i -> i % 20).toArray())
                    .byCovariate(scores, covariate),
                "independence"))
        .isEqualTo(CheckVerdict.FAILED);
  }

  @Test
  void aCovariateThatFollowsTheScoreFails() {
    double[] scores = withSignal(Doubts.linked(new Random(1), SIZE, 1, 0));
    double[] noise = Doubts.linked(new Random(2), SIZE, 1, 0);
    List<IntToDoubleFunction> covariates =
        List.of(
            i -> scores[i],
            i -> Math.abs(scores[i]) + 2 * noise[i],
            i -> scores[i] * Math.exp(noise[i]),
            i -> Math.abs(scores[i]) > 2 ? 1 : 0);
    for (IntToDoubleFunction covariate : covariates)
      assertThat(
              Doubts.verdict(
                  CROSS.byCovariate(
                      scores, IntStream.range(0, SIZE).mapToDouble(covariate).toArray()),
                  "covariate"))
          .isEqualTo(CheckVerdict.FAILED);
    assertThat(
            CROSS
                .byCovariate(
                    scores,
                    IntStream.range(0, SIZE)
                        .mapToDouble(i -> noise[i] + (i % 20 == 0 ? 3 : 0))
                        .toArray())
                .guaranteeInDoubt())
        .isFalse();
  }

  @Test
  void airwayPassesAndFindsWhatFoldsByRowDid() {
    Reference airway = Reference.read(Reference.publicData("airway.csv"), ",");
    for (double alpha : new double[] {0.05, 0.1}) {
      Weighted strict = Weighted.withDefaults().alpha(alpha).strict(true);
      ToLongFunction<Weighted> found =
          method ->
              LongStream.rangeClosed(1, 5)
                  .map(
                      seed ->
                          method
                              .seed(seed)
                              .byCovariate(airway.numbers("p"), airway.numbers("base_mean"))
                              .rejected())
                  .sum();
      assertThat((double) found.applyAsLong(strict))
          .isGreaterThan(0.97 * (double) found.applyAsLong(strict.foldByRow()));
    }
  }
}
