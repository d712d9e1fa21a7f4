package dev.winnow.spark.adjust;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Winnow;
import dev.winnow.core.Reference;
import dev.winnow.core.Samples;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.core.adjust.Adjustment;
import dev.winnow.spark.SparkTest;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reference cases on every route. Small shards make each case span several tasks. */
class AdjustRoutesTest extends SparkTest {
  private static final List<String> CASES = Reference.read("adjust/cases.csv").text("case");

  private Dataset<Row> cases(List<String> names, int partitions) {
    List<Row> rows = new ArrayList<>();
    for (String name : names) {
      for (double p : Reference.read("adjust/" + name + ".csv").numbers("p"))
        rows.add(RowFactory.create(name, orNull(p)));
    }
    return table("family STRING, p DOUBLE", rows, partitions);
  }

  private void route(boolean join) {
    tune("shardSize", 450);
    tune("blockRows", 700);
    tune("broadcastKnots", join ? 1 : 1_000_000);
  }

  @ParameterizedTest
  @CsvSource({"1,false,0", "1,true,1", "3,false,1", "3,true,2", "16,false,2", "16,true,0"})
  void everyCaseAndMethodAgreesWithItsPeer(int partitions, boolean join, int third) {
    route(join);
    Dataset<Row> table = cases(CASES, partitions);
    // Each method takes both routes, on different partitions.
    List<AdjustMethod> methods = List.of(AdjustMethod.values());
    for (int m = third; m < methods.size(); m += 3) {
      AdjustMethod method = methods.get(m);
      try (AdjustResult result = Winnow.adjust().method(method).by("family").run(table)) {
        List<Row> rows = result.table().collectAsList();
        for (String name : CASES)
          check(name, method, rows.stream().filter(row -> row.getString(0).equals(name)).toList());
      }
    }
  }

  @Test
  void eachCaseAloneGivesCoresSummary() {
    Iterator<AdjustMethod> methods = List.of(AdjustMethod.values()).iterator();
    for (int c = 0; c < CASES.size(); c++) {
      route(c % 2 == 0);
      AdjustMethod method = methods.next();
      Adjustment core =
          Adjust.withDefaults()
              .method(method)
              .run(Reference.read("adjust/" + CASES.get(c) + ".csv").numbers("p"));
      try (AdjustResult result =
          Winnow.adjust().method(method).run(cases(CASES.subList(c, c + 1), 3))) {
        check(CASES.get(c), method, result.table().collectAsList());
        AdjustSummary summary = result.summary();
        assertThat(
                List.of(
                    summary.tested(),
                    summary.rejected(),
                    summary.threshold().orElseThrow(),
                    summary.pi0(),
                    summary.lambdaGc()))
            .isEqualTo(
                List.of(
                    core.tested(), core.rejected(), core.threshold(), core.pi0(), core.lambdaGc()));
      }
    }
  }

  private static void check(String name, AdjustMethod method, List<Row> rows) {
    Reference reference = Reference.read("adjust/" + name + ".csv");
    Reference count =
        Reference.read("adjust/counts.csv")
            .where("case", name)
            .where("method", method)
            .where("alpha", 0.05);
    Adjustment core = Adjust.withDefaults().method(method).run(reference.numbers("p"));
    assertThat(numbers(rows, "p")).isEqualTo(reference.numbers("p"));
    if (method != AdjustMethod.BR)
      assertThat(numbers(rows, "p_adjusted"))
          .as("%s %s", name, method)
          .isEqualTo(core.adjustedPValues());
    if (count.size() == 0) return; // qvalue stops on this case.
    if (reference.names().contains(method.toString()))
      Reference.assertClose(
          numbers(rows, "p_adjusted"), reference.numbers(method.toString()), 1e-12);
    assertThat(rows.stream().filter(row -> Boolean.TRUE.equals(row.getAs("rejected"))).count())
        .isEqualTo((long) count.number("rejections"));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"BH,1", "HOLM,2", "BONFERRONI,3", "HOLM,5", "BH,8"})
  void weightsTiesAndManyGroupsEqualCore(AdjustMethod method, long seed) {
    Random random = new Random(seed);
    route(seed % 2 == 0);
    double[] p = Samples.pValues(random, 4000);
    List<Row> rows = new ArrayList<>();
    for (double value : p) {
      int group = random.nextBoolean() ? 40 : random.nextInt(300);
      rows.add(
          RowFactory.create(
              group,
              random.nextInt(20) == 0 ? null : random.nextBoolean() ? 1e-4 : value,
              1.0 + random.nextInt(2) * random.nextDouble()));
    }
    try (AdjustResult result =
        Winnow.adjust()
            .method(method)
            .by("g")
            .weightColumn("w")
            .run(table("g INT, p DOUBLE, w DOUBLE", rows, 5))) {
      Map<Integer, List<Row>> groups =
          result.table().collectAsList().stream()
              .collect(
                  Collectors.groupingBy(row -> row.getInt(0), TreeMap::new, Collectors.toList()));
      List<Row> summaries = result.groups().collectAsList();
      assertThat(summaries.stream().map(row -> Integer.valueOf(row.getString(0))))
          .containsExactlyElementsOf(groups.keySet());
      for (Row summary : summaries) {
        List<Row> group = groups.get(Integer.valueOf(summary.getString(0)));
        assertThat(summary.<Long>getAs("rows")).isEqualTo(group.size());
        if (summary.<Long>getAs("tested") == 0) continue;
        Adjustment core =
            Adjust.withDefaults().method(method).run(numbers(group, "p"), numbers(group, "w"));
        assertThat(numbers(group, "p_adjusted")).isEqualTo(core.adjustedPValues());
        assertThat(summary.<Long>getAs("rejected")).isEqualTo(core.rejected());
      }
    }
  }
}
