package dev.winnow.core.internal.fixation;

import dev.winnow.core.fixation.SeriesTerm;
import dev.winnow.core.fixation.SimulatedFixation;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.fixation.Polynomial.Variable;
import dev.winnow.core.internal.text.Wording;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The series at some parameters, whether it can be trusted there, and the simulation beside it. */
public final class FixationProcedure {
  /** The share of the value that the omitted terms may have. */
  private static final double TOLERANCE = 0.01;

  /**
   * Single terms vanish at some parameters, so the error is judged by two more, and by all up to
   * this order.
   */
  private static final int LEAST_DERIVED = 6;

  /** From this product of R and σ on, the loci are as good as unlinked. */
  private static final double UNLINKED = 10;

  private final FixationOptions options;
  private final List<Polynomial> polynomials;
  private final double[] coefficients;

  /** Takes resolved options. */
  public FixationProcedure(FixationOptions options) {
    this(
        options,
        new Diffusion(options).series(Math.max(LEAST_DERIVED, options.order + 2)),
        options.recombination.coefficient());
  }

  private FixationProcedure(
      FixationOptions options, List<Polynomial> polynomials, double recombination) {
    this.options = options;
    this.polynomials = polynomials;
    Map<Variable, Double> values =
        Map.of(
            Variable.STRENGTH,
            options.preferenceStrength,
            Variable.RECOMBINATION,
            recombination,
            Variable.OTHER,
            options.frequency);
    coefficients = polynomials.stream().mapToDouble(polynomial -> polynomial.at(values)).toArray();
  }

  public List<SeriesTerm> terms() {
    return IntStream.rangeClosed(0, options.order)
        .mapToObj(k -> new SeriesTerm(k, coefficients[k], polynomials.get(k).toString()))
        .toList();
  }

  /** The highest order that {@link #sum} knows. */
  public int derived() {
    return coefficients.length - 1;
  }

  /** The series up to an order, at some σ. */
  public double sum(int order, double sigma) {
    double sum = 0;
    for (int k = order; k >= 0; k--) sum = sum * sigma + coefficients[k];
    return sum;
  }

  public double scaledProbability() {
    return sum(options.order, options.sigma);
  }

  /** The sizes of the next terms at some σ, added up. It estimates the error, and is no bound. */
  public double omitted(double sigma) {
    return IntStream.rangeClosed(options.order + 1, derived())
        .mapToDouble(k -> Math.abs(coefficients[k]) * Math.pow(sigma, k))
        .sum();
  }

  private boolean holdsAt(double sigma) {
    return omitted(sigma) <= TOLERANCE * sum(options.order, sigma);
  }

  /** Whether the series can be trusted at the run's σ. */
  public boolean holds() {
    return holdsAt(options.sigma);
  }

  /** The run's σ, or else about the largest below it at which the series can be trusted. */
  public double reach() {
    if (holds()) return options.sigma;
    double limit = options.sigma;
    while (!holdsAt(limit)) limit *= 0.98;
    return new BigDecimal(limit, new MathContext(2, RoundingMode.DOWN)).doubleValue();
  }

  public void check(Remarks remarks) {
    String figures =
        Wording.format(
            "The next terms of the series come to %.2g, beside its value of %s.",
            omitted(options.sigma), Wording.rounded(scaledProbability()));
    if (holds()) {
      remarks.pass(Assumption.TRUNCATION, figures);
      return;
    }
    remarks.fail(
        Assumption.TRUNCATION,
        Wording.format(
            "--sigma is too large for the series, which at order %s is within 1%% only up to about"
                + " %s. %s %s",
            options.order, Wording.plain(reach()), figures, remedy()));
  }

  private String remedy() {
    if (options.population != null) return "Rely on the simulation.";
    double rate = options.recombination.coefficient() * options.sigma;
    return rate >= UNLINKED && new FixationProcedure(options, polynomials, 0).holds()
        ? Wording.format(
            "The cause is R: at R times sigma = %s the loci are as good as unlinked, so give"
                + " --recombination strong.",
            Wording.rounded(rate))
        : "Simulate with --population, which needs no small sigma.";
  }

  /** Null unless a population is given. */
  public @Nullable SimulatedFixation simulate(Tasks tasks) {
    return options.population == null
        ? null
        : new MoranModel(options).simulate(tasks, options.alpha);
  }

  public String guarantee() {
    return "The coefficients are exact in the limit of a large population, and their sum is close"
        + " to the truth if sigma is small."
        + (options.population == null
            ? ""
            : Wording.format(
                " The interval misses the value for this population's size with a chance of at most"
                    + " %s.",
                Wording.plain(options.alpha)));
  }
}
