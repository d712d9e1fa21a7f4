package dev.winnow.spark.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.Winnow;
import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.spark.adjust.AdjustResult;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest extends CommandTest {
  /** The points of each series of the figure whose title starts so. */
  private static List<double[][]> series(String page, String title) throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    List<double[][]> series = new ArrayList<>();
    for (JsonNode figure : mapper.readTree(page.split("id=\"figures\">|</script>", 3)[1])) {
      if (!figure.get("title").asText().startsWith(title)) continue;
      for (JsonNode one : figure.get("series"))
        series.add(mapper.treeToValue(one.get("points"), double[][].class));
    }
    return series;
  }

  @Test
  void aLargeTableKeepsItsCountsAndItsLoneHitInASmallPage() throws IOException {
    Dataset<Row> tests =
        spark()
            .range(0, 300_000, 1, 3)
            .selectExpr(
                "id % 22 + 1 AS CHR",
                "id * 400 AS POS",
                "IF(id = 7, 1e-200, IF(id % 2 = 0, pow(10, -3 - 40 * rand(1)), rand(2))) AS P");
    try (AdjustResult result = Winnow.adjust().run(tests)) {
      String page = result.reportHtml();
      assertThat(page.getBytes(UTF_8).length).isLessThan(3_000_000);
      assertThat(Stream.of(series(page, "P-values").get(0)).mapToDouble(bar -> bar[1]).sum())
          .isEqualTo(300_000);
      assertThat(series(page, "Discoveries").get(0)[49])
          .containsExactly(0.05, (double) result.summary().rejected());
      assertThat(
              series(page, "Manhattan").stream().flatMap(Stream::of).filter(point -> point[1] > 50))
          .singleElement()
          .satisfies(point -> assertThat(point[1]).isCloseTo(200, within(1.5)));
    }
  }

  /**
   * The command line gathers its rows while it reads, and the API by another pass. Ties go by
   * place.
   */
  @Tag("slow")
  @Test
  void bothWaysListAndPlotTheSameRows() throws IOException {
    tune("blockRows", 4096);
    String input = folder.resolve("in").toString();
    spark()
        .range(0, 40_000, 1, 1)
        .selectExpr(
            "concat('rs', id) AS SNP",
            "id % 3 + 1 AS CHR",
            "id * 400 AS POS",
            "CASE WHEN id % 1000 = 999 THEN 1e-9 WHEN id = 30001 THEN 1e-12 WHEN id % 7 > 0 THEN"
                + " 1e-6 + rand(1) * 0.9 END AS P")
        .write()
        .parquet(input);
    String saved =
        Files.readString(
            winnow("adjust", input, "--by", "CHR", "--where", "POS > 500000")
                .succeeds()
                .output()
                .resolve("report.html"));
    try (AdjustResult result =
        Winnow.adjust().by("CHR").where("POS > 500000").run(spark().read().parquet(input))) {
      for (String page : List.of(saved, result.reportHtml()))
        assertThat(
                Pattern.compile("<td>rs(\\d+)</td>.*<td>true</td>")
                    .matcher(page)
                    .results()
                    .map(row -> Integer.valueOf(row.group(1))))
            .containsExactlyElementsOf(
                IntStream.range(0, 20)
                    .mapToObj(
                        k -> k == 0 ? 30_001 : k <= 13 ? 3000 * k + 999 : 3000 * (k - 14) + 1999)
                    .toList());
      assertThat(series(saved, "Manhattan").toArray())
          .hasSize(2)
          .isEqualTo(series(result.reportHtml(), "Manhattan").toArray());
    }
  }

  @Test
  void theTopHitsOfANullFamilyLieOnTheDiagonal() throws IOException {
    try (AdjustResult result =
        Winnow.adjust()
            .totalTests(10_000_000)
            .run(spark().range(1, 1001).selectExpr("id / 1e7 AS p"))) {
      assertThat(Stream.of(series(result.reportHtml(), "QQ").get(0)))
          .isNotEmpty()
          .allSatisfy(point -> assertThat(point[1]).isCloseTo(point[0], within(0.03)));
    }
  }

  /** One curve serves a single family's report, unless it is too large to broadcast. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "bh,0,false",
    "qvalue,0,false",
    "holm,0,false",
    "bh,0.4,false",
    "bh,0,true",
    "holm,0.4,true"
  })
  void theRouteOfTheLookupChangesNoPlotOrRow(String method, double least, boolean onlyRejected)
      throws IOException {
    String input = folder.resolve("in").toString();
    spark()
        .range(0, 5000, 1, 2)
        .selectExpr(
            "concat('rs', id) AS SNP",
            "id % 3 + 1 AS CHR",
            "id * 40000 AS POS",
            "IF(id % 11 = 0, NULL, "
                + least
                + " + pow(rand(1), IF(id % 3 = 0, 6, 1)) * "
                + (1 - least)
                + ") AS P")
        .write()
        .parquet(input);
    tune("shardSize", 200);
    List<String> shown = new ArrayList<>();
    for (int knots : new int[] {1, 1_000_000}) {
      tune("broadcastKnots", knots);
      try (AdjustResult result =
          Winnow.adjust()
              .method(AdjustMethod.valueOf(method.toUpperCase(Locale.ROOT)))
              .onlyRejected(onlyRejected)
              .run(spark().read().parquet(input))) {
        String page = result.reportHtml();
        shown.add(
            Arrays.deepToString(series(page, "Discoveries").toArray())
                + page.lines().filter(line -> line.contains("<td>rs")).toList());
      }
    }
    assertThat(shown.get(1)).contains("<td>rs").isEqualTo(shown.get(0));
  }
}
