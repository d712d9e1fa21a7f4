package dev.winnow.core.internal.pvalue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StepFunctionTest {
  @Test
  void eachKeyGetsTheValueOfTheFirstStepThatHoldsIt() {
    SplittableRandom random = new SplittableRandom(2);
    for (int round = 0; round < 300; round++) {
      double top = round % 3 == 0 ? -400 : -random.nextInt(4);
      double[] ends =
          random.doubles(round % 50, top - 3, top).map(PKey::ofLog10).sorted().toArray();
      double[] values = random.doubles(ends.length + 1).sorted().toArray();
      // As under --only-rejected.
      if (round % 2 == 0) values[ends.length] = Double.NaN;
      double[] keys =
          DoubleStream.concat(
                  Arrays.stream(ends).flatMap(end -> DoubleStream.of(end, Math.nextUp(end))),
                  DoubleStream.concat(random.doubles(200), DoubleStream.of(PKey.ZERO, 1)))
              .toArray();
      assertThat(new StepFunction(ends, values).atAll(keys))
          .isEqualTo(
              Arrays.stream(keys)
                  .map(key -> values[(int) Arrays.stream(ends).filter(end -> end < key).count()])
                  .toArray());
    }
  }

  @Test
  void theJoinedCurvesOfAnyRunsAreThatOfTheWhole() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 300; round++) {
      int distinct = 1 + random.nextInt(300);
      double[] keys =
          random
              .ints(1 + random.nextInt(500), 0, distinct + 1)
              .mapToDouble(k -> PKey.of(Math.pow((double) k / distinct, 6)))
              .sorted()
              .toArray();
      int[] cuts =
          IntStream.concat(IntStream.of(0, keys.length), random.ints(5, 0, keys.length))
              .distinct()
              .sorted()
              .toArray();
      SortedRun[] runs = new SortedRun[cuts.length - 1];
      Arrays.setAll(
          runs,
          r ->
              new SortedRun(
                  Arrays.copyOfRange(keys, cuts[r], cuts[r + 1]), new double[0], r, cuts[r]));
      Function<Ranking, Decision> method =
          round % 2 == 0
              ? all -> Stepwise.up(all, StepScores.linear(keys.length), 1, 0.05)
              : all -> Stepwise.down(all, StepScores.remaining(keys.length), 0.05);
      SortedRun whole = SortedRun.sort(keys);
      double[] expected = method.apply(Ranking.of(whole)).curve.apply(whole).atAscending(keys);

      Decision divided = method.apply(Ranking.of(runs));
      Curve joined =
          StepFunction.joined(
                  Stream.of(runs).map(divided.curve::apply).toList(),
                  IntStream.range(1, cuts.length).mapToDouble(r -> keys[cuts[r] - 1]).toArray())
              .orElseThrow();
      assertThat(joined.atAll(keys)).isEqualTo(expected);
      assertThat(joined.atAll(new double[] {Double.NaN})[0]).isNaN();
    }
  }
}
