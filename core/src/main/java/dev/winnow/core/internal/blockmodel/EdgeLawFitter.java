package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.network.ScoreModel;

/**
 * Fits the edges of one cell to its histogram by EM, sped up by SQUAREM (Varadhan and Roland 2008).
 *
 * <p>The likelihood is multiplied by (1 − w)², as if two more pairs were known to have no edge.
 * Where scores cannot tell many weak edges from a few strong ones, that favours the few.
 */
final class EdgeLawFitter {
  private static final double PRIOR_NON_EDGES = 2;
  private static final double LEAST_WEIGHT = 1e-12;

  /**
   * A cell with its log-likelihood over the null's, its sums of ρ, ρx and ρT(x), and where EM goes
   * next.
   */
  record Point(
      EdgeLaw cell, double value, double edges, double first, double second, EdgeLaw next) {}

  private final MixtureFitter shared;
  private final double[] counts;
  private final double total;
  private final double nullSd;

  EdgeLawFitter(MixtureFitter shared, double[] counts, double nullSd) {
    this.shared = shared;
    this.counts = counts;
    this.nullSd = nullSd;
    total = Vectors.sum(counts);
  }

  /** The best of a few starts, each after so many cycles. */
  Point search(int cycles) {
    boolean gamma = shared.law == ScoreLaw.GAMMA;
    boolean free = shared.model == ScoreModel.FREE_VARIANCE || gamma;
    double sd = gamma ? 2 * nullSd : nullSd;
    Point best = climb(new EdgeLaw(0.1, (gamma ? 4 : 2) * nullSd, sd, free), cycles);
    if (shared.positive) return best;
    best = better(best, climb(new EdgeLaw(0.1, -2 * nullSd, nullSd, free), cycles));
    if (shared.model == ScoreModel.EQUAL_VARIANCE) return best;
    if (!free)
      best =
          better(best, climb(new EdgeLaw(best.cell.weight, best.cell.mean, nullSd, true), cycles));
    return better(best, climb(new EdgeLaw(0.1, 0, 2.5 * nullSd, true), cycles));
  }

  Point better(Point one, Point other) {
    return other.value - shared.cost(other.cell) > one.value - shared.cost(one.cell) ? other : one;
  }

  /** Runs cycles of EM from a start, and never lowers the log-likelihood. */
  Point climb(EdgeLaw start, int cycles) {
    Point here = evaluate(allowed(start.weight, start.mean, start.sd, start.free));
    for (int cycle = 0; cycle < cycles; cycle++) {
      Point once = evaluate(here.next);
      Point far = evaluate(extrapolate(here.cell, once.cell, once.next));
      Point best = evaluate(far.value >= once.value ? far.next : once.next);
      double gain = best.value - here.value;
      if (gain > 0) here = best;
      if (!(gain > 1e-7)) break;
    }
    return here;
  }

  private EdgeLaw extrapolate(EdgeLaw start, EdgeLaw once, EdgeLaw twice) {
    double[] point = coordinates(start);
    double[] step = Vectors.add(coordinates(once), -1, point);
    double[] bend = Vectors.add(Vectors.add(coordinates(twice), -1, point), -2, step);
    double ratio = Math.sqrt(Vectors.dot(step, step) / (Vectors.dot(bend, bend) + 1e-300));
    double length = Math.max(1, Math.min(200, ratio));
    Vectors.add(Vectors.add(point, 2 * length, step), length * length, bend);
    double sd = twice.sd * Math.exp(Math.max(-1, Math.min(1, point[2] - Math.log(twice.sd))));
    return allowed(1 / (1 + Math.exp(-point[0])), point[1] * nullSd, sd, start.free);
  }

  private double[] coordinates(EdgeLaw cell) {
    return new double[] {
      Math.log(cell.weight / (1 - cell.weight)), cell.mean / nullSd, Math.log(cell.sd)
    };
  }

  private EdgeLaw allowed(double weight, double mean, double sd, boolean free) {
    return cell(weight, shared.law.allowed(mean, sd, nullSd, free, shared.positive), free);
  }

  private static EdgeLaw cell(double weight, double[] law, boolean free) {
    return new EdgeLaw(
        Math.max(LEAST_WEIGHT, Math.min(1 - LEAST_WEIGHT, weight)), law[0], law[1], free);
  }

  private Point evaluate(EdgeLaw cell) {
    double[] odds = cell.logOdds(shared.law, nullSd);
    double[] knots = shared.grid.knots;
    double value = (total + PRIOR_NON_EDGES) * Math.log1p(-cell.weight);
    double edges = 0;
    double first = 0;
    double second = 0;
    for (int b = 0; b < counts.length; b++) {
      if (counts[b] == 0) continue;
      double t = odds[0] + odds[1] * knots[b] + odds[2] * shared.statistics[b];
      double small = Math.exp(-Math.abs(t));
      double share = counts[b] * (t > 0 ? 1 : small) / (1 + small);
      value += counts[b] * ((t > 0 ? t : 0) + (small < 1e-8 ? small : Math.log(1 + small)));
      edges += share;
      first += share * knots[b];
      second += share * shared.statistics[b];
    }
    double[] law =
        edges > 1e-100
            ? shared.law.estimate(first / edges, second / edges, nullSd, cell.free, shared.positive)
            : new double[] {cell.mean, cell.sd};
    return new Point(
        cell, value, edges, first, second, cell(edges / (total + PRIOR_NON_EDGES), law, cell.free));
  }
}
