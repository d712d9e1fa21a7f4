package dev.winnow.core.internal.cluster;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.RunningMean;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How many rows each cluster has and selects, and a histogram of the probabilities of error. */
public final class SelectionProfile implements Serializable {
  private static final int BINS = 500;

  public final long[] rows;
  public final long[] selected;
  private final double[] rowsInBin = new double[BINS];
  private final double[] errorsInBin = new double[BINS];

  public SelectionProfile(Assignments labels, int clusters, double threshold) {
    rows = new long[clusters];
    selected = new long[clusters];
    for (int row = 0; row < labels.errors.length; row++) {
      double error = labels.errors[row];
      if (Double.isNaN(error)) continue;
      rowsInBin[(int) (error * BINS)]++;
      errorsInBin[(int) (error * BINS)] += error;
      rows[(int) labels.clusters[row] - 1]++;
      if (labels.isSelected(row, threshold)) selected[(int) labels.clusters[row] - 1]++;
    }
  }

  public SelectionProfile merge(SelectionProfile other) {
    Vectors.add(rows, other.rows);
    Vectors.add(selected, other.selected);
    Vectors.add(rowsInBin, 1, other.rowsInBin);
    Vectors.add(errorsInBin, 1, other.errorsInBin);
    return this;
  }

  public double selectedShare() {
    return Arrays.stream(selected).sum() / Vectors.sum(rowsInBin);
  }

  /** Points of a level and the share of the rows that the plug-in rule would select at it. */
  public List<double[]> sharesByLevel() {
    int[] filled = IntStream.range(0, BINS).filter(b -> rowsInBin[b] > 0).toArray();
    double[] taken = KeySort.gather(rowsInBin, filled);
    double[] errors =
        Arrays.stream(filled).mapToDouble(b -> errorsInBin[b] / rowsInBin[b]).toArray();
    double[] levels = RunningMean.means(new SortedRun(errors, taken, 0, 0), 0, 0);
    Arrays.parallelPrefix(taken, Double::sum);
    return IntStream.range(0, filled.length)
        .mapToObj(b -> new double[] {levels[b], taken[b] / taken[filled.length - 1]})
        .toList();
  }
}
