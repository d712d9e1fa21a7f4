package dev.winnow.spark.internal.permute;

import dev.winnow.core.internal.permute.Calibrated;
import dev.winnow.core.internal.permute.FeatureTest;
import dev.winnow.core.internal.permute.MaxT;
import dev.winnow.core.internal.permute.NullPart;
import dev.winnow.core.internal.permute.PermuteOptions;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * The features after their calibration, by either kind of input.
 *
 * @param options with what was found
 * @param results a row for each feature
 * @param key its column of p-values
 * @param test null where only p-values were given
 * @param groups the smaller label and the larger; empty unless there are two
 */
record TestedFeatures(
    PermuteOptions options,
    Calibrated calibrated,
    int permutations,
    Table results,
    int key,
    MaxTRejections rejections,
    @Nullable FeatureTest test,
    List<String> groups) {
  /** How many features maxT rejects, and the largest key among them. */
  static final class MaxTRejections implements Serializable {
    long count;
    double threshold = PKey.ZERO;

    MaxTRejections merge(MaxTRejections other) {
      count += other.count;
      threshold = Math.max(threshold, other.threshold);
      return this;
    }
  }

  /** A block's p-values, and their adjusted ones. */
  record AdjustedPart<P extends NullPart>(P part, double[] adjusted) {}

  static <P extends NullPart> JavaRDD<RowBlock<AdjustedPart<P>>> adjust(
      Engine engine, JavaRDD<RowBlock<P>> parts, Calibrated calibrated) {
    Broadcast<MaxT> maxT = engine.share(calibrated.maxT());
    return parts.map(
        block ->
            block.with(new AdjustedPart<>(block.data, maxT.value().adjust(block.data.scores))));
  }

  static <P extends NullPart> ResultColumns<AdjustedPart<P>> addColumns(
      ResultColumns<AdjustedPart<P>> columns, double alpha) {
    return columns
        .pValue("p_value", own -> own.part.keys)
        .number("p_adjusted", AdjustedPart::adjusted)
        .flag("rejected", own -> PKey.atMost(own.adjusted, alpha));
  }

  static <P extends NullPart> MaxTRejections count(
      Engine engine, JavaRDD<RowBlock<AdjustedPart<P>>> parts, double alpha) {
    return engine
        .parts(parts)
        .reduce(
            block -> {
              MaxTRejections found = new MaxTRejections();
              for (int row = 0; row < block.data.adjusted.length; row++) {
                if (!(block.data.adjusted[row] <= alpha)) continue;
                found.count++;
                found.threshold = Math.max(found.threshold, block.data.part.keys[row]);
              }
              return found;
            },
            MaxTRejections::merge);
  }
}
