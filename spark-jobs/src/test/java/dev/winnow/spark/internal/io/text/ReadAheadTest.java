package dev.winnow.spark.internal.io.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.Random;
import org.apache.commons.io.input.BrokenInputStream;
import org.apache.commons.io.input.InfiniteCircularInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(20)
class ReadAheadTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 1 << 18, 3_000_001})
  void aFailureComesAfterAllTheBytesBeforeIt(int size) throws IOException {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    try (InputStream whole = new ReadAhead(new ByteArrayInputStream(bytes))) {
      assertThat(whole.readAllBytes()).isEqualTo(bytes);
    }
    IOException failure = new IOException("cut");
    InputStream cut =
        new ReadAhead(
            new SequenceInputStream(
                new ByteArrayInputStream(bytes), new BrokenInputStream(failure)));
    for (byte expected : Arrays.copyOf(bytes, Math.min(size, 10)))
      assertThat((byte) cut.read()).isEqualTo(expected);
    cut.skipNBytes(Math.max(0, size - 10));
    assertThatThrownBy(cut::read).isSameAs(failure);
  }

  @Test
  void closingEndsItsThread() throws IOException {
    try (InputStream endless = new ReadAhead(new InfiniteCircularInputStream(new byte[] {7}))) {
      assertThat(endless.read()).isEqualTo(7);
    }
    assertThat(Thread.getAllStackTraces().keySet())
        .extracting(Thread::getName)
        .doesNotContain("winnow-unpack");
  }
}
