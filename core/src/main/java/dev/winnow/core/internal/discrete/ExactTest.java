package dev.winnow.core.internal.discrete;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.NumberOrEstimate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * A kind of test, which turns margins into a null distribution.
 *
 * @param dispersion the ρ of a beta-binomial null; otherwise 0
 */
public record ExactTest(
    DiscreteTest test,
    Alternative alternative,
    double probability,
    double dispersion,
    Supports custom)
    implements Serializable {
  /** A beta-binomial support has a point for nearly every count, and is held whole. */
  private static final int MAX_DISPERSED_TRIALS = 5_000_000;

  /** Gives a custom support by its number, as {@link #support} returns it. */
  @FunctionalInterface
  public interface Supports extends Serializable {
    Supports NONE = number -> new double[] {1};

    double[] get(int number);
  }

  /** The test that the options name. */
  public ExactTest(DiscreteOptions options, Supports custom) {
    this(
        requireNonNull(options.test),
        options.alternative,
        requireNonNullElse(options.resolved().probability, Double.NaN),
        0,
        custom);
  }

  /**
   * The binomial test with the null that the options ask for. {@code counts} is read only for an
   * estimate.
   */
  public ExactTest withDispersion(DiscreteOptions options, Supplier<BinomialCells> counts) {
    NumberOrEstimate wanted = options.dispersion;
    if (wanted == null) return this;
    double rho =
        wanted.estimated() ? DispersionEstimate.of(counts.get(), probability) : wanted.stated();
    return new ExactTest(test, alternative, probability, rho, custom);
  }

  CountDistribution law(double first, double second, double third) {
    return switch (test) {
      case FISHER, FISHER_VS_REST -> new CountDistribution.Hypergeometric(first, second, third);
      case BINOMIAL -> binomial(first);
      case POISSON -> new CountDistribution.Poisson(first);
      case CUSTOM -> throw new IllegalStateException("A custom support has no law.");
    };
  }

  private CountDistribution binomial(double trials) {
    if (dispersion < DispersionEstimate.LEAST)
      return new CountDistribution.Binomial(trials, probability);
    if (trials > MAX_DISPERSED_TRIALS)
      throw Checks.invalid(
          "A test has %,d trials, and --dispersion takes up to %,d. Leave such rows out with"
              + " --where.",
          (long) trials, MAX_DISPERSED_TRIALS);
    return CountDistribution.BetaBinomial.of(trials, probability, dispersion);
  }

  /** A user's support, ascending and distinct, with the point 1 that every p-value can reach. */
  public static double[] support(double[] points) {
    for (double point : points) {
      if (!(point >= 0 && point <= 1 + Sweep.TOLERANCE))
        throw Checks.invalid(
            "the support holds %s, outside 0..1. List the p-values that the test can give.", point);
    }
    Checks.require(
        points.length > 0, "the support is empty. List the p-values that the test can give.");
    return DoubleStream.concat(Arrays.stream(points), DoubleStream.of(1))
        .map(point -> Math.min(1, point + 0.0))
        .sorted()
        .distinct()
        .toArray();
  }
}
