package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.discrete.CountDistribution.BetaBinomial;
import dev.winnow.core.internal.math.MixtureWeights;
import dev.winnow.core.internal.math.Peak;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Estimates the ρ of a beta-binomial null among tests of which some hold signal.
 *
 * <p>The counts are fitted as a mixture: the null, and beta-binomial laws whose means lie at least
 * two of the null's standard deviations away, in free shares. Signal that is nearer than that
 * counts as dispersion, which is safe. The signal's laws depend on ρ, so the fit starts from the ρ
 * of all tests, and is repeated.
 */
final class DispersionEstimate {
  /** Above this a beta-binomial law can have two modes. */
  static final double GREATEST = 0.3;

  /** Below this the law is binomial, to the precision of its masses. */
  static final double LEAST = 1e-10;

  private static final int ROUNDS = 3;

  /** The signal's means, in the null's standard deviations on the scale of log odds. */
  private static final double[] SHIFTS = {2, 2.7, 3.6, 5, 7, 11, 20, 45, 120, 400};

  private static final double[] NARROW_SHIFTS = {2.3, 2.8, 3.4, 4.1, 5};

  /** A shift of the log odds that leaves next to no failure, or success. */
  private static final double FARTHEST = 5;

  /**
   * Too low a ρ costs more than too high a one, so the estimate is raised by a standard error,
   * where the log-likelihood has lost this much.
   */
  private static final double CAUTION = 0.5;

  private final BinomialCells cells;
  private final double probability;

  /** The trials of a well-covered test. */
  private final double trials;

  private DispersionEstimate(BinomialCells cells, double probability) {
    this.cells = cells;
    this.probability = probability;
    trials = cells.trialsAt(0.75);
  }

  /** The estimate, to three digits, so that a user can give it again. */
  static double of(BinomialCells cells, double probability) {
    DispersionEstimate estimate = new DispersionEstimate(cells, probability);
    double rho = estimate.beside(List.of());
    for (int round = 0; round < ROUNDS; round++) rho = estimate.beside(estimate.signals(rho));
    return new BigDecimal(rho, new MathContext(3)).doubleValue();
  }

  private double[] masses(double mean, double rho) {
    double[] masses = new double[cells.counts.length];
    for (int cell = 0; cell < masses.length; cell++)
      masses[cell] =
          Math.exp(
              BetaBinomial.of(cells.trials(cell), mean, Math.max(LEAST, rho))
                  .logMass(cells.successes(cell)));
    return masses;
  }

  /** Each cell's mass under each kind of signal. */
  private List<double[]> signals(double rho) {
    double sd = Math.sqrt((rho + (1 - rho) / trials) / (probability * (1 - probability)));
    List<double[]> signals = new ArrayList<>();
    for (double sds : SHIFTS) {
      // Far kinds are wide enough to cover the gaps between them.
      addBothSides(signals, sds * sd, rho, sds > 5 ? 0.25 : 0);
      if (sds * sd > FARTHEST) break;
    }
    // Signal that varies less than the null does would else be fitted too wide, and take over the
    // null's tail.
    if (rho * trials > 0.3) {
      for (double sds : NARROW_SHIFTS) addBothSides(signals, sds * sd, rho / 10, 0);
    }
    return signals;
  }

  /**
   * Adds signal whose log odds are shifted, with at least a dispersion and a spread relative to
   * that shift.
   */
  private void addBothSides(List<double[]> signals, double shift, double rho, double spread) {
    for (int sign : new int[] {-1, 1}) {
      double mean =
          1 / (1 + (1 / probability - 1) * Math.exp(-sign * Math.min(shift, 2 * FARTHEST)));
      double covering = Math.pow(spread * shift, 2) * mean * (1 - mean);
      signals.add(masses(mean, Math.min(GREATEST, Math.max(rho, covering))));
    }
  }

  /**
   * The null's ρ beside some kinds of signal. The search is on the log of a well-covered test's
   * variance.
   */
  private double beside(List<double[]> signals) {
    double[][] chances =
        Stream.concat(Stream.of(cells.counts), signals.stream()).toArray(double[][]::new);
    MixtureWeights mixture = new MixtureWeights(cells.counts, chances.length);
    DoubleUnaryOperator likelihood =
        widening -> {
          chances[0] = masses(probability, Math.expm1(widening) / trials);
          return mixture.maximize(chances);
        };
    double widest = Math.log1p(GREATEST * trials);
    Peak best =
        Peak.of(likelihood, IntStream.rangeClosed(0, 6).mapToDouble(i -> widest * i / 6).toArray());
    double low = best.at();
    double high = widest;
    for (int step = 0; step < 11; step++) {
      double middle = (low + high) / 2;
      if (likelihood.applyAsDouble(middle) > best.value() - CAUTION) low = middle;
      else high = middle;
    }
    return Math.min(GREATEST, Math.expm1(low) / trials);
  }
}
