package dev.winnow.spark.internal.table;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Numbers that are written straight into the buffer have the library's text, byte for byte. */
class FractionsTest {
  private static void assertAsLibrary(DoubleStream numbers) throws IOException {
    double[] values = numbers.toArray();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    TextSink sink = new TextSink(bytes, '\t', false);
    for (double value : values) sink.number(value);
    sink.flush();
    assertThat(Arrays.asList(bytes.toString(US_ASCII).split("\t", -1)))
        .isEqualTo(Arrays.stream(values).mapToObj(Numbers::format).toList());
  }

  private static DoubleStream withNeighbours(DoubleStream numbers) {
    return numbers.flatMap(x -> DoubleStream.of(Math.nextDown(x), x, Math.nextUp(x)));
  }

  @Test
  void numbersOfEverySize() throws IOException {
    assertAsLibrary(new SplittableRandom(1).doubles(500_000, -3.3, 0.3).map(x -> Math.pow(10, x)));
  }

  @Test
  void shortDecimalsAndTheirNeighbours() throws IOException {
    SplittableRandom random = new SplittableRandom(2);
    for (int digits = 1; digits <= 17; digits++) {
      double scale = Math.pow(10, digits);
      assertAsLibrary(withNeighbours(random.doubles(5000).map(x -> Math.rint(x * scale) / scale)));
    }
  }

  /** Few bits put a number just halfway between two texts. */
  @Test
  void shortBinaryFractionsAndTheirNeighbours() throws IOException {
    SplittableRandom random = new SplittableRandom(3);
    for (int bits = 1; bits <= 30; bits++) {
      int places = bits;
      assertAsLibrary(
          withNeighbours(
              random
                  .doubles(5000, -3, 0)
                  .map(x -> Math.scalb(Math.rint(Math.scalb(Math.pow(10, x), places)), -places))));
    }
  }

  @Test
  void theEndsOfTheRangeAndWhatLiesOutside() throws IOException {
    assertAsLibrary(withNeighbours(IntStream.range(-12, 2).mapToDouble(k -> Math.scalb(1.0, k))));
    assertAsLibrary(
        withNeighbours(DoubleStream.of(0.001, 0.01, 0.1, 0, -0.5, Double.POSITIVE_INFINITY)));
  }
}
