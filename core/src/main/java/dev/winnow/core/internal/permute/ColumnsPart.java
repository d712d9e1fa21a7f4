package dev.winnow.core.internal.permute;

import dev.winnow.core.internal.assumptions.CompletenessCheck;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.permute.BoundTemplate;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Some tests with their p-values after each shuffle, of which only those are kept that can matter:
 * the small ones, and any that is below those of all weaker tests. A score is −ln p.
 */
public final class ColumnsPart extends NullPart {
  /** The cut keeps about so many times the p-values that a template looks at. */
  private static final double SPARE = 8;

  /** By shuffle: the rows that are kept, from the weakest test up, and their keys. */
  private final int[][] rows;

  private final double[][] nulls;

  /** {@code shuffled} has the keys by shuffle, and then by row. */
  public ColumnsPart(double[] keys, double[][] shuffled, double cut) {
    super(scores(keys), keys);
    int[] order = KeySort.order(scores);
    rows = new int[shuffled.length][];
    nulls = new double[shuffled.length][];
    for (int b = 0; b < shuffled.length; b++) {
      IntArrayList kept = new IntArrayList();
      double least = Double.POSITIVE_INFINITY;
      for (int row : order) {
        double key = shuffled[b][row];
        if (key <= cut || key < least) kept.add(row);
        least = Math.min(least, key);
      }
      rows[b] = kept.toIntArray();
      nulls[b] = KeySort.gather(shuffled[b], rows[b]);
    }
  }

  /** The smallest key of any shuffle. */
  public double leastNull() {
    return Stream.of(nulls).flatMapToDouble(Arrays::stream).min().orElse(1);
  }

  private static double[] scores(double[] keys) {
    return Arrays.stream(keys)
        .map(key -> 0.0 - (key > 0 ? StrictMath.log(key) : PKey.ln(key)))
        .toArray();
  }

  /**
   * Calibrates on parts that a function makes for a cut. In the rare case that λ rests on larger
   * p-values, it does so again with all.
   */
  public static Calibrated calibrate(
      DoubleFunction<Partitioned<Tile>> parts, long tests, int shuffles, PermuteOptions options) {
    Shuffling.requireEnough(shuffles, options.alpha, "Give more null columns");
    Template template = Template.of(options.template, tests, options.kMax);
    double cut =
        Math.min(
            1,
            Math.max(
                    SPARE * template.size(),
                    2 * options.alpha * Template.of(BoundTemplate.LINEAR, tests, null).size())
                / tests);
    ScoreBins bins = new ScoreBins(score -> PKey.ofLn(-score), score -> PKey.ofLn(-score));
    Calibrated found = Calibrated.of(bins, parts.apply(cut), tests, shuffles, options);
    return cut == 1 || found.lambda() < template.score(template.size(), cut)
        ? found
        : Calibrated.of(bins, parts.apply(1), tests, shuffles, options);
  }

  /** Checks what can be seen of the observed p-values. */
  public static void check(PermuteOptions options, Supplier<PValueSurvey> survey, Remarks remarks) {
    CompletenessCheck.run(survey.get(), options, remarks);
    remarks.skip(Assumption.EXCHANGEABILITY, "Winnow cannot see how the null columns were made.");
  }

  @Override
  void each(int[] shuffles, double below, Sight sight) {
    for (int place = 0; place < shuffles.length; place++) {
      int[] own = rows[shuffles[place]];
      double[] shuffled = nulls[shuffles[place]];
      sight.see(
          place,
          new Drawn(
              scores(shuffled),
              KeySort.gather(scores, own),
              KeySort.gather(keys, own),
              i -> shuffled[i]));
    }
  }
}
