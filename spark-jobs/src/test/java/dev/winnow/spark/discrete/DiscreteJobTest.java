package dev.winnow.spark.discrete;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.Winnow;
import dev.winnow.core.Reference;
import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.discrete.Discrete;
import dev.winnow.core.discrete.DiscreteDecisions;
import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark against core, with Kryo, whole and divided into many shards and windows. */
class DiscreteJobTest extends CommandTest {
  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  private static int[] ints(List<Row> rows, String column) {
    return rows.stream().mapToInt(row -> row.<Integer>getAs(column)).toArray();
  }

  /** The reference case ngs as a large family, and tiny ones made of its first rows. */
  private static List<Row> counts() {
    Reference ngs = Reference.read("discrete/ngs.csv");
    long[][] cells = Stream.of("a", "b", "c", "d").map(ngs::counts).toArray(long[][]::new);
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < ngs.size(); i++) {
      for (String group : i < 40 ? List.of("large", "small" + i % 5) : List.of("large"))
        rows.add(
            RowFactory.create(
                group, (int) cells[0][i], (int) cells[1][i], (int) cells[2][i], (int) cells[3][i]));
    }
    rows.add(7, RowFactory.create("large", 0, 0, 0, 0));
    rows.add(RowFactory.create("large", 900, 0, 0, 900));
    return rows;
  }

  private static void assertSame(List<Row> rows, DiscreteDecisions core) {
    assertThat(numbers(rows, "p_value")).isEqualTo(core.pValues());
    for (int i = 0; i < rows.size(); i++)
      assertThat(Boolean.TRUE.equals(rows.get(i).getAs("rejected"))).isEqualTo(core.isRejected(i));
    if (List.of(rows.get(0).schema().fieldNames()).contains("p_adjusted"))
      assertThat(numbers(rows, "p_adjusted")).isEqualTo(core.adjustedPValues());
  }

  @ParameterizedTest
  @EnumSource(value = DiscreteMethod.class, names = "RANDOMIZED_BH", mode = EnumSource.Mode.EXCLUDE)
  void everyMethodEqualsCore(DiscreteMethod method) {
    tune("shardSize", 250);
    tune("windowSize", 4000);
    tune("blockRows", 150);
    boolean mid = method.toString().length() % 2 == 1;
    boolean critical = method != DiscreteMethod.DBL;
    try (DiscreteResult result =
        Winnow.discrete()
            .counts("a", "b", "c", "d")
            .by("g")
            .method(method)
            .midP(mid)
            .criticalValues(critical)
            .run(table("g STRING, a INT, b INT, c INT, d INT", counts(), 3))) {
      List<Row> all = result.table().collectAsList();
      List<Row> values = critical ? result.criticalValues().collectAsList() : List.of();
      for (Row group : result.groups().collectAsList()) {
        Predicate<Row> own = row -> row.get(0).equals(group.get(0));
        List<Row> rows = all.stream().filter(own).toList();
        DiscreteDecisions core =
            Discrete.withDefaults()
                .method(method)
                .midP(mid)
                .criticalValues(critical)
                .fisher(ints(rows, "a"), ints(rows, "b"), ints(rows, "c"), ints(rows, "d"));
        assertSame(rows, core);
        assertThat(result.summary().guarantee())
            .startsWith(core.guarantee().replaceFirst("\\.$", ", within each group"));
        assertThat(
                List.<Object>of(
                    group.getAs("rejected"),
                    group.getAs("threshold"),
                    group.getAs("rejected_by_bh")))
            .containsExactly(core.rejected(), core.threshold(), core.rejectedByBh());
        if (critical)
          assertThat(numbers(values.stream().filter(own).toList(), "critical_value"))
              .isEqualTo(core.criticalValues());
      }
    }
    assertThat(jsc().getPersistentRDDs()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7})
  void everyTestEqualsCore(int partitions) {
    tune("shardSize", partitions == 1 ? 10_000 : 200);
    tune("blockRows", 50);
    List<Row> rows = counts();
    Dataset<Row> table =
        table("g STRING, a INT, b INT, c INT, d INT", rows, partitions)
            .selectExpr("a", "b", "a + b AS n", "b + 0.5D AS e");
    rows = table.collectAsList();
    int[] a = ints(rows, "a");
    DiscreteJob job =
        Winnow.discrete()
            .method(DiscreteMethod.RANDOMIZED_BH)
            .seed(3)
            .alternative(Alternative.LESS);
    Discrete core =
        Discrete.withDefaults()
            .method(DiscreteMethod.RANDOMIZED_BH)
            .seed(3)
            .alternative(Alternative.LESS);
    Map.of(
            job.test(DiscreteTest.FISHER_VS_REST).counts("a", "b"),
            core.fisherVsRest(a, ints(rows, "b")),
            job.counts("a").trials("n").probability(0.3),
            core.binomial(a, ints(rows, "n"), 0.3),
            job.counts("a").expected("e"),
            core.poisson(a, numbers(rows, "e")))
        .forEach(
            (spark, expected) -> {
              try (DiscreteResult result = spark.run(table)) {
                assertSame(result.table().collectAsList(), expected);
                assertThat(result.summary().rejected()).isEqualTo(expected.rejected());
              }
            });
  }

  @Test
  void customSupportsMayBeTextOrArrays() throws IOException {
    double[] expected =
        Discrete.withDefaults()
            .method(DiscreteMethod.HSD)
            .custom(
                new double[] {0.01, 0.3, Double.NaN}, new double[][] {{0.01, 1}, {0.02, 0.3}, {}})
            .adjustedPValues();
    Ran ran =
        on(
            "p\ts\n0.011\t0.01;1\n0.3\t[0.3, 0.02]\nNA\t\n",
            "discrete",
            "--support-column",
            "s",
            "--method",
            "hsd");
    assertThat(ran.table("results").numbers("p_adjusted")).isEqualTo(expected);
    assertThat(ran.err()).contains("nearest point: 1.");
    try (DiscreteResult result =
        Winnow.discrete()
            .supportColumn("s")
            .method(DiscreteMethod.HSD)
            .run(
                spark()
                    .sql(
                        "VALUES (0.01D, array(0.01D, 1D)), (0.3D, array(0.02D, 0.3D)), (NULL, NULL)"
                            + " t(p, s)"))) {
      assertThat(numbers(result.table().collectAsList(), "p_adjusted")).isEqualTo(expected);
    }
    on("p\ts\n0.1\t0.1;2\n", "discrete", "--support-column", "s")
        .isRefused("line 2", "support holds 2");
  }

  @Test
  void alleleCountsNeedNoOptions() throws IOException {
    Ran ran =
        on(
            "variantID\trefCount\taltCount\na\t0\t10\nb\t0\t0\nc\t0\t2000\n",
            "discrete",
            "--log-output");
    assertThat(ran.table("results").text("p_value").get(0)).isEqualTo("0.001953125");
    assertThat(ran.table("results").numbers("neg_log10_p_value")[2])
        .isCloseTo(1999 * Math.log10(2), within(1e-10));
    assertThat(ran.out()).contains("2 tested, 1 missing", "Plain BH rejects 2");
    assertThat(
            on("x\n10\n", "discrete", "--counts", "x", "--trials", 10, "--method", "heyse")
                .summary()
                .get("guarantee")
                .asText())
        .contains("no proven guarantee");
  }

  @Test
  void whatIsNoCountGetsAMessageWithItsLine() throws IOException {
    for (String cell : List.of("-1", "2.5", "3000000000"))
      on("x,y\n1,2\n4," + cell + "\n", "discrete", "--test", "binomial", "--counts", "x,y")
          .isRefused("line 3: y is " + cell, "whole numbers");
    on("x,n\n5,2\n", "discrete", "--counts", "x", "--trials", "n")
        .isRefused("line 2", "5 successes in 2 trials");
    on("freqC,freqT\n50,50\n", "discrete", "--test", "binomial", "--counts", "freqC,freqT")
        .isRefused("percentages");
    on("x,y\n1,2\n", "discrete", "--counts", "x,y").isRefused("--test binomial or fisher-vs-rest");
    on("x,y\n1,2\n", "discrete", "--test", "fisher", "--counts", "x,y")
        .isRefused("--counts A,B,C,D");
    on("x,y\n0,0\n", "discrete", "--test", "binomial", "--counts", "x,y").isRefused("no tests");
  }

  @Test
  void publicDataGiveTheirCounts() throws IOException {
    Reference expected =
        Reference.read(Reference.publicData("expected/discrete_counts.csv"), ",")
            .where("alpha", 0.05);
    for (String method : List.of("bh", "hsu", "heyse", "ahsu", "ahsd", "dby")) {
      assertThat(
              winnow(
                      "discrete",
                      Reference.publicData("amnesia.csv"),
                      "--test",
                      "fisher-vs-rest",
                      "--counts",
                      "amnesia,other",
                      "--alternative",
                      "greater",
                      "--method",
                      method)
                  .count("rejected"))
          .isEqualTo(
              expected.where("case", "amnesia").where("method", method).counts("rejections")[0]);
      assertThat(
              winnow(
                      "discrete",
                      Reference.publicData("arabidopsis.csv"),
                      "--test",
                      "binomial",
                      "--counts",
                      "count1,count2",
                      "--method",
                      method)
                  .count("rejected"))
          .isEqualTo(
              expected
                  .where("case", "arabidopsis")
                  .where("method", method)
                  .counts("rejections")[0]);
    }
    assertThat(
            winnow(
                    "discrete",
                    Reference.publicData("formats/methylkit_counts.txt.bgz"),
                    "--no-header",
                    "--counts",
                    "6,7,12,13")
                .count("rejected_by_bh"))
        .isEqualTo(191);
    Ran mouse =
        winnow(
            "discrete",
            Reference.publicData("formats/allele_counts_mouse.tsv"),
            "--test",
            "binomial",
            "--counts",
            "rep1.1_ref,rep1.1_alt",
            "--method",
            "bh");
    assertThat(List.of(mouse.count("tested"), mouse.count("rejected")))
        .containsExactly(3235L, 331L);
  }
}
