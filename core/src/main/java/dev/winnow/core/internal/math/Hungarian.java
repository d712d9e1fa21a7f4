package dev.winnow.core.internal.math;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The Hungarian algorithm, by shortest augmenting paths. */
public final class Hungarian {
  private Hungarian() {}

  /** The greatest sum of a square matrix's entries, with one from each row and each column. */
  public static double greatestSum(double[][] gains) {
    int n = gains.length;
    double[] rowPrices = new double[n];
    double[] columnPrices = new double[n + 1];
    // Column n stands for the row that is being placed.
    int[] rowOf = new int[n + 1];
    Arrays.fill(rowOf, -1);
    for (int row = 0; row < n; row++) {
      rowOf[n] = row;
      double[] slack = new double[n];
      Arrays.fill(slack, Double.POSITIVE_INFINITY);
      int[] previous = new int[n];
      boolean[] reached = new boolean[n + 1];
      int column = n;
      while (rowOf[column] >= 0) {
        reached[column] = true;
        int nearest = -1;
        for (int c = 0; c < n; c++) {
          if (reached[c]) continue;
          double cost = -gains[rowOf[column]][c] - rowPrices[rowOf[column]] - columnPrices[c];
          if (cost < slack[c]) {
            slack[c] = cost;
            previous[c] = column;
          }
          if (nearest < 0 || slack[c] < slack[nearest]) nearest = c;
        }
        double step = slack[nearest];
        for (int c = 0; c <= n; c++) {
          if (reached[c]) {
            rowPrices[rowOf[c]] += step;
            columnPrices[c] -= step;
          } else {
            slack[c] -= step;
          }
        }
        column = nearest;
      }
      for (; column != n; column = previous[column]) rowOf[column] = rowOf[previous[column]];
    }
    return IntStream.range(0, n).mapToDouble(column -> gains[rowOf[column]][column]).sum();
  }
}
