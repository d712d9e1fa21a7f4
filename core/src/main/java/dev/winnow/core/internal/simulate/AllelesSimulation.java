package dev.winnow.core.internal.simulate;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Reads of two alleles at heterozygous sites, under GATK's names. Coverage is log-normal, and the
 * counts are beta-binomial.
 *
 * @param coverage the median
 * @param imbalance the share of reads that one allele has at a site with signal
 */
public record AllelesSimulation(
    long size,
    double coverage,
    double signalShare,
    double imbalance,
    double dispersion,
    double signalDispersion)
    implements Simulation {
  /** With one dispersion at all sites. */
  public AllelesSimulation(
      long size, double coverage, double signalShare, double imbalance, double dispersion) {
    this(size, coverage, signalShare, imbalance, dispersion, dispersion);
  }

  /** At a coverage of about 60, one allele has 85% of the reads at a tenth of the sites. */
  public static AllelesSimulation standard(long size, double dispersion) {
    return new AllelesSimulation(size, 60, 0.1, 0.85, dispersion);
  }

  @Override
  public List<Field> dataFields() {
    return List.of(ID, new Field("refCount", Long.class), new Field("altCount", Long.class));
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    for (long row = from; row < to; row++) {
      boolean signal = random.nextDouble() < signalShare;
      double rate = !signal ? 0.5 : random.nextBoolean() ? imbalance : 1 - imbalance;
      int reads = (int) Math.ceil(coverage * Math.exp(0.7 * normal.sample()));
      long reference =
          CountsSimulation.betaBinomial(
              random, reads, rate, signal ? signalDispersion : dispersion);
      sink.accept(
          new Object[] {row + 1, reference, reads - reference}, new Object[] {row + 1, signal});
    }
  }
}
