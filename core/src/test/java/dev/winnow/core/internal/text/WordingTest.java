package dev.winnow.core.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class WordingTest {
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
