package dev.winnow.core.internal.pvalue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.winnow.core.PScale;
import dev.winnow.core.Samples;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysTest {
  @Property(tries = 200, seed = "1")
  void sortsStablyAndSearches(@ForAll long seed) {
    Random random = new Random(seed);
    double[] keys =
        Samples.pValues(random, random.nextInt(10) == 0 ? 100_000 : random.nextInt(300));
    double[] odd = {Double.NaN, PKey.ZERO, -400, -1e9, Double.POSITIVE_INFINITY, 1e300};
    for (int i = 0; i < keys.length; i++) {
      if (seed % 2 == 0 && random.nextInt(10) == 0) keys[i] = odd[random.nextInt(odd.length)];
    }
    int[] order =
        IntStream.range(0, keys.length)
            .filter(i -> !Double.isNaN(keys[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> keys[i]))
            .mapToInt(i -> i)
            .toArray();
    double[] sorted = KeySort.gather(keys, order);
    assertThat(KeySort.order(keys)).isEqualTo(order);
    assertThat(KeySort.sorted(keys)).isEqualTo(sorted);

    SortedIndex index = new SortedIndex(sorted);
    for (int n = 0; n < 20 && sorted.length > 0; n++) {
      double key =
          random.nextBoolean() ? sorted[random.nextInt(sorted.length)] : random.nextDouble();
      assertThat(index.countBelow(key))
          .isEqualTo(Arrays.stream(sorted).filter(k -> k < key).count());
      assertThat(index.countAtMost(key))
          .isEqualTo(Arrays.stream(sorted).filter(k -> k <= key).count());
    }
  }

  @Test
  void keysKeepTheOrderAcrossTheEdgeOfADouble() {
    assertThat(
            new double[] {
              PKey.of(0),
              PKey.ofLog10(-400),
              PKey.of(1e-320),
              PKey.ofLog10(-308),
              PKey.ofLog10(-307.6),
              PKey.of(1e-300),
              PKey.of(1)
            })
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(PKey.times(PKey.ofLog10(-310), 1e5)).isCloseTo(1e-305, withinPercentage(1e-10));
    assertThat(PKey.over(1e-305, 1e5)).isCloseTo(-310, within(1e-12));
  }

  /** Expected: R's (pnorm(-z, log.p = TRUE) + log(2)) / log(10). */
  @ParameterizedTest
  @CsvSource({
    "1.959963984540054, -1.301029995663981",
    "-40, -349.1359764636819",
    "1000, -217150.3390119987"
  })
  void normalScoresKeepTheirTails(double z, double log10) {
    double key = PKey.of(z, PScale.Z);
    assertThat(PKey.log10(key)).isCloseTo(log10, withinPercentage(1e-11));
    assertThat(PKey.chiSquare(key)).isCloseTo(z * z, withinPercentage(1e-11));
  }

  @Test
  void aSearchForManyKeysCountsThoseBelowEach() {
    Random random = new Random(1);
    for (int size : new int[] {0, 1, 2, 50, 5000}) {
      DoubleSupplier key =
          () ->
              random.nextInt(9) == 0
                  ? -400.0 - random.nextInt(3)
                  : Math.pow(random.nextInt(3000) / 3000.0, 6);
      double[] keys = DoubleStream.generate(key).limit(size).sorted().toArray();
      double[] wanted =
          DoubleStream.concat(DoubleStream.of(PKey.ZERO, 1), DoubleStream.generate(key).limit(500))
              .toArray();
      assertThat(new SortedIndex(keys).countBelow(wanted))
          .isEqualTo(
              Arrays.stream(wanted)
                  .mapToInt(own -> (int) Arrays.stream(keys).filter(other -> other < own).count())
                  .toArray());
    }
  }
}
