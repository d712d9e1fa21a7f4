package dev.winnow.spark.internal.cluster;

import dev.winnow.core.internal.cluster.ClusterFitter;
import dev.winnow.core.internal.cluster.ClusterModel;
import dev.winnow.core.internal.cluster.ClusterOptions;
import dev.winnow.core.internal.cluster.Points;
import dev.winnow.core.internal.cluster.Points.PointsBuilder;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.ResultColumn;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan;
import dev.winnow.spark.internal.table.Scan.BlockBuilder;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;

/**
 * One run of {@code cluster}: fit a mixture or read one, label the rows, and select by their sorted
 * probabilities of error.
 */
public final class ClusterRun {
  public static final Command<ClusterOptions> COMMAND =
      Command.onTable(
          "cluster",
          "Clusters rows, and selects those whose labels can be trusted.",
          new ClusterOptions(),
          (options, table) -> new ClusterRun(options.with(copy -> {}), table).run());

  private final ClusterOptions spec;
  private final Engine engine;
  private final Scan<Points, Integer> scan;
  private final long complete;
  private final ClusterModel model;

  ClusterRun(ClusterOptions given, Table table) {
    engine = table.engine();
    ModelFile saved =
        given.modelFile == null ? null : ModelFile.read(given.modelFile, given.alpha, engine);
    spec =
        saved == null
            ? given.resolved()
            : given.forModel(saved.columns(), saved.model(), engine::warn);
    int[] columns =
        spec.features.isEmpty()
            ? numeric(table)
            : table.columns().require(saved == null ? "--features" : "--model-file", spec.features);
    ClusterFitter.checkFeatures(columns.length);
    String[] names = Arrays.stream(columns).mapToObj(table.columns()::name).toArray(String[]::new);
    spec.features = List.of(names);
    engine.note("Features: " + table.columns().list(columns) + ".");
    scan = Scan.run(table, columns, () -> builder(columns, names), Points::size);
    complete = scan.tallies().stream().mapToLong(size -> size).sum();
    Checks.require(
        complete > 0,
        "No row has all of "
            + table.columns().list(columns)
            + ". Name other --features, or impute the missing values.");
    model = saved != null ? saved.model() : fit();
    if (saved != null)
      model.logLikelihood =
          model.logLikelihood(engine.parts(scan.blocks().map(block -> block.data)));
  }

  private static int[] numeric(Table table) {
    Columns columns = table.columns();
    List<List<String>> heads = table.peek(columns.matching(c -> true));
    int[] numeric =
        columns.matching(
            c -> {
              List<String> cells =
                  heads.get(c).stream().filter(cell -> !Numbers.isMissing(cell)).toList();
              boolean numbers =
                  table.type(c) instanceof NumericType
                      || (table.type(c) instanceof StringType
                          && 2 * cells.stream().filter(Numbers::isNumber).count() > cells.size());
              if (cells.isEmpty() && !numbers)
                table
                    .engine()
                    .warn(
                        "The column "
                            + columns.name(c)
                            + " starts with missing values, and is no feature. To use it, give"
                            + " --features.");
              return numbers
                  && !NumberTable.countsRows(cells)
                  && (columns.isNumbered() || !ColumnNames.namesRows(columns.given(c), cells));
            });
    Checks.require(
        numeric.length > 0,
        "The input has no column of numbers. Name the features with --features, from: "
            + columns.list(columns.matching(c -> true))
            + ".");
    return numeric;
  }

  private static BlockBuilder<Points> builder(int[] columns, String[] names) {
    PointsBuilder points = new PointsBuilder(columns.length);
    double[] values = new double[columns.length];
    return new BlockBuilder<>() {
      @Override
      public void add(Rows row) {
        for (int f = 0; f < values.length; f++) {
          values[f] = row.number(columns[f]);
          if (Math.abs(values[f]) > Points.LARGEST)
            throw new RowProblem(names[f] + " is " + values[f] + ". Cap it, or leave it empty.");
        }
        points.add(values);
      }

      @Override
      public Points take() {
        return points.take();
      }
    };
  }

  private ClusterModel fit() {
    ClusterFitter fitter = new ClusterFitter(spec);
    BlockPlaces places = scan.places();
    long rows = complete;
    ClusterOptions options = spec;
    Points sample =
        Points.join(
            scan.blocks()
                .map(
                    block ->
                        new ClusterFitter(options).sample(block.data, places.firstRow(block), rows))
                .collect());
    return engine.step(
        "Fitting",
        () ->
            engine.briefly(
                () ->
                    fitter.fit(
                        engine.parts(scan.blocks().map(block -> block.data)),
                        sample,
                        complete,
                        spec.features,
                        engine.asTasks())));
  }

  Outcome run() {
    model.warnings.forEach(engine::warn);
    Broadcast<ClusterModel> shared = engine.share(model);
    JavaRDD<RowBlock<double[][]>> labels =
        engine.keep(scan.blocks().map(block -> block.with(shared.value().label(block.data))));
    double threshold =
        model.threshold(
            () ->
                SortedShards.sort(
                        engine,
                        labels.map(block -> block.with(new KeyColumns(new int[0], block.data[1]))),
                        new long[] {complete})
                    .ranking());
    long selected =
        labels
            .map(block -> Arrays.stream(block.data[1]).filter(error -> error <= threshold).count())
            .fold(0L, Long::sum);

    Outcome outcome = new Outcome(engine, "cluster", spec, model.guarantee());
    outcome.tables.put(
        "results",
        scan.append(
            List.of(
                ResultColumn.count("cluster"),
                ResultColumn.number("error_probability"),
                ResultColumn.flag("selected")),
            labels.map(
                block ->
                    block.with(
                        new double[][] {
                          block.data[0],
                          block.data[1],
                          Arrays.stream(block.data[1])
                              .map(
                                  error -> Double.isNaN(error) ? error : error <= threshold ? 1 : 0)
                              .toArray()
                        }))));
    outcome.drawings.add(
        report -> ClusterReport.draw(report, scan, labels, model, spec.features, threshold));
    outcome.files.put("model.json", new ModelFile(spec.features, model).text());
    outcome
        .fact("alpha", spec.alpha)
        .fact("rows", scan.rows())
        .fact("missing", scan.rows() - complete)
        .fact("features", Arrays.stream(model.features).mapToObj(spec.features::get).toList())
        .fact("clusters", model.components.count())
        .fact("covariance", model.covariance)
        .fact("procedure", model.procedure)
        .fact("selected", selected)
        .fact("threshold", Math.max(0, threshold))
        .fact("log_likelihood", model.logLikelihood)
        .fact("corrected_alpha", model.correctedAlpha)
        .fact("converged", model.converged)
        .fact("criterion", model.criteria);
    outcome.lines.add(
        Wording.count(scan.rows(), "row")
            + ", of which "
            + Wording.count(scan.rows() - complete)
            + " lack a feature, in "
            + Wording.count(model.components.count(), "cluster")
            + " with "
            + model.covariance
            + " covariances.");
    outcome.lines.add(
        Wording.count(selected)
            + " selected by the procedure "
            + model.procedure
            + " at level "
            + Wording.plain(spec.alpha)
            + (model.correctedAlpha == spec.alpha
                ? "."
                : ", corrected to " + Wording.rounded(model.correctedAlpha) + "."));
    return outcome;
  }
}
