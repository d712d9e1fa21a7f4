package dev.winnow.spark.internal.cluster;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.cluster.ClusterModel;
import dev.winnow.core.internal.cluster.Components;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * What {@code model.json} holds of a mixture.
 *
 * @param columns the columns that a row must have to be labelled; the features are some of them
 * @param df null for normal clusters
 * @param checks those of the fit, with none accepted; null in a file of release 0.1.0
 */
public record ModelFile(
    List<String> columns,
    List<String> features,
    MixtureFamily family,
    CovarianceForm covariance,
    ClusterProcedure procedure,
    double alpha,
    double correctedAlpha,
    @Nullable Double df,
    double[] weights,
    double[][] means,
    double[][][] covariances,
    boolean converged,
    List<String> warnings,
    @Nullable List<AssumptionCheck> checks) {
  static ModelFile of(List<String> columns, ClusterModel model) {
    Components fit = model.components;
    Audit audit = model.remarks.audit(List.of());
    boolean student = Double.isFinite(fit.freedom);
    return new ModelFile(
        columns,
        Arrays.stream(model.features).mapToObj(columns::get).toList(),
        fit.family(),
        model.covariance,
        model.procedure,
        model.alpha,
        model.correctedAlpha,
        student ? fit.freedom : null,
        fit.weights,
        fit.means,
        fit.covariances,
        model.converged,
        audit.warnings(),
        audit.checks());
  }

  static ModelFile read(String file, Configuration hadoop) {
    Path path = Storage.parse(file, hadoop);
    try (InputStream in = Storage.of(path, hadoop).open(path)) {
      JsonNode tree = Json.read(in);
      if (!tree.path("command").asText().equals("cluster"))
        throw new IOException("it holds no mixture");
      if (tree.required("format_version").asInt() > Json.FORMAT_VERSION)
        throw new IOException("a later version of Winnow wrote it");
      ModelFile saved = Json.bind(tree, ModelFile.class, "family", "df", "checks");
      if (saved.components() == null) throw new IOException("its parameters are no mixture");
      return saved;
    } catch (IOException | IllegalArgumentException e) {
      String why = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      String message =
          "--model-file %s cannot be used (%s). Name the model.json that cluster wrote.";
      throw new InvalidInputException(Wording.format(message, file, why), e);
    }
  }

  /** Null unless the parameters are those of a mixture. */
  private @Nullable Components components() {
    boolean shaped =
        weights.length > 0
            && means.length == weights.length
            && covariances.length == weights.length
            && columns.containsAll(features)
            && Stream.concat(Stream.of(means), Stream.of(covariances).flatMap(Stream::of))
                .allMatch(row -> row.length == features.size())
            && Stream.of(covariances).allMatch(matrix -> matrix.length == features.size());
    double freedom = requireNonNullElse(df, Double.POSITIVE_INFINITY);
    return shaped ? Components.of(freedom, weights, means, covariances) : null;
  }

  ClusterModel atLevel(double level, Consumer<String> warn) {
    int[] places = features.stream().mapToInt(columns::indexOf).toArray();
    ClusterModel model =
        new ClusterModel(
                requireNonNull(components()), places, covariance, procedure, alpha, correctedAlpha)
            .atLevel(level, warn);
    model.converged = converged;
    model.remarks.recall(
        new Audit(requireNonNullElse(checks, List.of()), warnings, List.of()),
        "When the model was fitted: ");
    return model;
  }
}
