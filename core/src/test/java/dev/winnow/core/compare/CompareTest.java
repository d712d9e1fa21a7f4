package dev.winnow.core.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.Adjustment;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CompareTest {
  private static RunOfTests run(String keys, double... p) {
    Adjustment adjusted = Adjust.withDefaults().run(p);
    boolean[] rejected = new boolean[p.length];
    for (int i = 0; i < p.length; i++) rejected[i] = adjusted.isRejected(i);
    return new RunOfTests(keys.split(",", -1), p, rejected);
  }

  @Test
  void namesEachKindOfChange() {
    double none = Double.NaN;
    Comparison found =
        Compare.withDefaults()
            .run(
                run("a,b,c,d,e,g,g", 1e-9, 0.9, 1e-4, 1e-5, none, 0.5, 0.6),
                run("e,c,b,a,f,d", 1e-7, 0.8, 1e-6, 1e-8, 0.7, none));
    assertThat(found.changes())
        .containsExactly(
            new ChangedTest("e", Change.ADDED, none, 1e-7),
            new ChangedTest("c", Change.LOST, 1e-4, 0.8),
            new ChangedTest("b", Change.GAINED, 0.9, 1e-6),
            new ChangedTest("a", Change.KEPT, 1e-9, 1e-8),
            new ChangedTest("d", Change.REMOVED, 1e-5, none));
    assertThat(Change.values()).allMatch(change -> found.count(change) == 1);
    assertThat(found.minTrueGained()).isEqualTo(2);
    assertThat(found.warnings()).isEmpty();
  }

  /**
   * By its definition: the largest subset of the new findings that lies in a set which Simes' test
   * does not reject may be false.
   */
  @Test
  void theBoundIsThatOfClosedTesting() {
    Random random = new Random(1);
    long shown = 0;
    for (int draw = 0; draw < 300; draw++) {
      double[] p = random.doubles(9).map(u -> Math.pow(u, 5)).toArray();
      RunOfTests old =
          run("a,b,c,d,e,f,g,h,i", random.doubles(9).map(u -> Math.pow(u, 4)).toArray());
      RunOfTests latest = run("a,b,c,d,e,f,g,h,i", p);
      int gained =
          IntStream.range(0, 9)
              .filter(i -> latest.rejected()[i] && !old.rejected()[i])
              .map(i -> 1 << i)
              .sum();
      int mostFalse =
          IntStream.range(0, 1 << 9)
              .filter(
                  set -> {
                    double[] own =
                        IntStream.range(0, 9)
                            .filter(i -> (set >> i & 1) == 1)
                            .mapToDouble(i -> p[i])
                            .sorted()
                            .toArray();
                    return IntStream.range(0, own.length)
                        .allMatch(k -> own[k] > 0.1 * (k + 1) / own.length);
                  })
              .map(set -> Integer.bitCount(set & gained))
              .max()
              .orElseThrow();
      long bound = Compare.withDefaults().alpha(0.1).run(old, latest).minTrueGained();
      assertThat(bound).isEqualTo(Integer.bitCount(gained) - mostFalse);
      shown += bound;
    }
    assertThat(shown).isGreaterThan(300);
  }

  @Test
  void aFindingsKeyMustBeItsOwn() {
    assertThatThrownBy(
            () -> Compare.withDefaults().run(run("a,b", 1e-9, 0.5), run("a,a", 0.3, 0.5)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("The new run has a more than once");
    assertThat(Compare.withDefaults().run(run("a,b", 1e-9, 0.5), run("x,y", 1e-9, 0.5)).warnings())
        .singleElement()
        .asString()
        .contains("genome build");
  }
}
