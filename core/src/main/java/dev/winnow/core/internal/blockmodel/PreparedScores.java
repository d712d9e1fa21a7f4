package dev.winnow.core.internal.blockmodel;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.network.ScoreModel;
import dev.winnow.core.network.ValueScale;
import java.util.List;
import java.util.function.Function;

/**
 * Scores that are ready for a search: their sizes, what all their fits share, and the fit with one
 * block.
 *
 * @param unit the null's sd as it is stated, or a low guess
 * @param bulkSd the sd of a null that has the scores' median size
 */
record PreparedScores(
    Workers workers,
    Magnitudes sizes,
    MixtureFitter fitter,
    VariationalFit single,
    double unit,
    double bulkSd) {
  /**
   * Scores from p-values count as at most this in a fit, where stronger ones would only widen the
   * gap to weak edges.
   */
  private static final double STRONG = 5;

  static PreparedScores of(Workers workers, BlockModelOptions<?> options) {
    double nullSd = requireNonNull(options.nullSd).stated();
    boolean fromP = options.scale() == ValueScale.P;
    return of(workers, requireNonNull(options.model), nullSd, options.isDirected(), fromP);
  }

  /** {@code nullSd} is NaN if it is to be estimated. */
  private static PreparedScores of(
      Workers workers, ScoreModel model, double nullSd, boolean directed, boolean fromP) {
    PairScores scores = workers.scores();
    Magnitudes sizes = Magnitudes.of(scores);
    boolean estimated = Double.isNaN(nullSd);
    boolean gamma = model == ScoreModel.GAMMA;
    Checks.require(
        sizes.pairs >= 3, "Fewer than 3 pairs have a value. Check the column of values.");
    Checks.require(
        !estimated || sizes.zeros < 0.25 * sizes.pairs,
        "The null's spread cannot be estimated, since many scores are exactly 0. Give the scores of"
            + " all pairs, and leave unobserved ones empty.");
    // Edges disturb the lower quartile less than the median.
    double quartile = sizes.ofRank(sizes.zeros + (sizes.pairs - sizes.zeros) / 4.0);
    double unit = estimated ? quartile / (gamma ? 0.288 : 0.3186) / 1.5 : nullSd;
    double median = sizes.ofRank((sizes.pairs + sizes.zeros) / 2.0);
    double bulkSd = Math.max(unit / 100, median / (gamma ? 0.693 : 0.6745));
    double limit = fromP ? STRONG * Math.max(1, unit) : limit(sizes, unit, gamma);
    double least = Math.max(-limit, Math.min(0, sizes.least));
    double most = Math.min(limit, Math.max(0, sizes.most));
    ScoreLaw law = gamma ? ScoreLaw.GAMMA : ScoreLaw.GAUSSIAN;
    ScoreGrid grid = new ScoreGrid(law, unit, sizes.pairs, least, most);
    ScoreModel used = fromP && model == ScoreModel.AUTO ? ScoreModel.EQUAL_VARIANCE : model;
    MixtureFitter fitter =
        new MixtureFitter(used, grid, directed, gamma || fromP, estimated, sizes.pairs, unit / 10);
    List<Double> nullSds = estimated ? List.of(bulkSd, unit) : List.of(unit);
    VariationalFit single =
        workers.stage("Fitting one block", () -> oneBlock(scores, new Vem(fitter), nullSds));
    return new PreparedScores(workers, sizes, fitter, single, unit, bulkSd);
  }

  /**
   * A few wild scores count as less in the fit, or a cell's one alternative would be spent on them.
   */
  private static double limit(Magnitudes sizes, double unit, boolean gamma) {
    double beyond = 1 - sizes.shareBelow((gamma ? 6 : 3) * unit);
    double wild = Math.max(1, Math.min(9, 0.05 * sizes.pairs * beyond));
    double limit =
        Math.max((gamma ? 60 : 12) * unit, 2 * sizes.ofRank(sizes.pairs - 1 - Math.floor(wild)));
    Checks.require(
        limit < 1e6 * unit,
        "The scores reach %s, which is out of all proportion to --null-sd. Give that, or pass"
            + " --null-sd estimate.",
        Wording.rounded(limit / 2));
    return limit;
  }

  /** The best fit with one block, of those that start from each sd of the null. */
  private static VariationalFit oneBlock(PairScores scores, Vem vem, List<Double> nullSds) {
    double[][] together = VariationalFit.certain(new int[scores.nodes()], 1);
    return VariationalFit.best(nullSds.stream().map(sd -> vem.at(scores, together, sd)).toList());
  }

  /** Does work on the scores of the pairs' two-sided p-values, which have no sign. */
  <R> R withUnsigned(Function<PreparedScores, R> work) {
    double sd = single.mixture.nullSd;
    return workers.withChanged(
        x -> ScoreScale.scoreOf(2 * Normal.above(Math.abs(x) / sd)),
        changed -> work.apply(of(changed, ScoreModel.AUTO, 1, fitter.directed, true)));
  }
}
