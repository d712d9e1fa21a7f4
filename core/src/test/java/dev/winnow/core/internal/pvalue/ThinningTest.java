package dev.winnow.core.internal.pvalue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.PScale;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThinningTest {
  private static List<Object> figures(FamilyStats stats) {
    return List.of(
        stats.given,
        stats.m,
        stats.zeros(),
        stats.tiny(),
        stats.rejectedByBh(),
        stats.largest(),
        stats.pi0(),
        stats.lambdaGc());
  }

  /**
   * With ties on the bins' edges, zeros, tiny keys, top hits, and so many families that bins are
   * few.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 40, 300_000})
  void theKeptKeysGiveTheFiguresOfAll(int families) {
    Random random = new Random(families);
    for (int draw = 0; draw < (families > 40 ? 3 : 300); draw++) {
      double alpha = draw % 3 == 0 ? 0.7 : 0.0625;
      double power = Math.exp(2 * random.nextGaussian());
      double grid = draw % 2 == 0 ? 16 : 1e15;
      double[] keys =
          random
              .doubles(1 + random.nextInt(500))
              .map(
                  u ->
                      u < 0.02
                          ? Double.NaN
                          : u < 0.04
                              ? PKey.of(400 + u, PScale.NEGLOG10)
                              : PKey.of(Math.rint(grid * Math.pow(u, power)) / grid))
              .toArray();
      int used = Math.min(40, families);
      int[] own = random.ints(keys.length, 0, used).toArray();
      IntFunction<IntStream> rows =
          f -> IntStream.range(0, keys.length).filter(i -> own[i] == f && !Double.isNaN(keys[i]));
      long[] sizes = new long[families];
      for (int f = 0; f < used; f++)
        sizes[f] =
            (long)
                (rows.apply(f).count() * (random.nextBoolean() ? 1 : 1 + 2 * random.nextDouble()));
      KeyCounts counts = new KeyCounts(families);
      counts.add(keys, own);
      Thinning thinning = new Thinning(counts, sizes, alpha);
      double[] thin = thinning.thin(keys, own);
      long[] sizesKept = thinning.kept();
      for (int f = 0; f < used; f++) {
        if (sizes[f] == 0) continue;
        Ranking all = Ranking.of(SortedRun.sort(KeySort.gather(keys, rows.apply(f).toArray())));
        Ranking kept = Ranking.of(SortedRun.sort(KeySort.gather(thin, rows.apply(f).toArray())));
        assertThat(kept.size()).isPositive().isEqualTo(sizesKept[f]);
        assertThat(figures(thinning.stats(f, kept, alpha)))
            .isEqualTo(figures(FamilyStats.of(all, sizes[f], alpha)));
      }
    }
  }

  @Test
  void aboutTheShareOfTheLevelIsKept() {
    KeyCounts counts = new KeyCounts(1);
    counts.add(new Random(1).doubles(100_000).toArray(), new int[0]);
    assertThat(new Thinning(counts, new long[] {100_000}, 0.05).kept()[0]).isBetween(5000L, 6000L);
  }
}
