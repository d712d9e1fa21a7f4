package dev.winnow.spark.weighted;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Winnow;
import dev.winnow.core.Reference;
import dev.winnow.core.weighted.Weighted;
import dev.winnow.core.weighted.WeightedDecisions;
import dev.winnow.core.weighted.WeightedMethod;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WeightedJobTest extends CommandTest {
  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  /**
   * A reference case with some p-values rounded or missing, a tiny group, and a covariate that is
   * sometimes missing.
   */
  private Dataset<Row> tests(String name, int partitions) {
    Reference table = Reference.read("weighted/" + name + ".csv");
    double[] p = table.numbers("p");
    long[] groups = table.counts("group");
    Random random = new Random(1);
    return table(
        "p DOUBLE, g INT, x DOUBLE, block INT",
        IntStream.range(0, p.length)
            .mapToObj(
                i ->
                    RowFactory.create(
                        i % 97 == 0
                            ? null
                            : orNull(i % 2 == 0 ? p[i] : Math.round(p[i] * 997) / 997.0),
                        i < 3 ? 77 : (int) groups[i],
                        i % 50 == 0 ? null : groups[i] - 3.0 + random.nextInt(3) / 4.0,
                        i % 11))
            .toList(),
        partitions);
  }

  private static int[] ints(List<Row> rows, String column) {
    return Arrays.stream(numbers(rows, column)).mapToInt(value -> (int) value).toArray();
  }

  private static void assertSame(
      WeightedResult spark, Function<List<Row>, WeightedDecisions> core) {
    try (spark) {
      List<Row> rows = spark.table().collectAsList();
      WeightedDecisions expected = core.apply(rows);
      assertThat(numbers(rows, "weight")).isEqualTo(expected.weights());
      for (int i = 0; i < rows.size(); i++)
        assertThat(Boolean.TRUE.equals(rows.get(i).getAs("rejected")))
            .isEqualTo(expected.isRejected(i));
      assertThat(Arrays.stream(numbers(spark.groups().collectAsList(), "rejected")).sum())
          .isEqualTo((double) expected.rejected());
      assertThat(spark.summary().rejectedByBh()).isEqualTo(expected.rejectedByBh());
      assertThat(spark.summary().guarantee()).isEqualTo(expected.guarantee());
    }
  }

  @ParameterizedTest
  @EnumSource(WeightedMethod.class)
  void everyMethodEqualsCore(WeightedMethod method) {
    tune("shardSize", 900);
    tune("blockRows", 700);
    assertSame(
        Winnow.weighted()
            .groupColumn("g")
            .method(method)
            .replicates(99)
            .run(tests(method == WeightedMethod.SADDOW ? "weak_g5" : "g5", 3)),
        rows ->
            Weighted.withDefaults()
                .method(method)
                .replicates(99)
                .byGroup(numbers(rows, "p"), ints(rows, "g")));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {1, 16})
  void binsAndFoldsEqualCore(int partitions) {
    tune("shardSize", partitions == 1 ? 100_000 : 700);
    assertSame(
        Winnow.weighted().covariate("x").seed(4).run(tests("g5", partitions)),
        rows ->
            Weighted.withDefaults().seed(4).byCovariate(numbers(rows, "p"), numbers(rows, "x")));
    assertSame(
        Winnow.weighted()
            .covariate("x")
            .bins(9)
            .foldBy("block")
            .folds(3)
            .run(tests("g5", partitions)),
        rows ->
            Weighted.withDefaults()
                .bins(9)
                .foldBy(ints(rows, "block"))
                .folds(3)
                .byCovariate(numbers(rows, "p"), numbers(rows, "x")));
  }

  @Test
  void theGroupsTableIsTheCheapestSolution() throws IOException {
    Reference expected =
        Reference.read("weighted/groups.csv")
            .where("case", "g5")
            .where("pi0", "storey")
            .where("alpha", 0.05);
    Reference groups =
        winnow(
                "weighted",
                Reference.path("weighted/g5.csv"),
                "--group-column",
                "group",
                "--method",
                "addow")
            .table("groups");
    assertThat(groups.names())
        .containsExactly("group", "size", "pi0", "weight", "threshold", "rejected");
    Map.of("size", "size", "pi0", "pi0_group", "threshold", "threshold", "rejected", "rejections")
        .forEach(
            (ours, theirs) ->
                Reference.assertClose(groups.numbers(ours), expected.numbers(theirs), 1e-14));
  }

  @Test
  void saysWhenAndWhyWeightingFails() throws IOException {
    Path weak = Reference.path("weighted/weak_g5.csv");
    assertThat(winnow("weighted", weak, "--group-column", "group", "--method", "addow").err())
        .contains("too weak for addow");
    assertThat(
            winnow("weighted", weak, "--group-column", "group", "--method", "hzz", "--pi0", "one")
                .summary()
                .get("why_no_gain")
                .asText())
        .contains("plain BH");
    Ran missing = on("p,stat\n0.5,NA\n0.7,\n", "weighted", "--covariate", "stat");
    assertThat(missing.out() + missing.err()).contains("in one group", "guarantee is void");
    winnow("weighted", weak).isRefused("--group-column", "--covariate");
    winnow("weighted", weak, "--covariate", "p").isRefused("their own covariate");
    on("p,x,chr\n0.5,high,1\n", "weighted", "--covariate", "x").isRefused("line 2", "not a number");
    on("p,x,chr\n0.5,1,1\n", "weighted", "--covariate", "x", "--fold-by", "chr")
        .isRefused("one value");
  }
}
