package dev.winnow.spark.internal.hypotheses;

import dev.winnow.spark.internal.hypotheses.Peaks.Summit;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a job adds to its Manhattan plot.
 *
 * @param threshold the key at which a line is drawn; NaN or that of 0 for none
 * @param leads the tests to label; null where the findings are single tests, which the report then
 *     lists itself
 */
public record PlotMarks(double threshold, @Nullable Supplier<List<Summit>> leads) {
  public static final PlotMarks NONE = new PlotMarks(Double.NaN, null);
}
