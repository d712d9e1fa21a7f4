package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.assumptions.PValueChecks;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.KeyCounts;
import dev.winnow.core.internal.pvalue.Thinning;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** The keys of some families, of which only those are sorted that a {@link Thinning} keeps. */
public record ThinnedKeys(SortedShards sorted, Broadcast<Thinning> thinning, PValueSurvey survey) {
  /** What one pass learns of the keys. */
  private static final class Spread implements Serializable {
    final KeyCounts counts;
    final PValueSurvey survey = new PValueSurvey();

    Spread(int families) {
      counts = new KeyCounts(families);
    }

    Spread merge(Spread other) {
      counts.merge(other.counts);
      survey.merge(other.survey);
      return this;
    }
  }

  /** The tests in their own families. */
  public static ThinnedKeys of(HypothesisTable tests, long[] sizes, double level) {
    return of(tests, HypothesisBlock::families, sizes, level);
  }

  /** {@code sizes} includes the tests that the input is said to lack. */
  public static ThinnedKeys of(
      HypothesisTable tests, Kernel<HypothesisBlock, int[]> families, long[] sizes, double level) {
    Engine engine = tests.engine;
    int count = sizes.length;
    boolean byFamily =
        Arrays.stream(sizes).filter(size -> size > 0).count() <= PValueChecks.MAX_FAMILIES;
    Spread spread =
        engine.step(
            "Counting",
            () ->
                engine
                    .parts(tests.blocks)
                    .fold(
                        (all, block) -> {
                          Spread own = all == null ? new Spread(count) : all;
                          own.counts.add(block.data.keys(), families.apply(block.data));
                          own.survey.addUnsorted(
                              block.data.keys(),
                              byFamily ? families.apply(block.data) : new int[0]);
                          return own;
                        },
                        Spread::merge));
    Broadcast<Thinning> thinning = engine.share(new Thinning(spread.counts, sizes, level));
    JavaRDD<RowBlock<KeyColumns>> kept =
        tests.map(
            block ->
                new KeyColumns(
                    families.apply(block),
                    thinning.value().thin(block.keys(), families.apply(block))));
    double[] sample = count == 1 ? thinning.value().thin(tests.sample, new int[0]) : new double[0];
    return new ThinnedKeys(
        SortedShards.sort(engine, kept, thinning.value().kept(), sample), thinning, spread.survey);
  }

  /** Each family's figures, in order. */
  public List<FamilyStats> stats(double alpha) {
    Broadcast<Thinning> shared = thinning;
    return sorted.eachFamily((family, keys) -> shared.value().stats(family, keys, alpha));
  }
}
