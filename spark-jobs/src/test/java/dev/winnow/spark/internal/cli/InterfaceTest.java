package dev.winnow.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.winnow.core.Reference;
import dev.winnow.core.consensus.GraphStatistics;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.GraphResult;
import dev.winnow.spark.Result;
import dev.winnow.spark.Summary;
import dev.winnow.spark.internal.io.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command line keeps all that was released, and the Java API does just what it does. */
class InterfaceTest extends CommandTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The facts whose accessors have another name. */
  private static final Map<String, String> FACTS =
      Map.of("criteria", "criterion", "bound", "method");

  @TempDir static Path results;
  private static List<Scenario> scenarios;

  private final FluentCalls calls = new FluentCalls();

  @BeforeEach
  void runTheCommandsOnce() throws IOException {
    if (scenarios == null) scenarios = Scenario.runAll(results);
  }

  @Test
  void nothingThatWasReleasedHasGone() throws IOException {
    Set<String> present = ReleasedInterface.of(scenarios, results, spark());
    Files.write(Path.of("target/interface.txt"), present);
    try (Stream<Path> releases = Files.list(Reference.path("released"))) {
      for (Path release : releases.toList())
        assertThat(
                Files.readAllLines(release.resolve("interface.txt")).stream()
                    .filter(line -> !present.contains(line)))
            .as("gone since %s", release.getFileName())
            .isEmpty();
    }
  }

  @Tag("slow")
  @Test
  void eachFluentOptionReachesTheRunAsItsFlagDoes() throws Exception {
    Set<Method> offered = new HashSet<>();
    for (Scenario scenario : scenarios) {
      Object job = calls.job(scenario.command(), scenario.options());
      Dataset<Row> input =
          scenario.input().toString().endsWith(".tsv")
              ? spark()
                  .read()
                  .option("header", true)
                  .option("sep", "\t")
                  .csv(scenario.input().toString())
              : read(scenario.input());
      try (Result<?> result =
          (Result<?>) calls.call(job, job.getClass().getMethod("run", Dataset.class), input)) {
        assertSameFacts(scenario, result.summary());
        assertSameFiles(scenario, result);
        offered.addAll(ownMethods(job));
        ownMethods(result).stream()
            .filter(
                method ->
                    method.getParameterCount() == 0 && method.getReturnType() == Dataset.class)
            .forEach(offered::add);
      }
    }
    assertThat(offered).hasSizeGreaterThan(130);
    assertThat(offered.stream().filter(method -> !calls.called.contains(method)))
        .as("in no scenario")
        .isEmpty();
  }

  private static List<Method> ownMethods(Object value) {
    return Stream.of(value.getClass().getMethods())
        .filter(method -> method.getDeclaringClass() != Object.class)
        .toList();
  }

  /** The parts in the order of their names, where Spark would take the largest first. */
  private Dataset<Row> read(Path table) throws IOException {
    StructType schema = spark().read().parquet(table.toString()).schema();
    try (Stream<Path> parts = Files.list(table)) {
      return parts
          .sorted()
          .map(part -> spark().read().schema(schema).parquet(part.toString()))
          .reduce(Dataset::union)
          .orElseThrow();
    }
  }

  private void assertSameFacts(Scenario scenario, Summary summary) throws Exception {
    ObjectNode saved = (ObjectNode) scenario.ran().summary();
    ObjectNode own = (ObjectNode) JSON.readTree(summary.toJson());
    assertThat(summary).hasToString(summary.toJson());
    List<String> ofFiles = List.of("inputs", "outputs", "seconds");
    Set<String> options = new HashSet<>();
    own.get("options").fieldNames().forEachRemaining(options::add);
    ((ObjectNode) saved.get("options")).retain(options);
    // Only the command line has an output folder, in which the checkpoint is by default.
    if (own.at("/options/checkpoint").isNull())
      ((ObjectNode) saved.get("options")).putNull("checkpoint");
    assertThat(own.remove(ofFiles)).as(scenario.name()).isEqualTo(saved.remove(ofFiles));

    for (Method accessor : ownMethods(summary)) {
      if (accessor.getName().matches("toJson|toString")) continue;
      assertFact(saved, accessor.getName(), accessor.invoke(summary));
    }
  }

  private static void assertFact(JsonNode saved, String name, Object value) throws IOException {
    if (value instanceof SelectionBound all) {
      assertFact(saved, "tested", all.size());
      assertFact(saved, "minTrue", all.minTrue());
    } else if (value instanceof GraphStatistics graph) {
      assertFact(saved, "meanDegree", graph.meanDegree());
      assertFact(saved, "transitivity", graph.transitivity());
      assertFact(saved, "modularity", graph.modularity());
      assertFact(saved, "globalEfficiency", graph.globalEfficiency());
    } else if (name.equals("checks")) {
      List<?> checks = (List<?>) value;
      assertThat(Json.tree(checks)).isEqualTo(saved.get(name)).isNotEmpty();
    } else if (value instanceof Optional<?> maybe) {
      assertFact(saved, name, maybe.orElse(null));
    } else if (value instanceof OptionalDouble maybe) {
      assertFact(saved, name, maybe.isPresent() ? maybe.getAsDouble() : null);
    } else if (value instanceof OptionalLong maybe) {
      assertFact(saved, name, maybe.isPresent() ? maybe.getAsLong() : null);
    } else {
      String fact =
          FACTS.getOrDefault(name, name).replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
      Object plain =
          value instanceof Enum<?> ? value.toString() : Map.of().equals(value) ? null : value;
      JsonNode wanted =
          saved.has(fact) && !saved.get(fact).equals(JSON.createObjectNode())
              ? saved.get(fact)
              : JSON.nullNode();
      assertThat(JSON.readTree(JSON.writeValueAsString(plain))).as(name).isEqualTo(wanted);
    }
  }

  private void assertSameFiles(Scenario scenario, Result<?> result) throws Exception {
    for (JsonNode output : scenario.ran().summary().get("outputs")) {
      Path file = scenario.ran().output().resolve(output.asText());
      String name =
          FluentCalls.camelCase(output.asText().replace(".parquet", "").replace('.', '-'));
      if (name.equals("graphGraphml")) {
        ByteArrayOutputStream graph = new ByteArrayOutputStream();
        ((GraphResult<?>) result).writeGraphMl(graph);
        assertThat(file).hasBinaryContent(graph.toByteArray());
        continue;
      }
      Object found =
          calls.call(result, result.getClass().getMethod(name.equals("results") ? "table" : name));
      if (found instanceof Dataset<?> table) {
        Dataset<Row> written = read(file);
        assertThat(table.columns()).isEqualTo(written.columns());
        assertThat(table.collectAsList())
            .as("%s of %s", name, scenario.name())
            .isEqualTo(written.collectAsList());
      } else {
        assertThat(file).hasContent((String) found);
      }
    }
  }
}
