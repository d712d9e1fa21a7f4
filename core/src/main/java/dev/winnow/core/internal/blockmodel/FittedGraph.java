package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.blockmodel.BlockSearch.Found;
import dev.winnow.core.internal.math.BlockNumbering;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The outcome of a fit, with blocks numbered from the largest. */
public final class FittedGraph {
  public final Mixture mixture;
  public final int[] blockOf;
  public final double[] probabilities;
  public final double[] proportions;

  /** The observed pairs of each cell. */
  public final double[] pairs;

  /** At some scores, the observed density and the fitted parts without and with an edge. */
  public record Densities(
      double[] scores, double[] observed, double[] withoutEdge, double[] withEdge) {}

  public final Densities densities;

  public final EdgeTest test;
  public final Map<Integer, Double> criteria;
  public final Map<Integer, Double> icls;
  public final double bound;
  public final double[] trace;
  public final boolean converged;
  public final Remarks remarks = new Remarks();

  /** A pair is always an edge if its Bonferroni-adjusted p-value is below α divided by this. */
  private static final double SAFETY_NET = 100;

  /** Tests the pairs by these laws. If they have no edges, Bonferroni's test gets all of α. */
  static FittedGraph of(PreparedScores given, Found found, Mixture laws, double alpha) {
    int[] labels = found.fit().labels();
    int[] order = BlockNumbering.bySize(labels, found.fit().blocks());
    double[][] certain =
        VariationalFit.certain(BlockNumbering.renumber(labels, order), order.length);
    MixtureFitter fitter = given.fitter();
    ScorePass pass =
        ScorePass.over(given.workers().scores(), fitter.grid, laws.cells, certain, null);
    return new FittedGraph(fitter, found, laws, order, pass, alpha);
  }

  private FittedGraph(
      MixtureFitter fitter, Found found, Mixture laws, int[] order, ScorePass pass, double alpha) {
    VariationalFit fit = found.fit();
    int[] labels = fit.labels();
    mixture = laws.withoutInnerLaws().select(order);
    blockOf = BlockNumbering.renumber(labels, order);
    proportions = KeySort.gather(fit.proportions, order);
    pairs = Stream.of(pass.histograms).mapToDouble(Vectors::sum).map(Math::rint).toArray();
    probabilities =
        IntStream.range(0, labels.length).mapToDouble(i -> fit.tau[i][labels[i]]).toArray();
    densities = densities(fitter.grid.knots, fitter.pool(pass.histograms));
    double multiplier = fitter.pairs * (laws.edges[0].weight > 0 ? SAFETY_NET : 1);
    test = new EdgeTest(mixture, pairs, blockOf, fitter.positive, multiplier, alpha);
    criteria = found.criteria();
    icls = found.icls();
    bound = fit.bound;
    trace = fit.trace;
    converged = fit.converged;
  }

  private Densities densities(double[] knots, double[] observed) {
    int size = Math.max(0, knots.length - 2);
    Densities all =
        new Densities(new double[size], new double[size], new double[size], new double[size]);
    for (int b = 0; b < size; b++) {
      double from = (knots[b] + knots[b + 1]) / 2;
      double to = (knots[b + 1] + knots[b + 2]) / 2;
      double scale = 1 / (to - from) / observedPairs();
      all.scores[b] = knots[b + 1];
      all.observed[b] = scale * observed[b + 1];
      for (int c = 0; c < pairs.length; c++) {
        EdgeLaw cell = mixture.edges[c];
        all.withoutEdge[b] += scale * pairs[c] * (1 - cell.weight) * mixture.nullMass(from, to);
        all.withEdge[b] +=
            scale * pairs[c] * cell.weight * mixture.law.mass(from, to, cell.mean, cell.sd);
      }
    }
    return all;
  }

  public long observedPairs() {
    return Math.round(Vectors.sum(pairs));
  }

  /** The expected share of the pairs that are edges. */
  double edgeShare() {
    IntStream cells = IntStream.range(0, pairs.length);
    return cells.mapToDouble(c -> pairs[c] * mixture.edges[c].weight).sum() / Vectors.sum(pairs);
  }

  public double nullShare() {
    return 1 - edgeShare();
  }
}
