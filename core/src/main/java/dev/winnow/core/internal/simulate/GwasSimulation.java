package dev.winnow.core.internal.simulate;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.pvalue.PKey;
import java.io.Serializable;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Summary statistics in fastGWA's ten columns, in the two-sided Gaussian setting (Durand 2018,
 * example 1.2.3): independent scores of mean 0, or of mean ±{@code effect} for a causal variant.
 */
public record GwasSimulation(long size, double signalShare, double effect, Departures departures)
    implements Simulation {
  /**
   * How the scores depart from that setting.
   *
   * @param linkage the variants in a block, which share their effect and allele frequency
   * @param correlation that of the scores within a block
   * @param inflation the variance of a null's score
   * @param seed keys what a block shares, since a block may span two chunks
   * @param growth the share by which the cohort has grown since the data with the same seed and
   *     none
   */
  public record Departures(
      int linkage, double correlation, double inflation, long seed, double growth)
      implements Serializable {
    public static final Departures NONE = new Departures(1, 0, 1, 0, 0);
  }

  private static final int CHROMOSOMES = 22;
  private static final String[] BASES = {"A", "C", "G", "T"};

  /** Two variants in a hundred have an effect, of four standard errors. */
  public static GwasSimulation standard(long size, Departures departures) {
    return new GwasSimulation(size, 0.02, 4, departures);
  }

  @Override
  public List<Field> dataFields() {
    return List.of(
        new Field("CHR", Long.class),
        new Field("SNP", String.class),
        new Field("POS", Long.class),
        new Field("A1", String.class),
        new Field("A2", String.class),
        new Field("N", Long.class),
        new Field("AF1", Double.class),
        new Field("BETA", Double.class),
        new Field("SE", Double.class),
        new Field("P", Double.class));
  }

  @Override
  public List<Field> truthFields() {
    return List.of(new Field("SNP", String.class), SIGNAL);
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    long perChromosome = (size + CHROMOSOMES - 1) / CHROMOSOMES;
    long spacing = Math.max(1, 130_000_000 / perChromosome);
    for (long row = from; row < to; row++) {
      boolean linked = departures.linkage > 1;
      long blockNumber =
          row / perChromosome * perChromosome + row % perChromosome / departures.linkage;
      UniformRandomProvider block =
          linked ? RandomStreams.of(~departures.seed, blockNumber) : random;
      boolean signal = block.nextDouble() < signalShare;
      double noise = noise(normal, block);
      double mean = !signal ? 0 : block.nextBoolean() ? effect : -effect;
      double z = departures.growth == 0 ? noise + mean : grown(noise, mean, row, blockNumber);
      long samples = Math.round((95_000 + random.nextLong(5_001)) * (1 + departures.growth));
      double frequency = (10 + block.nextInt(981)) / 1000.0;
      double error = 1 / Math.sqrt(2 * samples * frequency * (1 - frequency));
      int base = random.nextInt(4);
      String id = "rs" + (row + 1);
      long chromosome = 1 + row / perChromosome;
      long position = 1 + (row % perChromosome) * spacing + random.nextLong(spacing);
      String other = BASES[(base + 1 + random.nextInt(3)) % 4];
      double beta = Math.round(z * error * 1e5) / 1e5;
      double se = Math.round(error * 1e5) / 1e5;
      double p = PKey.toDouble(PKey.of(z, PScale.Z));
      Object[] data = {
        chromosome, id, position, BASES[base], other, samples, frequency, beta, se, p
      };
      sink.accept(data, new Object[] {id, signal});
    }
  }

  private double noise(ZigguratSampler.NormalizedGaussian own, UniformRandomProvider block) {
    double noise = own.sample();
    if (departures.linkage > 1)
      noise =
          Math.sqrt(1 - departures.correlation) * noise
              + Math.sqrt(departures.correlation)
                  * ZigguratSampler.NormalizedGaussian.of(block).sample();
    return Math.sqrt(departures.inflation) * noise;
  }

  /**
   * The score of the first samples together with the later ones, whose noise comes from streams of
   * its own.
   */
  private double grown(double noise, double mean, long row, long block) {
    double later =
        noise(
            ZigguratSampler.NormalizedGaussian.of(
                RandomStreams.of(RandomStreams.hash(departures.seed, -1), row)),
            RandomStreams.of(RandomStreams.hash(departures.seed, -2), block));
    return (noise + Math.sqrt(departures.growth) * later) / Math.sqrt(1 + departures.growth)
        + mean * Math.sqrt(1 + departures.growth);
  }
}
