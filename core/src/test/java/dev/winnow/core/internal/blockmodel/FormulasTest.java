package dev.winnow.core.internal.blockmodel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.core.internal.blockmodel.Strip.StripBuilder;
import dev.winnow.core.internal.math.BlockPairs;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.network.NetworkCases;
import dev.winnow.core.network.ScoreModel;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fast routes against the direct formulas. */
class FormulasTest {
  @ParameterizedTest
  @ValueSource(ints = {10, 4095, 4096, 2_000_000})
  void aCellsEdgesHaveTheirBetaIntegralAtAnySize(int pairs) {
    int edges = pairs / 3;
    assertThat(Icl.ofGraph(new double[] {pairs, edges}))
        .isCloseTo(LogBeta.value(edges + 1, pairs - edges + 1), within(1e-13 * pairs));
  }

  private static Strip strip(double[][] scores, boolean directed) {
    StripBuilder builder = new StripBuilder(0, scores.length, scores.length, directed, 0);
    for (int i = 0; i < scores.length; i++) {
      for (int j = directed ? 0 : i; j < scores.length; j++) builder.add(i, j, scores[i][j]);
    }
    return builder.build();
  }

  private static Strip randomGraph(Random random, int nodes, boolean directed) {
    return strip(
        IntStream.range(0, nodes)
            .mapToObj(
                i ->
                    IntStream.range(0, nodes)
                        .mapToDouble(
                            j ->
                                random.nextInt(10) == 0
                                    ? Double.NaN
                                    : random.nextGaussian()
                                        + (random.nextInt(3) <= (i + j) % 2 ? 2.5 : 0))
                        .toArray())
            .toArray(double[][]::new),
        directed);
  }

  private static Mixture randomMixture(Random random, BlockPairs cells) {
    return new Mixture(
        ScoreLaw.GAUSSIAN,
        cells,
        1,
        Stream.generate(
                () ->
                    new EdgeLaw(
                        random.nextDouble(),
                        2 * random.nextGaussian(),
                        0.7 + random.nextDouble(),
                        true))
            .limit(cells.count())
            .toArray(EdgeLaw[]::new));
  }

  private static double logDensity(Mixture mixture, int from, int to, double x) {
    EdgeLaw cell = mixture.between(from, to);
    return Math.log(
        cell.weight * NormalDistribution.of(cell.mean, cell.sd).density(x)
            + (1 - cell.weight) * NormalDistribution.of(0, mixture.nullSd).density(x));
  }

  private static Vem vem(boolean directed, boolean estimatesNull, long pairs) {
    return new Vem(
        new MixtureFitter(
            ScoreModel.FREE_VARIANCE,
            new ScoreGrid(ScoreLaw.GAUSSIAN, 1, pairs, -8, 9),
            directed,
            false,
            estimatesNull,
            pairs,
            0.1));
  }

  @Test
  void lValuesAndQValuesAreExact() {
    Reference parameters = Reference.read("network/parameters.csv").where("case", "fixed");
    BlockPairs cells = new BlockPairs(3, false);
    EdgeLaw[] edges = new EdgeLaw[cells.count()];
    double[] shares = new double[cells.count()];
    for (int q = 0; q < 3; q++) {
      for (int l = q; l < 3; l++) {
        Reference row = parameters.where("block_a", q + 1).where("block_b", l + 1);
        edges[cells.of(q, l)] =
            new EdgeLaw(row.number("w"), row.number("mu"), row.number("sigma"), true);
        shares[cells.of(q, l)] = row.number("pi_a") * row.number("pi_b") * (q == l ? 1 : 2);
      }
    }
    EdgeTest test =
        new EdgeTest(
            new Mixture(ScoreLaw.GAUSSIAN, cells, 1, edges),
            shares,
            NetworkCases.blocks("fixed"),
            false,
            ScoreLaw.INFINITY,
            0.1);
    Reference expected = Reference.read("network/fixed_expected.csv");
    double[][] lValues = NetworkCases.matrix(expected, "l_value");
    double[][] qValues = NetworkCases.matrix(expected, "q_value");
    strip(NetworkCases.scores("fixed"), false)
        .pairs(
            (i, j, x) -> {
              assertThat(test.lValue(i, j, x)).isCloseTo(lValues[i][j], within(1e-9));
              assertThat(test.qValue(i, j, x)).isCloseTo(qValues[i][j], within(1e-9));
              assertThat(test.isEdge(i, j, x)).isEqualTo(qValues[i][j] <= 0.1);
            });
  }

  @Test
  void gammaQValuesEqualQuadrature() {
    EdgeLaw cell = new EdgeLaw(0.3, 4, 1.2, true);
    EdgeTest test =
        new EdgeTest(
            new Mixture(ScoreLaw.GAMMA, new BlockPairs(1, false), 1, new EdgeLaw[] {cell}),
            new double[] {1},
            new int[2],
            true,
            ScoreLaw.INFINITY,
            0.1);
    GammaDistribution edge = GammaDistribution.of(16 / 1.44, 1.44 / 4);
    for (double x : new double[] {1.5, 3, 9}) {
      double[] region =
          IntStream.range(0, 400_000)
              .mapToDouble(k -> (k + 0.5) * 1e-4)
              .filter(y -> test.lValue(0, 1, y) <= test.lValue(0, 1, x))
              .toArray();
      double wrong = Arrays.stream(region).map(y -> 0.7 * Math.exp(-y)).sum();
      assertThat(test.qValue(0, 1, x))
          .isCloseTo(
              wrong / (wrong + 0.3 * Arrays.stream(region).map(edge::density).sum()), within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theHistogramKernelAgreesWithTheDirectOne(boolean directed) {
    Random random = new Random(1);
    Strip scores = randomGraph(random, 40, directed);
    Mixture mixture = randomMixture(random, new BlockPairs(3, directed));
    double[][] tau =
        Stream.generate(() -> random.doubles(3, 0, 5).toArray()).limit(40).toArray(double[][]::new);
    for (double[] node : tau) Vectors.softmax(node);
    double[][] direct = new double[40][3];
    scores.pairs(
        (i, j, x) -> {
          for (int cell = 0; cell < 9; cell++) {
            double ratio =
                logDensity(mixture, cell / 3, cell % 3, x) - ScoreLaw.GAUSSIAN.logNull(x, 1);
            direct[i][cell / 3] += tau[j][cell % 3] * ratio;
            direct[j][cell % 3] += tau[i][cell / 3] * ratio;
          }
        });
    double[][] logits =
        vem(directed, false, 200_000_000).pass(PairScores.of(scores), tau, mixture).logits;
    for (int i = 0; i < 40; i++) assertThat(logits[i]).containsExactly(direct[i], within(3e-3));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theBoundNeverFallsAndMatchesEnumeration(boolean directed) {
    Random random = new Random(2);
    for (int draw = 0; draw < 12; draw++) {
      int nodes = draw < 6 ? 6 : 40;
      Strip scores = randomGraph(random, nodes, directed);
      Vem vem = vem(directed, draw % 2 == 0, nodes == 6 ? 2_000_000_000L : 780);
      VariationalFit fit =
          vem.converge(
              PairScores.of(scores),
              vem.start(
                  PairScores.of(scores),
                  VariationalFit.certain(
                      IntStream.range(0, nodes).map(i -> i < 2 ? i : random.nextInt(2)).toArray(),
                      2),
                  1),
              -ScoreLaw.INFINITY);
      for (int step = 1; step < fit.trace.length; step++)
        assertThat(fit.trace[step]).isGreaterThanOrEqualTo(fit.trace[step - 1] - 1e-9);
      if (nodes > 6) continue;
      double expected = 0;
      double likelihood = 0;
      for (int set = 0; set < 64; set++) {
        int labels = set;
        double chance =
            IntStream.range(0, 6)
                .mapToDouble(i -> fit.tau[i][labels >> i & 1])
                .reduce(1, (a, b) -> a * b);
        double[] joint = {
          IntStream.range(0, 6).mapToDouble(i -> Math.log(fit.proportions[labels >> i & 1])).sum()
        };
        scores.pairs(
            (i, j, x) -> joint[0] += logDensity(fit.mixture, labels >> i & 1, labels >> j & 1, x));
        likelihood += Math.exp(joint[0]);
        if (chance > 0) expected += chance * (joint[0] - Math.log(chance));
      }
      double prior =
          Stream.of(fit.mixture.edges).mapToDouble(cell -> 2 * Math.log1p(-cell.weight)).sum();
      // Sharing a score between knots costs up to step² / 8sd², which is 2e-4 for each of 30 pairs.
      assertThat(fit.bound - prior)
          .isCloseTo(expected, within(6e-3))
          .isLessThanOrEqualTo(Math.log(likelihood));
    }
  }

  @Test
  void theIclIsThatOfThePackage() {
    int[] blocks = NetworkCases.blocks("fixed");
    Reference edges = Reference.read("network/fixed_edges.csv");
    int[] sources = NetworkCases.nodes(edges, "source");
    int[] targets = NetworkCases.nodes(edges, "target");
    double[][] sums = new double[6][4];
    double[] ofNull = {0};
    strip(NetworkCases.scores("fixed"), false)
        .pairs(
            (i, j, x) -> {
              Icl.add(
                  sums[new BlockPairs(3, false).of(blocks[i], blocks[j])],
                  x,
                  IntStream.range(0, sources.length)
                          .anyMatch(k -> sources[k] == i && targets[k] == j)
                      ? 1
                      : 0);
              ofNull[0] += ScoreLaw.GAUSSIAN.logNull(x, 1);
            });
    int[] sizes =
        IntStream.range(0, 3)
            .map(q -> (int) Arrays.stream(blocks).filter(block -> block == q).count())
            .toArray();
    for (String variance : List.of("known", "unknown")) {
      Reference expected = Reference.read("network/fixed_icl.csv").where("variance", variance);
      assertThat(Icl.ofSizes(sizes) + Stream.of(sums).mapToDouble(Icl::ofGraph).sum())
          .isCloseTo(expected.number("icl_sbm"), within(1e-8));
      assertThat(
              ofNull[0]
                  + Stream.of(sums)
                      .mapToDouble(new Icl(variance.equals("known"), 1, 1)::ofScores)
                      .sum())
          .isCloseTo(expected.number("icl_noise"), within(1e-8));
    }
  }

  @Test
  void everySwapAndMergeGainIsADifferenceOfFullEvaluations() {
    Random random = new Random(3);
    for (int draw = 0; draw < 200; draw++) {
      int nodes = 3 + random.nextInt(10);
      BlockPairs cells = new BlockPairs(2 + random.nextInt(3), random.nextBoolean());
      Strip scores = randomGraph(random, nodes, cells.directed);
      Icl icl = Icl.symmetric(random.nextBoolean());
      Mixture mixture = randomMixture(random, cells);
      IclPartition partition =
          new IclPartition(scores, icl, random.ints(nodes, 0, cells.blocks).toArray(), mixture);
      for (int node = 0; node < nodes; node++) {
        double[] gains = partition.swapGains(node);
        int[] labels = partition.labels.clone();
        for (int block : Arrays.stream(partition.labels).distinct().toArray()) {
          labels[node] = block;
          assertThat(gains[block])
              .isCloseTo(
                  new IclPartition(scores, icl, labels, mixture).value() - partition.value(),
                  within(1e-9));
        }
        if (node == 1)
          assertThat(partition.value() + partition.improve(node))
              .isCloseTo(
                  new IclPartition(scores, icl, partition.labels, mixture).value(), within(1e-9));
      }
      int kept = partition.labels[0];
      Mixture other = randomMixture(random, cells);
      EdgeLaw[] after = mixture.edges.clone();
      for (int q = 0; q < 2 * cells.blocks; q++)
        after[cells.of(q % 2, kept, q / 2)] = other.edges[cells.of(q % 2, kept, q / 2)];
      Mixture merged = new Mixture(ScoreLaw.GAUSSIAN, cells, 1, after);
      for (int gone :
          Arrays.stream(partition.labels).distinct().filter(block -> block != kept).toArray())
        assertThat(partition.mergeGain(gone, kept, merged))
            .isCloseTo(
                new IclPartition(scores, icl, partition.labelsAfterMerging(gone, kept), merged)
                        .value()
                    - partition.value(),
                within(1e-9));
    }
  }
}
