package dev.winnow.spark.internal.cluster;

import dev.winnow.core.internal.cluster.ClusterModel;
import dev.winnow.core.internal.cluster.Points;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.RunningMean;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Scan;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/** The plots of {@code cluster}. */
final class ClusterReport {
  private static final int POINTS = 4000;
  private static final int BINS = 500;
  private static final int COLOURS = 6;

  private ClusterReport() {}

  /**
   * {@code labels} has each row's cluster and probability of error, and {@code names} are those of
   * the columns that were read.
   */
  static void draw(
      Report report,
      Scan<Points, ?> scan,
      JavaRDD<RowBlock<double[][]>> labels,
      ClusterModel model,
      List<String> names,
      double threshold) {
    int[] axes = model.clearestFeatures();
    BlockPlaces places = scan.places();
    double share = (double) POINTS / scan.rows();
    List<double[]> points =
        RowBlock.zip(
                scan.blocks(),
                labels,
                (block, own) -> {
                  double[] x = block.data.feature(axes[0]);
                  double[] y = axes.length > 1 ? block.data.feature(axes[1]) : own.data[1];
                  return IntStream.range(0, x.length)
                      .filter(
                          row ->
                              !Double.isNaN(x[row])
                                  && RandomStreams.uniform(0, places.firstRow(block) + row) < share)
                      .mapToObj(
                          row ->
                              new double[] {
                                x[row], y[row], own.data[1][row] <= threshold ? own.data[0][row] : 0
                              })
                      .toArray(double[][]::new);
                })
            .flatMap(block -> Arrays.asList(block.data).iterator())
            .collect();
    Figure scatter =
        new Figure(
            "Selected and withheld rows",
            (share < 1 ? "A sample of the rows, on" : "On")
                + " the features that part the clusters best.",
            RowProblem.show(names.get(axes[0])),
            axes.length > 1 ? RowProblem.show(names.get(axes[1])) : "Probability of error");
    scatter.add(
        "Withheld",
        Figure.Mark.FAINT,
        points.stream().filter(point -> point[2] == 0).map(point -> Arrays.copyOf(point, 2)));
    IntStream.rangeClosed(1, model.components.count())
        .forEach(
            k ->
                scatter.add(
                    k <= COLOURS ? "Cluster " + k : "",
                    Figure.Mark.POINTS,
                    points.stream()
                        .filter(point -> point[2] == k)
                        .map(point -> Arrays.copyOf(point, 2))));
    report.figures.add(scatter);

    // The rows and the sum of their probabilities of error, by that; then each cluster's rows and
    // selected rows.
    int clusters = model.components.count();
    double[] sums =
        labels
            .map(
                block -> {
                  double[] own = new double[2 * (BINS + clusters)];
                  for (int row = 0; row < block.rows(); row++) {
                    double error = block.data[1][row];
                    if (Double.isNaN(error)) continue;
                    own[2 * (int) (error * BINS)]++;
                    own[2 * (int) (error * BINS) + 1] += error;
                    own[2 * (BINS + (int) block.data[0][row] - 1)]++;
                    own[2 * (BINS + (int) block.data[0][row] - 1) + 1] +=
                        error <= threshold ? 1 : 0;
                  }
                  return own;
                })
            .treeReduce((one, other) -> Vectors.add(one, 1, other));
    report.figures.add(levels(sums, model.alpha));
    if (!model.criteria.isEmpty())
      report.figures.add(Figure.ofCriteria("clusters", model.criteria, clusters));
    report.table(
        "Clusters",
        List.of("cluster", "rows", "selected"),
        IntStream.range(0, clusters)
            .mapToObj(
                k ->
                    new String[] {
                      String.valueOf(k + 1),
                      Wording.count((long) sums[2 * (BINS + k)]),
                      Wording.count((long) sums[2 * (BINS + k) + 1])
                    })
            .toList());
  }

  private static Figure levels(double[] sums, double alpha) {
    int[] filled = IntStream.range(0, BINS).filter(b -> sums[2 * b] > 0).toArray();
    double[] rows = Arrays.stream(filled).mapToDouble(b -> sums[2 * b]).toArray();
    double[] levels =
        RunningMean.means(
            new SortedRun(
                Arrays.stream(filled).mapToDouble(b -> sums[2 * b + 1] / sums[2 * b]).toArray(),
                rows,
                0,
                0),
            0,
            0);
    double all = Vectors.sum(rows);
    Arrays.parallelPrefix(rows, Double::sum);
    return new Figure(
            "Share selected, by level",
            "The distance between the line and this run is the allowance for the fit's error.",
            "Level",
            "Share of the rows")
        .add(
            "If the fit were exact",
            Figure.Mark.LINE,
            Stream.concat(
                IntStream.range(0, rows.length)
                    .mapToObj(b -> new double[] {levels[b], rows[b] / all}),
                Stream.of(new double[] {Math.max(1.2 * alpha, levels[rows.length - 1]), 1})))
        .add(
            "This run",
            Figure.Mark.POINTS,
            new double[] {alpha},
            new double[] {
              IntStream.range(BINS, sums.length / 2).mapToDouble(k -> sums[2 * k + 1]).sum() / all
            });
  }
}
