package dev.winnow.core.internal.fixation;

import static dev.winnow.core.internal.fixation.Polynomial.Variable.BOTH;
import static dev.winnow.core.internal.fixation.Polynomial.Variable.MUTANT;
import static dev.winnow.core.internal.fixation.Polynomial.Variable.OTHER;

import dev.winnow.core.fixation.TraitEffect;
import dev.winnow.core.internal.fixation.Polynomial.Variable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Derives the series from the model's diffusion, with exact fractions.
 *
 * <p>The chance u that the mutant takes over solves (L₀ + σL₁)u = 0, where L₀ is drift and L₁ is
 * selection and recombination. So u = Σ σᵏuₖ, where u₀ is the mutant's frequency, L₀uₖ = −L₁uₖ₋₁,
 * and uₖ is 0 where one type has taken over. L₀ never raises a monomial's degree, so each uₖ is a
 * polynomial, which is found from its highest degree down.
 */
final class Diffusion {
  private static final Polynomial M = Polynomial.of(MUTANT);
  private static final Polynomial X = Polynomial.of(OTHER);

  /** Under strong recombination the loci are independent, and BOTH is no variable of its own. */
  private final boolean strong;

  private final Polynomial both;

  /** L₁, as the expected change of each frequency. */
  private final Map<Variable, Polynomial> changes = new EnumMap<>(Variable.class);

  Diffusion(FixationOptions options) {
    strong = options.recombination.strong();
    both = strong ? M.times(X) : Polynomial.of(BOTH);
    int mutant = Rules.mutantBit(options);
    int other = Rules.TYPES - 1 - mutant;
    Polynomial[] shares = new Polynomial[Rules.TYPES];
    shares[0] = Polynomial.ONE.minus(M).minus(X).plus(both);
    shares[mutant] = M.minus(both);
    shares[other] = X.minus(both);
    shares[mutant | other] = both;
    Polynomial ofBoth = selection(mutant | other, shares, options.trait);
    changes.put(MUTANT, selection(mutant, shares, options.trait).plus(ofBoth).reduced());
    changes.put(OTHER, selection(other, shares, options.trait).plus(ofBoth).reduced());
    Polynomial linkage = both.minus(M.times(X));
    if (!strong)
      changes.put(
          BOTH, ofBoth.minus(linkage.times(Polynomial.of(Variable.RECOMBINATION))).reduced());
  }

  /**
   * The expected change of one type's frequency by selection. Each parent has half of a failed
   * mating's loss.
   */
  private static Polynomial selection(int type, Polynomial[] shares, TraitEffect trait) {
    Polynomial survival = Polynomial.ZERO;
    Polynomial mating = Polynomial.ZERO;
    for (int one = 0; one < Rules.TYPES; one++) {
      survival =
          survival.plus(
              shares[one].times(Rules.resistance(type, trait) - Rules.resistance(one, trait), 1));
      mating =
          mating.minus(shares[one].times(Rules.failure(type, one) + Rules.failure(one, type), 4));
      for (int male = 0; male < Rules.TYPES; male++)
        mating = mating.plus(shares[one].times(shares[male]).times(Rules.failure(one, male), 2));
    }
    return shares[type].times(survival.plus(mating.times(Polynomial.of(Variable.STRENGTH))));
  }

  /** The coefficients of N times the chance, from order 0 up to the given one. */
  List<Polynomial> series(int order) {
    List<Polynomial> series = new ArrayList<>(List.of(ofOneMutant(M)));
    Polynomial u = M;
    while (series.size() <= order) {
      Polynomial pull = Polynomial.ZERO;
      for (Map.Entry<Variable, Polynomial> change : changes.entrySet())
        pull = pull.plus(u.derivative(change.getKey()).times(change.getValue()));
      u = zeroAtVertices(solve(pull)).reduced();
      series.add(ofOneMutant(u));
    }
    return series;
  }

  /**
   * The slope at no mutant. One that arises at random has the other locus's second allele with
   * chance x.
   */
  private static Polynomial ofOneMutant(Polynomial u) {
    Polynomial slope = u.derivative(MUTANT).plus(u.derivative(BOTH).times(X));
    return slope.with(MUTANT, false).with(BOTH, false);
  }

  /** A polynomial u with L₀u + f = 0. */
  private Polynomial solve(Polynomial f) {
    TreeMap<Integer, Map<Integer, BigInteger>> byDegree = new TreeMap<>();
    // Scaled by each rate that can occur, every division below is exact.
    BigInteger scale =
        commonMultiple(f.numerators.keySet().stream().mapToInt(Diffusion::degree).max().orElse(0));
    f.numerators.forEach(
        (monomial, value) ->
            byDegree
                .computeIfAbsent(degree(monomial), none -> Polynomial.noTerms())
                .put(monomial, value.multiply(scale)));
    Map<Integer, BigInteger> u = Polynomial.noTerms();
    while (!byDegree.isEmpty()) {
      int degree = byDegree.lastKey();
      Map<Integer, BigInteger> lower = byDegree.getOrDefault(degree - 1, Polynomial.noTerms());
      byDegree
          .pollLastEntry()
          .getValue()
          .forEach(
              (monomial, value) -> {
                BigInteger weight = value.divide(BigInteger.valueOf(rate(monomial)));
                u.put(monomial, weight);
                coalesce(monomial, weight, lower);
              });
      if (!lower.isEmpty()) byDegree.put(degree - 1, lower);
    }
    return new Polynomial(u, f.denominator.multiply(scale));
  }

  private static int degree(int monomial) {
    return MUTANT.powerIn(monomial) + OTHER.powerIn(monomial) + BOTH.powerIn(monomial);
  }

  /** L₀ multiplies a monomial by minus this, and adds the terms of {@link #coalesce}. */
  private int rate(int monomial) {
    int all = degree(monomial);
    return all * (all - 1) - (strong ? 2 * MUTANT.powerIn(monomial) * OTHER.powerIn(monomial) : 0);
  }

  /** Adds the terms of one degree less, in which two of a monomial's factors are one individual. */
  private void coalesce(int monomial, BigInteger weight, Map<Integer, BigInteger> lower) {
    int z = BOTH.powerIn(monomial);
    for (Variable variable : changes.keySet()) {
      int power = variable.powerIn(monomial);
      int pairs = power * (power - 1) + (variable == BOTH ? 0 : 2 * power * z);
      Polynomial.add(lower, monomial - variable.unit(), weight.multiply(BigInteger.valueOf(pairs)));
    }
    int across = strong ? 0 : 2 * MUTANT.powerIn(monomial) * OTHER.powerIn(monomial);
    Polynomial.add(
        lower,
        monomial - MUTANT.unit() - OTHER.unit() + BOTH.unit(),
        weight.multiply(BigInteger.valueOf(across)));
  }

  /** The product, over the degrees, of the least common multiple of their rates. */
  private BigInteger commonMultiple(int highest) {
    BigInteger product = BigInteger.ONE;
    for (int degree = 2; degree <= highest; degree++) {
      BigInteger multiple = BigInteger.ONE;
      for (int power = 0; power <= degree; power++) {
        BigInteger rate =
            BigInteger.valueOf(
                Math.max(1, rate(power * MUTANT.unit() + (degree - power) * OTHER.unit())));
        multiple = multiple.multiply(rate.divide(rate.gcd(multiple)));
      }
      product = product.multiply(multiple);
    }
    return product;
  }

  /**
   * Takes away the function that drift leaves alone and that equals u where one type has taken
   * over.
   */
  private Polynomial zeroAtVertices(Polynomial u) {
    Polynomial withoutBoth = u.with(BOTH, false);
    Polynomial ofMutant = withoutBoth.with(OTHER, false).with(MUTANT, true);
    Polynomial ofOther = withoutBoth.with(MUTANT, false).with(OTHER, true);
    Polynomial ofBoth = u.with(BOTH, true).with(MUTANT, true).with(OTHER, true);
    return u.minus(
        ofMutant.times(M.minus(both)).plus(ofOther.times(X.minus(both))).plus(ofBoth.times(both)));
  }
}
