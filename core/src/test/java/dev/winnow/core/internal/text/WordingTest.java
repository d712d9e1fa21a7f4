package dev.winnow.core.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class WordingTest {
  @Test
  void onlyALongRowOfZerosBecomesAnExponent() {
    assertThat(DoubleStream.of(0, 0.05, 5e-8, 1e6, -2.5e300, 1.25e-300).mapToObj(Wording::plain))
        .containsExactly("0", "0.05", "0.00000005", "1000000", "-2.5e+300", "1.25e-300");
  }

  @Test
  void roundingDropsOnlyTheZerosThatEndAFraction() {
    assertThat(
            DoubleStream.of(0, 1, 100, 1000, 0.046, 1.0404, 10.5, 5e-8, 6.9561e-6, 1.5e-10, 2e10)
                .mapToObj(Wording::rounded))
        .containsExactly(
            "0",
            "1",
            "100",
            "1000",
            "0.046",
            "1.04",
            "10.5",
            "5e-08",
            "6.956e-06",
            "1.5e-10",
            "2e+10");
  }
}
