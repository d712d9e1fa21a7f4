package dev.winnow.core.internal.simulate;

import dev.winnow.core.internal.text.Wording;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/**
 * Two-sample counts as 2×2 tables: events and non-events in the first arm (a, b) and in the second
 * (c, d). With a dispersion ρ, each arm's rate is drawn from a beta law around its mean, so that
 * its counts are beta-binomial.
 */
public record CountsSimulation(
    long size,
    Design design,
    double rareShare,
    double signalShare,
    double signalRate,
    double dispersion)
    implements Simulation {
  /** What the arms and the events are. */
  public enum Design {
    /** 25 subjects an arm, with event rates of 0.01 and 0.1 (Durand 2018, section 3.6.1). */
    TRIAL,
    /** Reads at a coverage of about 30 an arm, with any rate of methylation. */
    SEQUENCING,
    /**
     * Alleles of 20,000 cases and 400,000 controls, up to 1% of them missing, with counts
     * log-uniform up to 50,000.
     */
    BIOBANK;

    @Override
    public String toString() {
      return Wording.of(this);
    }
  }

  /**
   * A tenth of the tables hold signal. The trial is the first row with q = 0.4 of the thesis's
   * Table 3.3.
   */
  public static CountsSimulation standard(long size, Design design, double dispersion) {
    return new CountsSimulation(size, design, 0.18, 0.1, 0.4, dispersion);
  }

  @Override
  public List<Field> dataFields() {
    return Stream.of("id", "a", "b", "c", "d").map(name -> new Field(name, Long.class)).toList();
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    PoissonSampler coverage = new PoissonSampler(random, 30);
    for (long row = from; row < to; row++) {
      boolean signal = row >= size - Math.round(signalShare * size);
      long[] table =
          switch (design) {
            case TRIAL -> {
              double rate = row < Math.round(rareShare * size) ? 0.01 : 0.1;
              yield arms(random, 25, rate, 25, signal ? signalRate : rate);
            }
            case SEQUENCING -> {
              double rate = random.nextDouble();
              double shifted = rate < 0.5 ? rate + signalRate : rate - signalRate;
              yield arms(
                  random, coverage.sample(), rate, coverage.sample(), signal ? shifted : rate);
            }
            case BIOBANK -> {
              double rate = Math.pow(49_000, random.nextDouble()) / 840_000;
              int cases = 20_000 - random.nextInt(201);
              int controls = 400_000 - random.nextInt(4001);
              yield arms(random, 2 * cases, signal ? 1.25 * rate : rate, 2 * controls, rate);
            }
          };
      sink.accept(
          new Object[] {row + 1, table[0], table[1], table[2], table[3]},
          new Object[] {row + 1, signal});
    }
  }

  private long[] arms(
      UniformRandomProvider random, int first, double firstRate, int second, double secondRate) {
    long a = betaBinomial(random, first, firstRate, dispersion);
    long c = betaBinomial(random, second, secondRate, dispersion);
    return new long[] {a, first - a, c, second - c};
  }

  static long betaBinomial(
      UniformRandomProvider random, int trials, double rate, double dispersion) {
    if (dispersion == 0 || rate <= 0 || rate >= 1) return binomial(random, trials, rate);
    double size = 1 / dispersion - 1;
    return binomial(
        random, trials, ChengBetaSampler.of(random, rate * size, (1 - rate) * size).sample());
  }

  /** Halves the trials at their median uniform, whose law is a beta, until few are left. */
  private static long binomial(UniformRandomProvider random, int trials, double rate) {
    if (trials <= 64)
      return IntStream.range(0, trials).filter(trial -> random.nextDouble() < rate).count();
    int rank = trials / 2;
    double median = ChengBetaSampler.of(random, rank, trials + 1 - rank).sample();
    return median < rate
        ? rank + binomial(random, trials - rank, (rate - median) / (1 - median))
        : binomial(random, rank - 1, rate / median);
  }
}
