package dev.winnow.core.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.core.ggm.Ggm;
import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Normal;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
  private static final Network BASE = Network.withDefaults().alpha(0.1);

  private static boolean isEdge(int i, int j) {
    return RandomStreams.uniform(i, j) < (i % 2 == j % 2 ? 0.6 : 0.1);
  }

  /** Two blocks, by parity, with the upper triangle filled. */
  private static double[][] planted(
      int nodes, java.util.function.ToDoubleBiFunction<Random, Boolean> score) {
    Random random = new Random(nodes);
    return IntStream.range(0, nodes)
        .mapToObj(
            i ->
                IntStream.range(0, nodes)
                    .mapToDouble(
                        j -> j > i ? score.applyAsDouble(random, isEdge(i, j)) : Double.NaN)
                    .toArray())
        .toArray(double[][]::new);
  }

  private static double normal(Random random, boolean edge) {
    return random.nextGaussian() + (edge ? 2.5 : 0);
  }

  private static double roundedAtTheEnds(double p) {
    return p < 1e-5 || p > 0.99 ? Math.rint(p) : p;
  }

  private static void assertRecovers(NetworkFit fit, int nodes) {
    assertThat(fit.blocks()).isEqualTo(2);
    assertThat(
            IntStream.range(0, nodes)
                .filter(i -> (fit.blockOf(i) == fit.blockOf(0)) != (i % 2 == 0)))
        .isEmpty();
    assertErrorRates(fit, nodes);
  }

  private static void assertErrorRates(NetworkFit fit, int nodes) {
    long[] counts = new long[4];
    for (int i = 0; i < nodes; i++) {
      for (int j = i + 1; j < nodes; j++)
        counts[(isEdge(i, j) ? 2 : 0) + (fit.isEdge(i, j) ? 1 : 0)]++;
    }
    assertThat((double) counts[1] / fit.discoveries()).isBetween(0.06, 0.14);
    assertThat(counts[3]).isGreaterThan(2 * counts[2]);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {"dense", "sparse", "signed", "star", "attachment", "noise", "four_blocks"})
  void findsWhatTheBetterPackageDoes(String name) {
    Reference peers = Reference.read("network/peer.csv").where("case", name);
    double better =
        peers.text("peer").stream()
            .filter(peer -> peer.startsWith("noisy"))
            .map(peer -> peers.where("peer", peer))
            .mapToDouble(row -> row.number("discoveries") - row.number("false_discoveries"))
            .max()
            .orElseThrow();
    for (NetworkAlgorithm algorithm : NetworkAlgorithm.values()) {
      NetworkFit fit = BASE.algorithm(algorithm).fit(NetworkCases.scores(name));
      long found = NetworkCases.trueDiscoveries("network/" + name + "_edges.csv", fit::isEdge);
      assertThat((double) found)
          .as("%s", algorithm)
          .isGreaterThanOrEqualTo(0.95 * better)
          .isGreaterThanOrEqualTo(0.87 * fit.discoveries());
      assertThat(fit.warnings()).isEmpty();
      if (!name.equals("four_blocks")) continue;
      int[] truth = NetworkCases.blocks(name);
      assertThat(fit.blocks()).isEqualTo(4);
      assertThat(
              IntStream.range(0, truth.length)
                  .boxed()
                  .collect(
                      Collectors.groupingBy(
                          i -> 4 * truth[i] + fit.blockOf(i), Collectors.counting()))
                  .values()
                  .stream()
                  .sorted(Comparator.reverseOrder())
                  .limit(4)
                  .mapToLong(n -> n)
                  .sum())
          .isGreaterThanOrEqualTo(196);
    }
  }

  @Test
  void otherScalesAndModelsRecoverThePlantedGraph() {
    assertRecovers(
        BASE.valueScale(ValueScale.P)
            .fit(
                planted(
                    80, (random, edge) -> roundedAtTheEnds(Normal.above(normal(random, edge))))),
        80);
    assertRecovers(
        BASE.valueScale(ValueScale.CORRELATION)
            .test(PairTest.NSBM)
            .samples(28)
            .fit(planted(80, (random, edge) -> Math.tanh(normal(random, edge) / 5))),
        80);
    assertRecovers(
        BASE.fit(planted(80, (random, edge) -> random.nextGaussian() * (edge ? 9 : 1))), 80);
    NetworkFit scaled =
        BASE.estimateNullSd().fit(planted(80, (random, edge) -> 0.01 * normal(random, edge)));
    assertRecovers(scaled, 80);
    assertThat(scaled.nullSd()).isCloseTo(0.01, within(5e-4));
    NetworkFit gamma =
        BASE.model(ScoreModel.GAMMA)
            .estimateNullSd()
            .fit(
                planted(
                    80,
                    (random, edge) ->
                        3
                            * Stream.generate(random::nextExponential)
                                .limit(edge ? 5 : 1)
                                .mapToDouble(x -> x)
                                .sum()));
    assertRecovers(gamma, 80);
    assertThat(gamma.edgeMean(0, 0)).isCloseTo(15, within(1.0));
    assertThat(gamma.warnings()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(NetworkAlgorithm.class)
  void aDirectedGraphKeepsItsDirections(NetworkAlgorithm algorithm) {
    Random random = new Random(1);
    double[][] scores =
        IntStream.range(0, 50)
            .mapToObj(
                i ->
                    IntStream.range(0, 50)
                        .mapToDouble(j -> normal(random, i < 30 && j >= 30 && random.nextBoolean()))
                        .toArray())
            .toArray(double[][]::new);
    NetworkFit fit = BASE.algorithm(algorithm).directed(true).fit(scores);
    assertThat(fit.edgeProbability(0, 1)).isCloseTo(0.5, within(0.07));
    assertThat(fit.edgeProbability(1, 0)).isLessThan(0.07);
    assertThatThrownBy(() -> BASE.fit(scores)).hasMessageContainingAll("pair 0, 1", "--directed");
  }

  @Test
  void strongScoresAreNeverLostAndDoNotSpoilTheFit() {
    double[][] scores = planted(80, NetworkTest::normal);
    scores[0][1] = 45;
    scores[2][5] = -14;
    scores[3][4] = 1e9;
    for (ScoreModel model : List.of(ScoreModel.AUTO, ScoreModel.EQUAL_VARIANCE)) {
      NetworkFit fit = BASE.model(model).fit(scores);
      assertThat(List.of(fit.qValue(0, 1), fit.qValue(5, 2), fit.qValue(3, 4)))
          .allMatch(q -> q < 1e-10);
      assertErrorRates(fit, 80);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2.5, 12, 300})
  void anEdgeIsAPairWhoseQValueIsWithinTheLevel(double mean) {
    NetworkFit fit =
        BASE.fit(
            planted(
                40,
                (random, edge) ->
                    edge ? mean + 0.3 * random.nextGaussian() : random.nextGaussian()));
    for (int i = 0; i < 40; i++) {
      for (int j = 0; j < i; j++) assertThat(fit.isEdge(i, j)).isEqualTo(fit.qValue(i, j) <= 0.1);
    }
  }

  @Test
  void aWrongNullOrAThresholdedInputIsNamed() {
    assertThat(BASE.fit(planted(60, (random, edge) -> 1.5 * random.nextGaussian())).warnings())
        .anyMatch(warning -> warning.contains("about 1.5"));
    assertThat(BASE.fit(planted(60, (random, edge) -> 1 + random.nextGaussian())).warnings())
        .anyMatch(warning -> warning.contains("does not fit the null"));
    assertThat(
            BASE.fit(planted(60, (random, edge) -> edge ? 2 + random.nextDouble() : Double.NaN))
                .warnings())
        .anyMatch(warning -> warning.contains("thresholded"));
    assertThat(BASE.fit(planted(60, (random, edge) -> 0.03 + random.nextGaussian())).discoveries())
        .isZero();
  }

  @Test
  void correlationsOfFewSamplesMakeNoBlocksOutOfNoise() {
    Random random = new Random(4);
    double[][] samples =
        Stream.generate(() -> DoubleStream.generate(random::nextGaussian).limit(200).toArray())
            .limit(30)
            .toArray(double[][]::new);
    double[][] scores = Ggm.withDefaults().statistic(GgmStatistic.CORRELATION).scores(samples);
    NetworkFit fit = BASE.unsignedBlocks(true).fit(scores);
    assertThat(fit.blocks()).isEqualTo(1);
    assertThat(fit.edgeProbability(0, 0)).isLessThan(0.001);
    assertThat(BASE.blocks(4, 4).fit(scores).warnings())
        .anyMatch(warning -> warning.contains("--unsigned-blocks"));
  }

  @Test
  void tinyAndDegenerateGraphsGiveNumbers() {
    Random random = new Random(3);
    for (int draw = 0; draw < 120; draw++) {
      int nodes = 3 + random.nextInt(6);
      double size = Math.pow(10, random.nextInt(4) - 1);
      boolean tied = random.nextInt(4) == 0;
      NetworkFit fit =
          (draw % 3 == 0 ? BASE.estimateNullSd() : BASE)
              .algorithm(draw % 2 == 0 ? NetworkAlgorithm.VEM : NetworkAlgorithm.GREEDY)
              .blocks(1 + draw % 5 / 2, 4)
              .fit(planted(nodes, (unused, edge) -> tied ? size : size * normal(random, edge)));
      assertThat(List.of(fit.qValue(0, 1), fit.lValue(1, 2), fit.probability(0)))
          .allMatch(x -> x >= 0 && x <= 1);
      assertThat(fit.criteria().values()).isNotEmpty().allMatch(Double::isFinite);
    }
  }
}
