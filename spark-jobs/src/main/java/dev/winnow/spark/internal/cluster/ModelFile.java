package dev.winnow.spark.internal.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.cluster.ClusterModel;
import dev.winnow.core.internal.cluster.Components;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * What {@code model.json} holds of a mixture.
 *
 * @param columns those that a row must have to be labelled; the model's features are some of them
 */
record ModelFile(List<String> columns, ClusterModel model) {
  String text() {
    Components components = model.components;
    boolean student = Double.isFinite(components.freedom);
    Map<String, Object> fields =
        Json.fields(
            "columns",
            columns,
            "features",
            Arrays.stream(model.features).mapToObj(columns::get).toList(),
            "family",
            student ? MixtureFamily.STUDENT : MixtureFamily.GAUSSIAN,
            "covariance",
            model.covariance,
            "procedure",
            model.procedure,
            "alpha",
            model.alpha,
            "corrected_alpha",
            model.correctedAlpha);
    if (student) fields.put("df", components.freedom);
    fields.putAll(
        Json.fields(
            "weights",
            components.weights,
            "means",
            components.means,
            "covariances",
            components.covariances,
            "converged",
            model.converged,
            "warnings",
            model.warnings));
    return Json.stored("cluster", fields);
  }

  /** Reads a model, whose correction is carried over in proportion to the level. */
  static ModelFile read(String file, double alpha, Engine engine) {
    Configuration hadoop = engine.hadoop();
    Path path = Storage.parse(file, hadoop);
    String remedy = "). Name the model.json that cluster wrote.";
    try (InputStream in = Storage.of(path, hadoop).open(path)) {
      ObjectMapper mapper = new ObjectMapper();
      JsonNode saved = mapper.readTree(in);
      if (!saved.path("command").asText().equals("cluster"))
        throw new IOException("it holds no mixture");
      if (saved.required("format_version").asInt() > Json.FORMAT_VERSION)
        throw new IOException("a later version of Winnow wrote it");
      List<String> columns = List.of(mapper.treeToValue(saved.required("columns"), String[].class));
      int[] features =
          Stream.of(mapper.treeToValue(saved.required("features"), String[].class))
              .mapToInt(columns::indexOf)
              .toArray();
      double[] weights = mapper.treeToValue(saved.required("weights"), double[].class);
      double[][] means = mapper.treeToValue(saved.required("means"), double[][].class);
      double[][][] covariances =
          mapper.treeToValue(saved.required("covariances"), double[][][].class);
      boolean shaped =
          weights.length > 0
              && means.length == weights.length
              && covariances.length == weights.length
              && Arrays.stream(features).allMatch(f -> f >= 0)
              && Stream.concat(Stream.of(means), Stream.of(covariances).flatMap(Stream::of))
                  .allMatch(row -> row.length == features.length)
              && Stream.of(covariances).allMatch(matrix -> matrix.length == features.length);
      Components components =
          shaped
              ? Components.of(
                  saved.path("df").asDouble(Double.POSITIVE_INFINITY), weights, means, covariances)
              : null;
      if (components == null) throw new IOException("its parameters are no mixture");
      double savedAlpha = saved.required("alpha").asDouble();
      if (savedAlpha != alpha)
        engine.warn(
            "The model was calibrated at level "
                + Wording.plain(savedAlpha)
                + ", and its correction is carried over in proportion. Pass that --alpha for the"
                + " same selection.");
      ClusterModel model =
          new ClusterModel(
              components,
              features,
              Wording.parse(CovarianceForm.class, saved.required("covariance").asText()),
              Wording.parse(ClusterProcedure.class, saved.required("procedure").asText()),
              alpha,
              saved.required("corrected_alpha").asDouble() * (alpha / savedAlpha));
      model.converged = saved.required("converged").asBoolean();
      saved
          .required("warnings")
          .forEach(warning -> model.warnings.add("Of the fit: " + warning.asText()));
      return new ModelFile(columns, model);
    } catch (IOException | IllegalArgumentException e) {
      throw new InvalidInputException(
          "--model-file "
              + file
              + " cannot be used ("
              + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
              + remedy,
          e);
    }
  }
}
