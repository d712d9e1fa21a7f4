package dev.winnow.spark.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Winnow;
import dev.winnow.core.Reference;
import dev.winnow.core.ggm.Ggm;
import dev.winnow.core.ggm.GgmFit;
import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.network.Network;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.NetworkCases;
import dev.winnow.core.network.NetworkFit;
import dev.winnow.core.network.PairTest;
import dev.winnow.core.network.ValueScale;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkJobTest extends CommandTest {
  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  private static Path reference(String name) {
    return Reference.path("network/" + name + ".csv");
  }

  private static void assertEqualsCore(Ran ran, NetworkFit core, double tolerance)
      throws IOException {
    Reference edges = ran.table("edges");
    int[] sources = NetworkCases.nodes(edges, "source");
    int[] targets = NetworkCases.nodes(edges, "target");
    assertThat(ran.count("discoveries")).isEqualTo(core.discoveries()).isEqualTo(edges.size());
    Reference.assertClose(
        edges.numbers("q_value"),
        IntStream.range(0, sources.length)
            .mapToDouble(k -> core.qValue(sources[k], targets[k]))
            .toArray(),
        tolerance);
    assertThat(ran.table("nodes").counts("block"))
        .isEqualTo(
            IntStream.range(0, (int) ran.count("nodes"))
                .mapToLong(i -> core.blockOf(i) + 1)
                .toArray());
  }

  @ParameterizedTest
  @EnumSource(NetworkAlgorithm.class)
  void startsAsTasksEqualCore(NetworkAlgorithm algorithm) throws IOException {
    tune("splitBytes", 20_000);
    Ran ran = winnow("network", reference("signed"), "--algorithm", algorithm);
    assertEqualsCore(
        ran, Network.withDefaults().algorithm(algorithm).fit(NetworkCases.scores("signed")), 0);
    assertThat(ran.output())
        .isDirectoryContaining("glob:**/model.json")
        .isDirectoryNotContaining("glob:**/.checkpoint");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void bhOnStripsEqualsCore(boolean directed) throws IOException {
    tune("broadcastNodes", 10);
    tune("shardSize", 300);
    double[][] scores = NetworkCases.scores("signed");
    for (int i = 0; directed && i < scores.length; i++) Arrays.fill(scores[i], 0, i, Double.NaN);
    Ran ran =
        directed
            ? winnow("network", reference("signed"), "--test", "bh", "--blocks", 1, "--directed")
            : winnow("network", reference("signed"), "--test", "bh", "--blocks", 1);
    assertEqualsCore(
        ran, Network.withDefaults().test(PairTest.BH).blocks(1).directed(directed).fit(scores), 0);
  }

  @Test
  void ggmReadsBatchesFromAColumnOrARowAsCoreDoes() throws IOException {
    Path data =
        winnow(
                "simulate",
                "ggm",
                "--size",
                50,
                "--samples",
                60,
                "--mean-count",
                200,
                "--batches",
                2)
            .output()
            .resolve("data.tsv");
    Reference table = Reference.read(data, "\t");
    List<String> variables = table.names().subList(0, 50);
    GgmFit core =
        Ggm.withDefaults()
            .statistic(GgmStatistic.CORRELATION)
            .fit(
                Vectors.transpose(variables.stream().map(table::numbers).toArray(double[][]::new)),
                IntStream.range(0, 60).map(s -> s % 2).toArray());
    String transposed =
        IntStream.range(0, 60)
                .mapToObj(s -> ",s" + s)
                .collect(Collectors.joining("", "gene", "\nbatch" + ",1,2".repeat(30) + "\n"))
            + variables.stream()
                .map(name -> name + "," + String.join(",", table.text(name)) + "\n")
                .collect(Collectors.joining());
    for (Ran ran :
        List.of(
            winnow("ggm", data, "--statistic", "correlation", "--batch-column", "batch"),
            on(
                transposed,
                "ggm",
                "--transpose",
                "--statistic",
                "correlation",
                "--batch-column",
                "batch"))) {
      assertThat(ran.summary().get("transform").asText()).isEqualTo("counts");
      assertThat(ran.summary().get("test").asText()).isEqualTo("bh");
      assertThat(ran.summary().get("pi0").asDouble()).isBetween(0.1, 1.0);
      assertThat(ran.table("edges").numbers("l_value")).isNotEmpty().doesNotContain(Double.NaN);
      assertEqualsCore(ran, core.blockModel().orElseThrow(), 0);
    }
    winnow("ggm", data).isRefused("text in batch", "--batch-column");
  }

  @Tag("slow")
  @Test
  void stripsOnExecutorsEqualCoreAndResume() throws IOException {
    tune("broadcastNodes", 10);
    Path output = folder.resolve("stopped");
    Object[] command = {"network", reference("dense"), "--blocks", 2, "--restarts", 1};
    // The run fails as it publishes, after every stage is saved.
    file("stopped/summary.json", "{\"winnow_version\": \"0\", \"outputs\": []}");
    Path obstacle = file("stopped/nodes.tsv", "mine");
    Function<Object[], Ran> run =
        more ->
            winnowTo(
                output,
                Stream.of(command, new Object[] {"--overwrite"}, more)
                    .flatMap(Stream::of)
                    .toArray());
    Ran stopped = run.apply(new Object[0]);
    assertThat(stopped.status()).isEqualTo(2);
    assertThat(stopped.err()).contains("2 blocks, iteration 1");
    Files.delete(obstacle);
    Files.delete(output.resolve(".checkpoint/winnow-stage-6"));
    assertThat(run.apply(new Object[] {"--resume", "--seed", 2}).err())
        .contains("another input, other options");
    Ran resumed = run.apply(new Object[] {"--resume"});
    assertThat(resumed.err())
        .contains("Trying 2 blocks: resumed")
        .doesNotContain("Converging: resumed");
    assertEqualsCore(
        resumed,
        Network.withDefaults().blocks(2, 2).restarts(1).fit(NetworkCases.scores("dense")),
        1e-2);
  }

  @Test
  void aMatrixInAnyOrderIsTheSameGraph() throws IOException {
    double[][] scores = NetworkCases.scores("fixed");
    String matrix =
        IntStream.range(0, 30)
            .map(i -> 29 - i)
            .mapToObj(
                i ->
                    "v"
                        + (i + 1)
                        + Arrays.stream(scores[i])
                            .mapToObj(x -> "," + (Double.isNaN(x) ? "Inf" : x))
                            .collect(Collectors.joining()))
            .collect(
                Collectors.joining(
                    "\n",
                    IntStream.rangeClosed(1, 30)
                            .mapToObj(j -> ",v" + j)
                            .collect(Collectors.joining())
                        + "\n",
                    "\n"));
    assertEqualsCore(
        on(matrix, "network", "--blocks", "1..2"),
        Network.withDefaults().blocks(1, 2).fit(scores),
        0);
  }

  @Test
  void theApiKeepsNamesAndValuesAndReleasesAll() {
    List<Row> rows =
        List.of(
            RowFactory.create("NA", "b", 1e-12),
            RowFactory.create("b", "NA", 1e-12),
            RowFactory.create("b", "b", 7.0),
            RowFactory.create("007", "b", 0.4),
            RowFactory.create("7", "NA", 1.0),
            RowFactory.create("7", "b", null));
    try (NetworkResult result =
        Winnow.network()
            .valueScale(ValueScale.P)
            .allPairs(true)
            .run(table("a STRING, b STRING, p DOUBLE", rows, 3))) {
      assertThat(result.edges().drop("l_value", "q_value").collectAsList())
          .containsExactly(
              RowFactory.create("007", "b", 0.4, false),
              RowFactory.create("7", "NA", 1.0, false),
              RowFactory.create("NA", "b", 1e-12, true));
      assertThat(List.of(result.summary().nodes(), result.summary().pairs()))
          .containsExactly(4L, 3L);
      assertThat(result.summary().criteria()).containsKey(1);
      assertThat(result.modelJson()).contains("edge_probability");
    }
    assertThat(jsc().getPersistentRDDs()).isEmpty();
  }

  @Test
  void badInputIsNamed() throws IOException {
    String twice = "source,target,value\na,b,1\nb,c,0.5\na,c,0.1\nb,a,2\n";
    on(twice, "network").isRefused("pair a, b", "1.0 and 2.0", "--directed");
    assertThat(on(twice, "network", "--directed", "--blocks", 1).count("pairs")).isEqualTo(4);
    on(twice, "network", "--value-scale", "p").isRefused("line 5", "outside 0..1");
    on(twice, "network", "--value-scale", "correlation").isRefused("--samples");
    on(twice + ",b,1\n", "network").isRefused("line 6", "source is empty");
    on("a,b,c,d\n1,2,3,4\n", "network").isRefused("no square matrix", "ggm");
  }

  @ParameterizedTest
  @CsvSource({"REN,NSBM", "LIU_LASSO,LIU", "GLASSO,BH"})
  void ggmEqualsCore(GgmStatistic statistic, GgmTest test) throws IOException {
    tune("shardSize", 500);
    Reference table = Reference.read("ggm/hub.csv");
    GgmFit core =
        Ggm.withDefaults()
            .statistic(statistic)
            .test(test)
            .fit(
                Vectors.transpose(
                    table.names().stream().map(table::numbers).toArray(double[][]::new)));
    String transposed =
        table.names().stream()
            .map(name -> name + "," + String.join(",", table.text(name)))
            .collect(
                Collectors.joining(
                    "\n",
                    IntStream.range(0, 100)
                        .mapToObj(s -> ",s" + s)
                        .collect(Collectors.joining("", "label", "\n")),
                    "\n"));
    Ran ran =
        test == GgmTest.BH
            ? on(transposed, "ggm", "--transpose", "--statistic", statistic, "--test", test)
            : winnow(
                "ggm", Reference.path("ggm/hub.csv"), "--statistic", statistic, "--test", test);
    Reference edges = ran.table("edges");
    int[] sources = NetworkCases.nodes(edges, "source");
    int[] targets = NetworkCases.nodes(edges, "target");
    assertThat(ran.count("discoveries"))
        .isPositive()
        .isEqualTo(core.discoveries())
        .isEqualTo(edges.size());
    assertThat(edges.numbers("value"))
        .isEqualTo(
            IntStream.range(0, sources.length)
                .mapToDouble(k -> core.score(sources[k], targets[k]))
                .toArray());
    assertThat(edges.numbers("q_value"))
        .isEqualTo(
            IntStream.range(0, sources.length)
                .mapToDouble(k -> core.qValue(sources[k], targets[k]))
                .toArray());
  }

  @Test
  void ggmNamesWhatItCannotUse() throws IOException {
    Function<IntFunction<Object>, String> with =
        last ->
            IntStream.range(0, 12)
                .mapToObj(
                    s ->
                        "s"
                            + s
                            + ","
                            + s * s % 7
                            + ","
                            + s % 5
                            + ","
                            + s * s * s % 11
                            + ","
                            + last.apply(s)
                            + "\n")
                .collect(Collectors.joining("", "who,a,b,c,d\n", ""));
    assertThat(on(with.apply(s -> 0.1), "ggm").warnings())
        .contains("constant, and are left out: d.");
    on(with.apply(s -> "x"), "ggm").isRefused("text in d", "--name-columns");
    on(with.apply(s -> s * s) + "Total,23,21,55,506\n", "ggm")
        .isRefused("last sample is the total");
    on(with.apply(s -> 3 - 2 * (s % 5)), "ggm").isRefused("b and d are the same");
    on(with.apply(s -> s == 4 ? "NA" : s), "ggm").isRefused("line 6", "d is missing for s4");
    on(with.apply(s -> s * s % 7 + s % 5), "ggm", "--statistic", "z-transform")
        .isRefused("d is a linear combination");
    winnow("ggm", Reference.path("ggm/sbm.csv"), "--statistic", "z-transform")
        .isRefused("at least 202 samples");
  }
}
