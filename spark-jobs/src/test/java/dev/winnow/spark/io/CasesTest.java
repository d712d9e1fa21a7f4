package dev.winnow.spark.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.core.Reference;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Invented files of kinds that are easy to misread. Their right values were computed without
 * Winnow.
 */
class CasesTest extends CommandTest {
  private static final Path CASES = Reference.path("cases");

  static Stream<JsonNode> tables() throws IOException {
    return Stream.of(
        new ObjectMapper()
            .readValue(CASES.resolve("tables/cases.json").toFile(), JsonNode[].class));
  }

  @ParameterizedTest
  @MethodSource("tables")
  void aTableGivesItsValuesOrNamesTheCause(JsonNode entry) throws IOException {
    List<Object> args = new ArrayList<>();
    entry.get("args").forEach(word -> args.add(word.asText()));
    args.addAll(
        List.of(CASES.resolve("tables").resolve(entry.get("file").asText()), "--no-report"));
    Ran ran = winnow(args.toArray());
    for (Map.Entry<String, JsonNode> fact : entry.path("expect").properties())
      assertThat(ran.summary().get(fact.getKey())).as(fact.getKey()).isEqualTo(fact.getValue());
    if (entry.has("mention"))
      assertThat(
              ran.status() == 0
                  ? ran.warnings()
                  : ran.err().substring(ran.err().indexOf("Error: ")))
          .containsAnyOf(new ObjectMapper().convertValue(entry.get("mention"), String[].class));
  }

  private Ran matrix(String command, String name, Object... options) {
    return winnow(
        Stream.concat(
                Stream.of(command, CASES.resolve("matrices").resolve(name), "--no-report"),
                Stream.of(options))
            .toArray());
  }

  @Test
  void clusterReadsThousands() throws IOException {
    assertThat(
            matrix("cluster", "thousands.csv", "--clusters", 2, "--procedure", "plugin")
                .summary()
                .get("features")
                .toString())
        .isEqualTo("[\"length\",\"mass\"]");
  }

  @Test
  void ggmSeesGenesInRowsAndConstants() throws IOException {
    assertThat(matrix("ggm", "genes_in_rows.csv").warnings()).contains("pass --transpose");
    assertThat(matrix("ggm", "genes_in_rows.csv", "--transpose", "--test", "bh").warnings())
        .doesNotContain("--transpose");
    Ran constant = matrix("ggm", "constant.csv");
    assertThat(constant.warnings()).contains("g2, g5, g9");
    assertThat(constant.count("nodes")).isEqualTo(17);
  }

  @Test
  void consensusTakesAMatrixForEachSubject() throws IOException {
    Ran ran = matrix("consensus", "subjects", "--threshold", 0.3);
    assertThat(List.of(ran.count("networks"), ran.count("nodes"), ran.count("discoveries")))
        .containsExactly(5L, 20L, 1L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"savetxt.txt", "float32.csv", "upper_zero.csv"})
  void networkReadsTheSameCorrelations(String name) throws IOException {
    Ran ran = matrix("network", name, "--value-scale", "correlation", "--samples", 128);
    assertThat(ran.count("pairs")).isEqualTo(190);
    assertThat(ran.table("edges").number("value")).isCloseTo(0.7194205, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"counts.mtx, 30, 10", "x.npy, 128, 20"})
  void ggmReadsMatrixFiles(String name, long samples, long variables) throws IOException {
    Ran ran = matrix("ggm", name);
    assertThat(List.of(ran.count("samples"), ran.count("nodes")))
        .containsExactly(samples, variables);
  }
}
