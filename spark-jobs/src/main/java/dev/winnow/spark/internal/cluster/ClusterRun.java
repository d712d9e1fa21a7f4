package dev.winnow.spark.internal.cluster;

import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.cluster.Assignments;
import dev.winnow.core.internal.cluster.ClusterFitter;
import dev.winnow.core.internal.cluster.ClusterModel;
import dev.winnow.core.internal.cluster.ClusterOptions;
import dev.winnow.core.internal.cluster.Points;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.engine.SparkPartitioned;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/**
 * One run of {@code cluster}: fit a mixture or read one, label the rows, and select by their sorted
 * probabilities of error.
 */
public final class ClusterRun {
  public static final Command<ClusterOptions, ClusterFacts> COMMAND =
      Command.onTable(
          "cluster",
          "Clusters rows, and selects those whose labels can be trusted.",
          new ClusterOptions(),
          InputKind.NUMBERS,
          ClusterRun::run);

  /** Up to here a pass's sums are some kilobytes, and cheaper to send than to shuffle. */
  private static final int FEW_FEATURES = 16;

  private ClusterRun() {}

  private static Outcome<ClusterFacts> run(ClusterOptions given, Table table) {
    Engine engine = table.engine();
    if (given.modelFile == null) {
      FeatureInput input = FeatureInput.read(table, "--features", given.features);
      ClusterModel model =
          engine.step("Fitting", () -> engine.briefly(() -> fit(engine, given, input)));
      return select(engine, given.resolved(), input, model);
    }
    ModelFile saved = ModelFile.read(given.modelFile, engine.hadoop());
    ClusterModel model = saved.atLevel(given.alpha, engine::warn);
    ClusterOptions options = given.forModel(saved.columns(), model, engine::warn);
    FeatureInput input = FeatureInput.read(table, "--model-file", options.features);
    model.logLikelihood = model.logLikelihood(points(engine, input));
    return select(engine, options, input, model);
  }

  private static Partitioned<Points> points(Engine engine, FeatureInput input) {
    SparkPartitioned<Points> parts = engine.parts(input.scan().blocks()).view(block -> block.data);
    return input.names().size() <= FEW_FEATURES ? parts.mergingLastOnDriver() : parts;
  }

  private static ClusterModel fit(Engine engine, ClusterOptions options, FeatureInput input) {
    ClusterFitter fitter = new ClusterFitter(options);
    return fitter.fit(
        points(engine, input),
        input.sample(fitter),
        input.complete(),
        input.names(),
        engine.asTasks());
  }

  private static Outcome<ClusterFacts> select(
      Engine engine, ClusterOptions options, FeatureInput input, ClusterModel model) {
    engine.remarks.addAll(model.remarks);
    Broadcast<ClusterModel> shared = engine.share(model);
    JavaRDD<RowBlock<Assignments>> labels =
        engine.keep(
            input.scan().blocks().map(block -> block.with(shared.value().label(block.data))));
    JavaRDD<RowBlock<KeyColumns>> errors =
        labels.map(block -> block.with(new KeyColumns(block.data.errors)));
    long[] complete = {input.complete()};
    double threshold = model.threshold(() -> SortedShards.sort(engine, errors, complete).ranking());
    long selected = Shuffles.count(labels, block -> block.data.countSelected(threshold));
    ClusterFacts facts = facts(options.alpha, input, model, selected, threshold);
    ClusterOptions found = options.with(copy -> copy.features = input.names());
    Outcome<ClusterFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), found, model.guarantee(), facts);
    ResultColumns<Assignments> columns =
        new ResultColumns<Assignments>()
            .count("cluster", own -> own.clusters)
            .number("error_probability", own -> own.errors)
            .flag("selected", own -> own.selected(threshold));
    outcome.tables.put("results", input.scan().append(columns, labels));
    outcome.files.put(
        "model.json", Json.stored(COMMAND.name(), ModelFile.of(input.names(), model)));
    describe(facts, outcome.lines);
    outcome.drawings.add(report -> ClusterReport.draw(report, input, labels, model, threshold));
    outcome.drawings.add(
        report ->
            ClusterReport.drawResiduals(
                report, model.residuals(input.sample(new ClusterFitter(options)))));
    return outcome;
  }

  private static ClusterFacts facts(
      double alpha, FeatureInput input, ClusterModel model, long selected, double threshold) {
    return new ClusterFacts(
        alpha,
        input.scan().rows(),
        input.scan().rows() - input.complete(),
        ModelFile.of(input.names(), model).features(),
        model.components.count(),
        model.components.family(),
        model.components.family() == MixtureFamily.STUDENT ? model.components.freedom : Double.NaN,
        model.covariance,
        model.procedure,
        selected,
        Math.max(0, threshold),
        model.logLikelihood,
        model.correctedAlpha,
        model.converged,
        model.criteria);
  }

  private static void describe(ClusterFacts facts, List<String> lines) {
    lines.add(
        Wording.format(
            "%s, of which %s lack a feature, in %s with %s covariances%s.",
            Wording.count(facts.rows(), "row"),
            Wording.count(facts.missing()),
            Wording.count(facts.clusters(), "cluster"),
            facts.covariance(),
            facts.family() == MixtureFamily.STUDENT
                ? " and Student's tails (" + Wording.brief(facts.df()) + " degrees of freedom)"
                : ""));
    if (facts.criterion().size() > 1)
      lines.add(
          "BIC chose that number. The labels can be trusted only given the number of clusters.");
    String level = Wording.plain(facts.alpha());
    if (facts.correctedAlpha() != facts.alpha())
      level += ", corrected to " + Wording.rounded(facts.correctedAlpha());
    String selected = "%,d selected by the procedure %s at level %s.";
    lines.add(Wording.format(selected, facts.selected(), facts.procedure(), level));
  }
}
