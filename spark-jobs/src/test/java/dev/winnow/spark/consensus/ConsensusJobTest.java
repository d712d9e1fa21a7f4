package dev.winnow.spark.consensus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Winnow;
import dev.winnow.core.Reference;
import dev.winnow.core.consensus.Consensus;
import dev.winnow.core.consensus.ConsensusFit;
import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.internal.simulate.NetworksSimulation;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsensusJobTest extends CommandTest {
  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  @ParameterizedTest
  @CsvSource({"FDR,1000000", "LRT,1"})
  void equalsCoreOnTheDriverAndOnExecutors(ConsensusRule rule, int driverEdges) {
    tune("driverEdges", driverEdges);
    tune("shardSize", 1500);
    NetworksSimulation simulation =
        new NetworksSimulation(
            150, 6, 2, 1, 0.1, 0.1, 1, NetworksSimulation.noisyNodes(150, 0.2, 1.6, 1), 1);
    List<int[][]> networks = IntStream.range(0, 6).mapToObj(simulation::observedEdges).toList();
    ConsensusFit core = Consensus.withDefaults().rule(rule).fit(150, networks);
    List<Row> rows = new ArrayList<>();
    for (int n = 0; n < 6; n++) {
      for (int[] edge : networks.get(n)) {
        rows.add(RowFactory.create(n, edge[0], edge[1]));
        if (edge[0] % 7 == 0) rows.add(RowFactory.create(n, edge[1], edge[0]));
      }
    }
    try (ConsensusResult result =
        Winnow.consensus().rule(rule).run(table("network INT, source INT, target INT", rows, 3))) {
      assertThat(result.summary().statistics()).isEqualTo(core.statistics());
      assertThat(result.edges().collectAsList())
          .isNotEmpty()
          .isEqualTo(
              IntStream.range(0, 150 * 150)
                  .mapToObj(k -> new int[] {k / 150, k % 150})
                  .filter(e -> e[0] < e[1] && core.isEdge(e[0], e[1]))
                  .map(
                      e ->
                          RowFactory.create(
                              "" + e[0],
                              "" + e[1],
                              (long) core.count(e[0], e[1]),
                              core.probability(e[0], e[1])))
                  .toList());
    }
    assertThat(jsc().getPersistentRDDs()).isEmpty();
  }

  @Test
  void eachFileIsANetwork() throws IOException {
    file("nets/a.csv", "from,to,r\nx,y,-0.9\ny,z,0.1\nw,w,1\n");
    file("nets/b.csv", "from,to,r\ny,x,0.8\nx,y,0.8\ny,z,0.7\n");
    winnow("consensus", folder.resolve("nets")).isRefused("2 networks", "--network-column");
    file("nets/c.csv", "from,to,r\nx,z,0.5\n");
    Ran ran =
        winnow(
            "consensus",
            folder.resolve("nets"),
            "--threshold",
            0.5,
            "--rule",
            "majority",
            "--all-pairs");
    assertThat(ran.table("edges").counts("count")).containsExactly(0, 0, 0, 2, 0, 1);
    assertThat(List.of(ran.count("networks"), ran.count("nodes"), ran.count("discoveries")))
        .containsExactly(3L, 4L, 1L);
    assertThat(winnow("consensus", folder.resolve("nets")).err()).contains("give --threshold");
    on("network,source,target,value\n1,a,b,NA\n", "consensus")
        .isRefused("line 2", "value is missing");
  }

  @Test
  void whatOnlyLooksLikeAFileForEachNetworkIsRefused() throws IOException {
    for (int n = 0; n < 3; n++) {
      file("parts/part-0000" + n + ".csv", "source,target\na,b\n");
      file("typed/" + n + ".csv", "source,target,type\na,b,undirected\n");
      file("bare/" + n + ".csv", "a,b\nb,c\na,c\n");
    }
    winnow("consensus", folder.resolve("parts")).isRefused("parts of one table");
    winnow("consensus", folder.resolve("typed")).isRefused("type", "may be none");
    assertThat(
            winnow(
                    "consensus",
                    folder.resolve("typed"),
                    "--value-column",
                    "none",
                    "--rule",
                    "majority")
                .count("discoveries"))
        .isEqualTo(1);
    winnow("consensus", folder.resolve("bare")).isRefused("--no-header");
  }

  @Test
  void brainNetworksHaveCommunities() throws IOException {
    Ran ran =
        winnow(
            "consensus",
            Reference.publicData("fmri_controls.csv"),
            "--network-column",
            "subject",
            "--threshold",
            0.4);
    assertThat(List.of(ran.count("networks"), ran.count("nodes"))).containsExactly(23L, 86L);
    assertThat(ran.count("blocks")).isGreaterThan(1);
  }

  @Test
  void nodesWhoseNoiseSpansAFactorOfThirtyKeepTheLevel() throws IOException {
    Ran ran = winnow("consensus", Reference.path("consensus/noisy_nodes.csv")).succeeds();
    List<String> truth = pairs(Reference.read("consensus/noisy_nodes_edges.csv"));
    List<String> found = pairs(ran.table("edges"));
    long right = found.stream().filter(truth::contains).count();
    assertThat(ran.count("noise_classes")).isGreaterThan(ran.count("blocks"));
    assertThat((double) right).isGreaterThan(0.94 * found.size()).isGreaterThan(0.9 * truth.size());
  }

  private static List<String> pairs(Reference edges) {
    List<String> sources = edges.text("source");
    List<String> targets = edges.text("target");
    return IntStream.range(0, edges.size())
        .mapToObj(k -> sources.get(k) + " " + targets.get(k))
        .toList();
  }
}
