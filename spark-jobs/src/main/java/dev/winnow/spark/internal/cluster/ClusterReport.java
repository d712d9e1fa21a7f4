package dev.winnow.spark.internal.cluster;

import dev.winnow.core.internal.cluster.Assignments;
import dev.winnow.core.internal.cluster.ClusterModel;
import dev.winnow.core.internal.cluster.SelectionProfile;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** The plots of {@code cluster}. */
final class ClusterReport {
  private static final int POINTS = 4000;
  private static final int COLOURS = 6;

  private ClusterReport() {}

  static void draw(
      Report report,
      FeatureInput input,
      JavaRDD<RowBlock<Assignments>> labels,
      ClusterModel model,
      double threshold) {
    int clusters = model.components.count();
    SelectionProfile profile =
        Shuffles.reduce(
            labels.map(block -> new SelectionProfile(block.data, clusters, threshold)),
            SelectionProfile::merge);
    report.figures.add(scatter(input, labels, model, threshold));
    report.figures.add(levels(profile, model.alpha));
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
                      Wording.count(profile.rows[k]),
                      Wording.count(profile.selected[k])
                    })
            .toList());
  }

  private static Figure scatter(
      FeatureInput input,
      JavaRDD<RowBlock<Assignments>> labels,
      ClusterModel model,
      double threshold) {
    int[] axes = model.clearestFeatures();
    BlockPlaces places = input.scan().places();
    double share = (double) POINTS / input.scan().rows();
    // Each point with its cluster, or with 0 if it is withheld.
    List<Tuple2<Integer, double[]>> points =
        RowBlock.zip(
                input.scan().blocks(),
                labels,
                (block, own) -> {
                  double[] x = block.data.feature(axes[0]);
                  double[] y = axes.length > 1 ? block.data.feature(axes[1]) : own.data.errors;
                  return IntStream.range(0, x.length)
                      .filter(
                          row ->
                              !Double.isNaN(x[row])
                                  && RandomStreams.uniform(0, places.firstRow(block) + row) < share)
                      .mapToObj(
                          row ->
                              new Tuple2<>(
                                  own.data.isSelected(row, threshold)
                                      ? (int) own.data.clusters[row]
                                      : 0,
                                  new double[] {x[row], y[row]}))
                      .toList();
                })
            .flatMap(block -> block.data.iterator())
            .collect();
    Figure scatter =
        new Figure(
            "Selected and withheld rows",
            (share < 1 ? "A sample of the rows, on" : "On")
                + " the features that part the clusters best.",
            RowProblem.show(input.names().get(axes[0])),
            axes.length > 1 ? RowProblem.show(input.names().get(axes[1])) : "Probability of error");
    IntStream.rangeClosed(0, model.components.count())
        .forEach(
            k ->
                scatter.add(
                    k == 0 ? "Withheld" : k <= COLOURS ? "Cluster " + k : "",
                    k == 0 ? Figure.Mark.FAINT : Figure.Mark.POINTS,
                    points.stream().filter(point -> point._1() == k).map(Tuple2::_2)));
    return scatter;
  }

  private static Figure levels(SelectionProfile profile, double alpha) {
    List<double[]> shares = profile.sharesByLevel();
    double[] end = {Math.max(1.2 * alpha, shares.get(shares.size() - 1)[0]), 1};
    return new Figure(
            "Share selected, by level",
            "The distance between the line and this run is the allowance for the fit's error.",
            "Level",
            "Share of the rows")
        .add(
            "If the fit were exact",
            Figure.Mark.LINE,
            Stream.concat(shares.stream(), Stream.of(end)))
        .add(
            "This run",
            Figure.Mark.POINTS,
            new double[] {alpha},
            new double[] {profile.selectedShare()});
  }
}
