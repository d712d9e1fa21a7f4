package dev.winnow.core.internal.fixation;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A polynomial with exact rational coefficients, kept as whole numbers over one denominator. */
final class Polynomial {
  /** The variables. A monomial is an int with a field of bits for the power of each. */
  enum Variable {
    /** The frequency of the mutant allele. */
    MUTANT("m"),
    /** That of individuals with the second allele at both loci. */
    BOTH("z"),
    /** That of the second allele at the other locus. */
    OTHER("x"),
    RECOMBINATION("R"),
    STRENGTH("A");

    private static final int BITS = 6;
    private final String symbol;

    Variable(String symbol) {
      this.symbol = symbol;
    }

    /** The monomial that is this variable alone. Adding monomials multiplies them. */
    @SuppressWarnings("EnumOrdinal") // Monomials are never stored.
    int unit() {
      return 1 << (BITS * ordinal());
    }

    int powerIn(int monomial) {
      return (monomial / unit()) & ((1 << BITS) - 1);
    }
  }

  static final Polynomial ZERO = new Polynomial(Map.of(), BigInteger.ONE);
  static final Polynomial ONE = new Polynomial(Map.of(0, BigInteger.ONE), BigInteger.ONE);

  /** Terms cancel, so a value is worked out with many more digits than a double has. */
  private static final MathContext DIGITS = new MathContext(100);

  final Map<Integer, BigInteger> numerators;
  final BigInteger denominator;

  Polynomial(Map<Integer, BigInteger> numerators, BigInteger denominator) {
    this.numerators = numerators;
    this.denominator = denominator;
  }

  static Polynomial of(Variable variable) {
    return new Polynomial(Map.of(variable.unit(), BigInteger.ONE), BigInteger.ONE);
  }

  /** Adds a term to some numerators, and keeps none that is 0. */
  static void add(Map<Integer, BigInteger> terms, int monomial, BigInteger value) {
    if (value.signum() != 0)
      terms.merge(
          monomial,
          value,
          (old, more) -> {
            BigInteger sum = old.add(more);
            return sum.signum() == 0 ? null : sum;
          });
  }

  static Map<Integer, BigInteger> noTerms() {
    return new Int2ObjectOpenHashMap<>();
  }

  Polynomial plus(Polynomial other) {
    BigInteger shared = denominator.gcd(other.denominator);
    BigInteger mine = other.denominator.divide(shared);
    BigInteger theirs = denominator.divide(shared);
    Map<Integer, BigInteger> sum = noTerms();
    numerators.forEach((monomial, value) -> sum.put(monomial, value.multiply(mine)));
    other.numerators.forEach((monomial, value) -> add(sum, monomial, value.multiply(theirs)));
    return new Polynomial(sum, denominator.multiply(mine));
  }

  Polynomial minus(Polynomial other) {
    return plus(other.times(-1, 1));
  }

  Polynomial times(int numerator, int divisor) {
    return times(
        new Polynomial(Map.of(0, BigInteger.valueOf(numerator)), BigInteger.valueOf(divisor)));
  }

  Polynomial times(Polynomial other) {
    Map<Integer, BigInteger> product = noTerms();
    other.numerators.forEach(
        (factor, weight) ->
            numerators.forEach(
                (monomial, value) -> add(product, monomial + factor, value.multiply(weight))));
    return new Polynomial(product, denominator.multiply(other.denominator));
  }

  Polynomial derivative(Variable by) {
    Map<Integer, BigInteger> terms = noTerms();
    numerators.forEach(
        (monomial, value) ->
            add(
                terms,
                monomial - by.unit(),
                value.multiply(BigInteger.valueOf(by.powerIn(monomial)))));
    return new Polynomial(terms, denominator);
  }

  /** The polynomial with one variable set to 1, or else to 0. */
  Polynomial with(Variable variable, boolean one) {
    Map<Integer, BigInteger> terms = noTerms();
    numerators.forEach(
        (monomial, value) -> {
          int power = variable.powerIn(monomial);
          if (one || power == 0) add(terms, monomial - power * variable.unit(), value);
        });
    return new Polynomial(terms, denominator);
  }

  /** The same polynomial over its least denominator. */
  Polynomial reduced() {
    BigInteger shared = numerators.values().stream().reduce(denominator, BigInteger::gcd);
    Map<Integer, BigInteger> terms = noTerms();
    numerators.forEach((monomial, value) -> terms.put(monomial, value.divide(shared)));
    return new Polynomial(terms, denominator.divide(shared));
  }

  double at(Map<Variable, Double> values) {
    BigDecimal sum = BigDecimal.ZERO;
    for (Map.Entry<Integer, BigInteger> term : new TreeMap<>(numerators).entrySet()) {
      BigDecimal product = new BigDecimal(term.getValue());
      for (Map.Entry<Variable, Double> given : values.entrySet())
        product =
            product.multiply(
                BigDecimal.valueOf(given.getValue()).pow(given.getKey().powerIn(term.getKey())));
      sum = sum.add(product, DIGITS);
    }
    return sum.divide(new BigDecimal(denominator), DIGITS).doubleValue();
  }

  /** As in {@code -1/2 + 1/4*A*x}, by rising powers of A, then of R, and then of x. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    new TreeMap<>(numerators)
        .forEach(
            (monomial, value) -> {
              if (!text.isEmpty()) text.append(value.signum() < 0 ? " - " : " + ");
              else if (value.signum() < 0) text.append('-');
              BigInteger shared = value.gcd(denominator);
              text.append(value.abs().divide(shared));
              if (!shared.equals(denominator)) text.append('/').append(denominator.divide(shared));
              for (Variable variable :
                  List.of(Variable.STRENGTH, Variable.RECOMBINATION, Variable.OTHER)) {
                int power = variable.powerIn(monomial);
                if (power > 0)
                  text.append('*').append(variable.symbol).append(power > 1 ? "^" + power : "");
              }
            });
    return text.isEmpty() ? "0" : text.toString();
  }
}
