package dev.winnow.spark.internal.io.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.spark.internal.table.RowProblem;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The search a word at a time, against one that looks at each character. */
class LinesTest {
  private record Line(String text, boolean ascii, boolean quoted) {}

  /** The stream gives at most {@code piece} bytes at a time. */
  private static List<Line> found(String text, int piece) throws IOException {
    Lines lines =
        new Lines(
            new ByteArrayInputStream(text.getBytes(ISO_8859_1)) {
              @Override
              public synchronized int read(byte[] target, int offset, int count) {
                return super.read(target, offset, Math.min(count, piece));
              }
            });
    List<Line> all = new ArrayList<>();
    while (lines.next()) {
      String own = new String(lines.bytes, lines.start, lines.end - lines.start, ISO_8859_1);
      all.add(new Line(own, lines.ascii, lines.quoted));
    }
    assertThat(lines.offset()).isEqualTo(text.length());
    return all;
  }

  private static void assertAsDefined(String text, int piece) throws IOException {
    assertThat(found(text, piece))
        .isEqualTo(
            text.lines()
                .map(own -> new Line(own, own.chars().allMatch(c -> c < 128), own.contains("\"")))
                .toList());
  }

  @Test
  void everyByteAtEveryPlaceInAWord() throws IOException {
    for (int symbol = 1; symbol < 256; symbol++) {
      for (int at = 0; at < 18; at++)
        assertAsDefined("\t".repeat(at) + (char) symbol + "x\t\nnext", 1000);
    }
  }

  @Test
  void randomTextInPiecesOfAnySize() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    for (int rarity : new int[] {2, 20, 200, 100_000}) {
      StringBuilder text = new StringBuilder();
      while (text.length() < 300_000) {
        if (random.nextInt(rarity) > 0) text.append("0.\tA, ".charAt(random.nextInt(6)));
        else if (random.nextBoolean()) text.append((char) random.nextInt(1, 256));
        else text.append(List.of("\n", "\r", "\r\n", "\"").get(random.nextInt(4)));
      }
      for (int piece : new int[] {1, 13, 4096, Integer.MAX_VALUE})
        assertAsDefined(text.toString(), piece);
    }
  }

  @Test
  void aZeroByteIsRefusedInItsOwnLine() throws IOException {
    for (int at = 0; at < 18; at++) {
      byte[] text = ("\"a\"\n" + "x".repeat(at) + "\0yyy\n").getBytes(ISO_8859_1);
      Lines lines = new Lines(new ByteArrayInputStream(text));
      assertThat(lines.next()).isTrue();
      assertThatThrownBy(lines::next).isInstanceOf(RowProblem.class).hasMessageContaining("zero");
    }
  }
}
