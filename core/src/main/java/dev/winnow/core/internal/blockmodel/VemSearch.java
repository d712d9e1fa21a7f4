package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.options.SizeRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the number of blocks by the lower bound less the penalty of BIC. Going up, each size
 * starts from k-means and from splits of the size below; going down, from the best merge of the
 * size above. All starts get a short run, and the best go on.
 */
final class VemSearch {
  /** Up to this many nodes, passes are cheap and structure is faint, so more starts go further. */
  private static final int FEW_NODES = 2000;

  private static final int PATIENCE = 2;
  private static final double ROUGH = 0.02;

  private final BlockSearch search;
  private final Vem vem;
  private final boolean few;

  /** At index Q − 1, the best fit with Q blocks. */
  private final List<VariationalFit> best = new ArrayList<>();

  VemSearch(BlockSearch search) {
    this.search = search;
    vem = new Vem(search.fitter());
    few = search.single().tau.length <= FEW_NODES;
    best.add(search.single());
  }

  BlockSearch.Found run() {
    SizeRange range = search.range();
    while (best.size() < range.most()
        && (search.patient() || best.size() < leader().blocks() + PATIENCE)) grow();
    if (range.most() > 1
        && leader().blocks() == range.most()
        && range.most() < search.single().tau.length) grow();
    for (int blocks = best.size() - 1; blocks >= Math.max(2, range.least()); blocks--) {
      VariationalFit above = best.get(blocks);
      VariationalFit merged =
          search
              .workers()
              .stage(
                  "Merging to " + blocks + " blocks",
                  () -> race(List.<double[][]>of(bestMerge(above)), above.mixture.nullSd));
      if (merged.criterion > best.get(blocks - 1).criterion) best.set(blocks - 1, merged);
    }
    VariationalFit rough = leader();
    VariationalFit chosen =
        search
            .workers()
            .stage(
                "Converging",
                () -> vem.converge(search.workers().scores(), rough, -ScoreLaw.INFINITY));
    best.set(chosen.blocks() - 1, chosen);
    Map<Integer, Double> criteria = new TreeMap<>();
    for (VariationalFit fit : best) {
      if (range.holds(fit.blocks())) criteria.put(fit.blocks(), fit.criterion);
    }
    return new BlockSearch.Found(chosen, criteria, Map.of());
  }

  /** The best fit in the range, or the largest so far if that is not reached. */
  private VariationalFit leader() {
    return best.stream()
        .filter(fit -> search.range().holds(fit.blocks()))
        .max(Comparator.comparingDouble(fit -> fit.criterion))
        .orElse(best.get(best.size() - 1));
  }

  private void grow() {
    VariationalFit below = best.get(best.size() - 1);
    int blocks = below.blocks() + 1;
    best.add(
        search
            .workers()
            .stage(
                "Trying " + blocks + " blocks",
                () -> {
                  int[] labels = below.labels();
                  return race(
                      Stream.concat(
                              IntStream.range(0, search.restarts())
                                  .mapToObj(
                                      start ->
                                          search.embedding().start(blocks, start, search.seed())),
                              IntStream.range(0, below.blocks())
                                  .boxed()
                                  .flatMap(
                                      block ->
                                          search
                                              .embedding()
                                              .splits(labels, block, blocks - 1)
                                              .stream()))
                          .map(start -> VariationalFit.certain(start, blocks))
                          .toList(),
                      below.mixture.nullSd);
                }));
  }

  private VariationalFit race(List<double[][]> starts, double nullSd) {
    Vem runner = vem;
    int trial = few ? 4 : 0;
    int iterations = few ? 60 : 20;
    double rival =
        leader().blocks() >= search.range().least()
                && search.range().holds(starts.get(0)[0].length)
                && leader().blocks() != starts.get(0)[0].length
            ? leader().criterion
            : -ScoreLaw.INFINITY;
    List<VariationalFit> tried =
        search
            .workers()
            .each(
                starts.stream(),
                tau ->
                    scores ->
                        runner.iterate(
                            scores,
                            runner.start(scores, tau, nullSd),
                            trial,
                            ROUGH,
                            -ScoreLaw.INFINITY));
    Comparator<VariationalFit> bestFirst = Comparator.comparingDouble(fit -> -fit.criterion);
    return search
        .workers()
        .each(
            tried.stream().sorted(bestFirst).limit(few ? 2 : 1),
            fit -> scores -> runner.settle(runner.iterate(scores, fit, iterations, ROUGH, rival)))
        .stream()
        .min(bestFirst)
        .orElseThrow();
  }

  /** The memberships after the merge that loses least, judged on the histograms alone. */
  private double[][] bestMerge(VariationalFit fit) {
    double most = -ScoreLaw.INFINITY;
    int[] pair = {0, 1};
    for (int gone = 1; gone < fit.blocks(); gone++) {
      for (int kept = 0; kept < gone; kept++) {
        double value =
            search.fitter().merge(fit.mixture, fit.histograms, gone, kept).criterion
                + fit.tau.length * entropyLost(fit.proportions, gone, kept);
        for (double[] node : fit.tau) value -= entropyLost(node, gone, kept);
        if (value > most) {
          most = value;
          pair = new int[] {kept, gone};
        }
      }
    }
    double[][] tau = new double[fit.tau.length][fit.blocks() - 1];
    for (int i = 0; i < tau.length; i++) {
      for (int q = 0; q < fit.blocks(); q++)
        tau[i][q == pair[1] ? pair[0] : q > pair[1] ? q - 1 : q] += fit.tau[i][q];
    }
    return tau;
  }

  private static double entropyLost(double[] shares, int one, int other) {
    return VariationalFit.entropy(shares[one], shares[other])
        - VariationalFit.entropy(shares[one] + shares[other]);
  }
}
