package dev.winnow.core.internal.discrete;

import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;

/** A unimodal distribution of a count. Counts are whole numbers in doubles. */
interface CountDistribution {
  double low();

  double high();

  /** The mode, or a neighbour of it. */
  double mode();

  /** P(x + 1) / P(x). */
  double ratio(double x);

  double logMass(double x);

  /**
   * How much variation between tests, on the scale of log odds or log rates, widens this law: the
   * count's variance, unless such variation is in it already.
   */
  double sensitivity();

  /** The first cell of a 2×2 table with rows of n1 and n2 and a first column of k. */
  record Hypergeometric(double n1, double n2, double k) implements CountDistribution {
    @Override
    public double low() {
      return Math.max(0, k - n2);
    }

    @Override
    public double high() {
      return Math.min(k, n1);
    }

    @Override
    public double mode() {
      return Math.max(low(), Math.min(high(), Math.floor((n1 + 1) * (k + 1) / (n1 + n2 + 2))));
    }

    @Override
    public double ratio(double x) {
      return (n1 - x) * (k - x) / ((x + 1) * (n2 - k + x + 1));
    }

    @Override
    public double logMass(double x) {
      double share = k / (n1 + n2);
      return new Binomial(n1, share).logMass(x)
          + new Binomial(n2, share).logMass(k - x)
          - new Binomial(n1 + n2, share).logMass(k);
    }

    @Override
    public double sensitivity() {
      double n = n1 + n2;
      return n1 / n * n2 / n * k * (n - k) / n;
    }
  }

  /** Successes in n trials. */
  record Binomial(double n, double probability) implements CountDistribution {
    @Override
    public double low() {
      return 0;
    }

    @Override
    public double high() {
      return n;
    }

    @Override
    public double mode() {
      return Math.min(n, Math.floor((n + 1) * probability));
    }

    @Override
    public double ratio(double x) {
      return (n - x) * probability / ((x + 1) * (1 - probability));
    }

    /** A binomial count is one of two Poisson counts, given their sum. */
    @Override
    public double logMass(double x) {
      return new Poisson(n * probability).logMass(x)
          + new Poisson(n * (1 - probability)).logMass(n - x)
          - new Poisson(n).logMass(n);
    }

    @Override
    public double sensitivity() {
      return n * probability * (1 - probability);
    }
  }

  /**
   * Successes in n trials whose common chance is drawn from Beta(a, b). It is unimodal if a or b is
   * above 1.
   */
  record BetaBinomial(double n, double a, double b) implements CountDistribution {
    /** The law whose trials have this mean chance, and this correlation ρ = 1/(a + b + 1). */
    static BetaBinomial of(double n, double probability, double dispersion) {
      double size = 1 / dispersion - 1;
      return new BetaBinomial(n, probability * size, (1 - probability) * size);
    }

    @Override
    public double low() {
      return 0;
    }

    @Override
    public double high() {
      return n;
    }

    @Override
    public double mode() {
      if (a <= 1 || b <= 1) return a <= 1 ? 0 : n;
      return Math.min(n, Math.floor((n + 1) * (a - 1) / (a + b - 2)));
    }

    @Override
    public double ratio(double x) {
      return (n - x) * (x + a) / ((x + 1) * (n - x - 1 + b));
    }

    @Override
    public double logMass(double x) {
      return LogBeta.value(x + a, n - x + b)
          - LogBeta.value(a, b)
          - LogBeta.value(x + 1, n - x + 1)
          - Math.log(n + 1);
    }

    @Override
    public double sensitivity() {
      return n * a / (a + b) * b / (a + b) * (a + b + 1) / (a + b + n);
    }
  }

  /** A count with a given mean. */
  record Poisson(double mean) implements CountDistribution {
    @Override
    public double low() {
      return 0;
    }

    /** Beyond any outcome that is as likely as a count of 0 under the largest mean. */
    @Override
    public double high() {
      return 0x1p40;
    }

    @Override
    public double mode() {
      return Math.floor(mean);
    }

    @Override
    public double ratio(double x) {
      return mean / (x + 1);
    }

    @Override
    public double logMass(double x) {
      if (x == 0) return -mean;
      if (x < 100) return x * Math.log(mean) - mean - LogGamma.value(x + 1);
      // Stirling's series, arranged so that terms of the size of x log x never meet.
      boolean near = x > mean / 2 && x < 2 * mean;
      double logRatio = near ? Math.log1p((x - mean) / mean) : Math.log(x) - Math.log(mean);
      double correction = (1 - 1 / (30 * x * x)) / (12 * x);
      return (x - mean) - x * logRatio - Math.log(2 * Math.PI * x) / 2 - correction;
    }

    @Override
    public double sensitivity() {
      return mean;
    }
  }
}
