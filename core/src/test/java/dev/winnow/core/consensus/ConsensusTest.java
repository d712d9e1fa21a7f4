package dev.winnow.core.consensus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.BlockLanczos;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.RunningMean;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.simulate.NetworksSimulation;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConsensusTest {
  private static ConsensusFit exactly(int nodes, int[][] edges) {
    return Consensus.withDefaults()
        .rule(ConsensusRule.MAJORITY)
        .fit(nodes, Collections.nCopies(3, edges));
  }

  @ParameterizedTest
  @EnumSource(
      value = ConsensusRule.class,
      names = {"FDR", "LRT", "MAP"})
  void recoversBlocksRatesAndEdges(ConsensusRule rule) {
    NetworksSimulation simulation =
        new NetworksSimulation(300, 10, 3, 1, 0.2, 0.6, 1.5, new double[0], 1);
    ConsensusFit fit =
        Consensus.withDefaults()
            .rule(rule)
            .fit(300, IntStream.range(0, 10).mapToObj(simulation::observedEdges).toList());
    assertThat(fit.blocks()).isEqualTo(3);
    assertThat(IntStream.range(0, 300).filter(i -> fit.blockOf(i) != fit.blockOf(i / 100 * 100)))
        .hasSizeLessThan(4);
    for (int other = 0; other < 2; other++)
      assertThat(
              new double[] {
                fit.edgeProbability(0, other),
                fit.falsePositiveRate(0, other),
                fit.falseNegativeRate(0, other)
              })
          .containsExactly(simulation.rates(other == 0), within(0.025));
    long real =
        IntStream.range(0, 300)
            .mapToLong(
                i -> Arrays.stream(simulation.trueEdges(i)).filter(j -> fit.isEdge(j, i)).count())
            .sum();
    assertThat(1 - (double) real / fit.discoveries()).isLessThan(0.065);
    assertThat(real).isGreaterThan(2600);
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void nodesThatNoNetworkLinksChangeNoEdge() {
    NetworksSimulation simulation =
        new NetworksSimulation(100, 10, 1, 1, 1, 1, 1, new double[0], 1);
    List<int[][]> networks = IntStream.range(0, 10).mapToObj(simulation::observedEdges).toList();
    assertThat(Consensus.withDefaults().fit(140, networks).discoveries())
        .isEqualTo(Consensus.withDefaults().fit(100, networks).discoveries());
  }

  @Test
  void statisticsEqualTheirDefinitions() {
    Random random = new Random(1);
    for (int draw = 0; draw < 40; draw++) {
      int nodes = 2 + random.nextInt(draw == 0 ? 400 : 25);
      int[][] edges =
          Stream.concat(
                  Stream.<int[]>of(new int[] {0, 1}),
                  Stream.generate(() -> random.ints(2, 0, nodes).toArray())
                      .limit(random.nextInt(3 * nodes)))
              .toArray(int[][]::new);
      ConsensusFit fit = exactly(nodes, edges);
      double[][] joined = new double[nodes][nodes];
      for (int[] edge : edges)
        joined[edge[0]][edge[1]] = joined[edge[1]][edge[0]] = edge[0] == edge[1] ? 0 : 1;
      double[] degrees = Stream.of(joined).mapToDouble(Vectors::sum).toArray();
      double arcs = Vectors.sum(degrees);
      double[][] distances =
          Stream.of(joined)
              .map(row -> Arrays.stream(row).map(a -> 1 / a).toArray())
              .toArray(double[][]::new);
      double closed = 0;
      for (int k = 0; k < nodes; k++) {
        for (int i = 0; i < nodes; i++) {
          for (int j = 0; j < nodes; j++) {
            closed += joined[i][k] * joined[k][j] * joined[i][j];
            distances[i][j] = Math.min(distances[i][j], distances[i][k] + distances[k][j]);
          }
        }
      }
      double efficiency = 0;
      double modularity = 0;
      for (int i = 0; i < nodes; i++) {
        for (int j = 0; j < nodes; j++) {
          efficiency += i == j ? 0 : 1 / distances[i][j] / nodes / (nodes - 1);
          modularity +=
              fit.blockOf(i) == fit.blockOf(j)
                  ? (joined[i][j] - degrees[i] * degrees[j] / arcs) / arcs
                  : 0;
          assertThat(fit.count(i, j)).isEqualTo(3 * (int) joined[i][j]);
        }
      }
      GraphStatistics found = fit.statistics();
      assertThat(
              new double[] {
                found.meanDegree(),
                found.transitivity(),
                found.modularity(),
                found.globalEfficiency()
              })
          .containsExactly(
              new double[] {
                arcs / nodes,
                closed / Math.max(1, Vectors.dot(degrees, degrees) - arcs),
                modularity,
                efficiency
              },
              within(1e-10));
    }
  }

  @Test
  void disconnectedCliquesIsolatedNodesAndEmptyBlocksWork() {
    int[][] cliques =
        IntStream.range(0, 8100)
            .mapToObj(k -> new int[] {k / 90, k % 90})
            .filter(edge -> edge[0] / 10 == edge[1] / 10)
            .toArray(int[][]::new);
    ConsensusFit fit = exactly(93, cliques);
    assertThat(IntStream.range(0, 90).map(fit::blockOf).distinct()).hasSize(9);
    assertThat(fit.discoveries()).isEqualTo(9 * 45);
    ConsensusFit forced =
        Consensus.withDefaults().blocks(5).fit(6, Collections.nCopies(4, new int[][] {{0, 1}}));
    assertThat(List.of(forced.probability(0, 1), 1 - forced.probability(2, 3)))
        .allMatch(chance -> chance > 0.9);
    assertThatThrownBy(() -> Consensus.withDefaults().fit(93, List.of(cliques, cliques)))
        .hasMessageContaining("fewer than three");
  }

  @Test
  void theSparseEigensolverAgreesWithTheDenseOne() {
    Random random = new Random(2);
    double[][] matrix = new double[80][80];
    for (int k = 0; k < 400; k++) {
      int i = random.nextInt(40);
      int j = random.nextInt(40);
      // Two equal halves, so that every eigenvalue is repeated.
      matrix[i][j] =
          matrix[j][i] = matrix[i + 40][j + 40] = matrix[j + 40][i + 40] = random.nextGaussian();
    }
    BlockLanczos sparse =
        BlockLanczos.largest(
            block ->
                Stream.of(block)
                    .map(x -> Stream.of(matrix).mapToDouble(row -> Vectors.dot(row, x)).toArray())
                    .toArray(double[][]::new),
            80,
            4,
            300,
            estimate -> Vectors.sum(estimate.errors) < 1e-6,
            RandomStreams.of(1, 1));
    assertThat(sparse.values)
        .containsExactly(Arrays.copyOf(BlockLanczos.dense(matrix, 80).values, 4), within(1e-9));
  }

  @Test
  void theRunningMeanTakesTiesTogetherInAnyRuns() {
    Random random = new Random(3);
    for (int draw = 0; draw < 500; draw++) {
      double[] errors =
          random.ints(1 + random.nextInt(12), 0, 6).mapToDouble(k -> k / 16.0).sorted().toArray();
      double expected =
          Arrays.stream(errors)
              .filter(t -> Arrays.stream(errors).filter(e -> e <= t).average().orElseThrow() <= 0.1)
              .max()
              .orElse(Double.NEGATIVE_INFINITY);
      int[] cuts =
          IntStream.concat(IntStream.of(0, errors.length), random.ints(3, 0, errors.length + 1))
              .sorted()
              .toArray();
      assertThat(
              RunningMean.threshold(
                  Ranking.of(
                      IntStream.range(0, 4)
                          .mapToObj(
                              r ->
                                  new SortedRun(
                                      Arrays.copyOfRange(errors, cuts[r], cuts[r + 1]),
                                      new double[0],
                                      r,
                                      cuts[r]))
                          .toArray(SortedRun[]::new)),
                  0.1))
          .isEqualTo(expected);
    }
  }

  @Test
  void noisyNodesGetRatesOfTheirOwnAndTheLevelHolds() {
    double wrong = 0;
    for (int seed = 1; seed <= 5; seed++) {
      NetworksSimulation simulation =
          new NetworksSimulation(
              240, 10, 3, 0.6, 0.2, 1, 1, NetworksSimulation.noisyNodes(240, 0.2, 2, seed), seed);
      ConsensusFit fit =
          Consensus.withDefaults()
              .blocks(3)
              .fit(240, IntStream.range(0, 10).mapToObj(simulation::observedEdges).toList());
      long found =
          IntStream.range(0, 240)
              .mapToLong(
                  i -> Arrays.stream(simulation.trueEdges(i)).filter(j -> fit.isEdge(i, j)).count())
              .sum();
      assertThat(fit.blocks()).isEqualTo(3);
      assertThat(found).isGreaterThan(500);
      wrong += (1 - (double) found / fit.discoveries()) / 5;
    }
    assertThat(wrong).isLessThan(0.06);
  }
}
