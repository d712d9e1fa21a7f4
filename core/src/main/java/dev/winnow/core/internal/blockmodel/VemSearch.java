package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.blockmodel.Workers.Job;
import dev.winnow.core.internal.options.SizeRange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
  private static final double NO_RIVAL = Double.NEGATIVE_INFINITY;

  private final BlockSearch search;
  private final Workers workers;
  private final Vem vem;
  private final boolean few;

  /** At index Q − 1, the best fit with Q blocks. */
  private final List<VariationalFit> best = new ArrayList<>();

  VemSearch(BlockSearch search) {
    this.search = search;
    workers = search.scores().workers();
    vem = new Vem(search.scores().fitter());
    few = workers.scores().nodes() <= FEW_NODES;
    best.add(search.scores().single());
  }

  BlockSearch.Found run() {
    SizeRange range = search.range();
    int nodes = workers.scores().nodes();
    while (best.size() < range.most()
        && (search.isPatient() || best.size() < leader().blocks() + PATIENCE)) grow();
    if (range.most() > 1 && leader().blocks() == range.most() && range.most() < nodes) grow();
    for (int blocks = best.size() - 1; blocks >= Math.max(2, range.least()); blocks--) {
      VariationalFit above = best.get(blocks);
      String stage = "Merging to " + blocks + " blocks";
      VariationalFit merged =
          workers.stage(stage, () -> race(List.<double[][]>of(bestMerge(above)), above));
      if (merged.criterion > best.get(blocks - 1).criterion) best.set(blocks - 1, merged);
    }
    VariationalFit rough = leader();
    VariationalFit chosen =
        workers.stage("Converging", () -> vem.converge(workers.scores(), rough, NO_RIVAL));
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
    String stage = "Trying " + (below.blocks() + 1) + " blocks";
    best.add(workers.stage(stage, () -> race(startsAbove(below), below)));
  }

  /** Memberships with one more block than a fit has: by k-means, then by splitting its blocks. */
  private List<double[][]> startsAbove(VariationalFit below) {
    int blocks = below.blocks() + 1;
    List<int[]> starts = new ArrayList<>();
    for (int start = 0; start < search.restarts(); start++)
      starts.add(search.embedding().start(blocks, start, search.options().seed));
    starts.addAll(search.embedding().splits(below.labels(), below.blocks()));
    return starts.stream().map(labels -> VariationalFit.certain(labels, blocks)).toList();
  }

  /** The best fit from some memberships, which start with the null's sd of an earlier fit. */
  private VariationalFit race(List<double[][]> starts, VariationalFit earlier) {
    Vem runner = vem;
    double sd = earlier.mixture.nullSd;
    int trial = few ? 4 : 0;
    int iterations = few ? 60 : 20;
    int blocks = starts.get(0)[0].length;
    VariationalFit leader = leader();
    boolean eligible = leader.blocks() >= search.range().least() && search.range().holds(blocks);
    double rival = eligible && leader.blocks() != blocks ? leader.criterion : NO_RIVAL;
    Job<double[][], VariationalFit> shortRun =
        (scores, tau) ->
            runner.iterate(scores, runner.start(scores, tau, sd), trial, ROUGH, NO_RIVAL);
    Job<VariationalFit, VariationalFit> longRun =
        (scores, fit) -> runner.settle(runner.iterate(scores, fit, iterations, ROUGH, rival));
    Comparator<VariationalFit> bestFirst = Comparator.comparingDouble(fit -> -fit.criterion);
    List<VariationalFit> finalists =
        workers.each(starts, shortRun).stream().sorted(bestFirst).limit(few ? 2 : 1).toList();
    return Collections.min(workers.each(finalists, longRun), bestFirst);
  }

  /** The memberships after the merge that loses least, judged on the histograms alone. */
  private double[][] bestMerge(VariationalFit fit) {
    double most = -ScoreLaw.INFINITY;
    int[] pair = {0, 1};
    for (int gone = 1; gone < fit.blocks(); gone++) {
      for (int kept = 0; kept < gone; kept++) {
        double value =
            vem.fitter().merge(fit.mixture, fit.histograms, gone, kept).criterion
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
