package dev.winnow.spark.internal.graph;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.report.Figure;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** A matrix with its nodes ordered by block, summed into a few pixels. */
public final class MatrixImage implements Serializable {
  private static final int MAX_PIXELS = 120;

  /** Takes an entry of the matrix. */
  @FunctionalInterface
  public interface Brush {
    void paint(int row, int column, double value);
  }

  /** Paints the entries of one part of the data. */
  @FunctionalInterface
  public interface Painter<T> extends Serializable {
    void paint(T part, Brush brush);
  }

  private final int side;
  private final int[] pixelOf;
  private final double[] borders;

  public MatrixImage(int[] blockOf) {
    side = Math.min(MAX_PIXELS, blockOf.length);
    int[] order = KeySort.order(Arrays.stream(blockOf).asDoubleStream().toArray());
    pixelOf = new int[order.length];
    for (int rank = 0; rank < order.length; rank++)
      pixelOf[order[rank]] = (int) ((long) rank * side / order.length);
    borders =
        IntStream.range(1, order.length)
            .filter(rank -> blockOf[order[rank]] != blockOf[order[rank - 1]])
            .mapToDouble(rank -> (double) rank * side / order.length)
            .toArray();
  }

  /** Each pixel is the mean over its pairs, of which those that are not painted count as 0. */
  public <T> Figure figure(
      JavaRDD<T> parts, Painter<T> painter, boolean symmetric, String unit, String caption) {
    JavaRDD<double[]> painted = parts.map(part -> paint(part, painter));
    double[] sums = Shuffles.reduce(painted, (one, other) -> Vectors.add(one, 1, other));
    double[] nodes = new double[side];
    for (int pixel : pixelOf) nodes[pixel]++;
    Figure figure = new Figure("The matrix, by block", caption, "Nodes, ordered by block", unit);
    figure.image = new ArrayList<>();
    for (int y = 0; y < side; y++) {
      double[] means = new double[side];
      for (int x = 0; x < side; x++) {
        double sum = sums[y * side + x] + (symmetric ? sums[x * side + y] : 0);
        means[x] = sum / Math.max(1, nodes[y] * (nodes[x] - (x == y ? 1 : 0)));
      }
      figure.image.add(Figure.rounded(means));
    }
    figure.borders = borders;
    return figure;
  }

  private <T> double[] paint(T part, Painter<T> painter) {
    double[] sums = new double[side * side];
    painter.paint(part, (row, column, x) -> sums[pixelOf[row] * side + pixelOf[column]] += x);
    return sums;
  }
}
