package dev.winnow.core.internal.simulate;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.pvalue.PKey;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Summary statistics of linked variants, for one trait or many. The variants come in blocks, each
 * of which is a gene, and the scores within one are AR(1). In a block with signal one variant is
 * causal, and the others show as much of its effect as they are correlated with it.
 *
 * @param traits 0 for the one column P; otherwise a column for each
 * @param activeShare the share of the traits that have any signal
 * @param signalShare the share of such a trait's blocks that have it
 * @param stride the bases from one block's start to the next
 * @param spacing the bases from one variant to the next in a block
 */
public record LinkedSimulation(
    long size,
    int traits,
    double activeShare,
    double signalShare,
    double correlation,
    long stride,
    long spacing)
    implements Simulation {
  public static final int BLOCK = 50;
  private static final int CHROMOSOMES = 22;
  private static final long GENOME = 2_860_000_000L;
  private static final double WEAKEST = 3.5;
  private static final double STRONGEST = 8;

  /**
   * One block in a hundred has signal, in a fifth of the traits. The blocks are spread over the
   * genome.
   */
  public static LinkedSimulation standard(long size, int traits, double correlation) {
    long stride = Math.max(BLOCK, Math.min(1_400_000, GENOME * BLOCK / size));
    return new LinkedSimulation(
        size, traits, 0.2, 0.01, correlation, stride, Math.min(4000, stride / BLOCK));
  }

  private List<String> suffixes() {
    return traits == 0
        ? List.of("")
        : IntStream.rangeClosed(1, traits).mapToObj(trait -> "_t" + trait).toList();
  }

  @Override
  public List<Field> dataFields() {
    return Stream.concat(
            Stream.of(
                new Field("CHR", Long.class),
                new Field("SNP", String.class),
                new Field("POS", Long.class),
                new Field("GENE", String.class)),
            suffixes().stream().map(suffix -> new Field("P" + suffix, Double.class)))
        .toList();
  }

  /** A variant has signal if it is linked to a causal one. */
  @Override
  public List<Field> truthFields() {
    return Stream.concat(
            Stream.of(new Field("SNP", String.class)),
            suffixes().stream().map(suffix -> new Field("signal" + suffix, Boolean.class)))
        .toList();
  }

  @Override
  public int chunkRows() {
    return BLOCK * Math.max(1, 80 / Math.max(1, traits / 10));
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    int columns = Math.max(1, traits);
    long perChromosome = (size - 1) / BLOCK / CHROMOSOMES + 1;
    for (long first = from; first < to; first += BLOCK) {
      long block = first / BLOCK;
      boolean[] signal = new boolean[columns];
      double[][] scores = new double[columns][];
      for (int t = 0; t < columns; t++) {
        signal[t] = t < activeShare * columns && random.nextDouble() < signalShare;
        scores[t] = scores(signal[t], random);
      }
      for (int v = 0; v < Math.min(BLOCK, to - first); v++) {
        String id = "rs" + (first + v + 1);
        List<Object> data =
            new ArrayList<>(
                List.of(
                    1 + block / perChromosome,
                    id,
                    1 + (block % perChromosome) * stride + v * spacing,
                    "gene" + (block + 1)));
        List<Object> truth = new ArrayList<>(List.of(id));
        for (int t = 0; t < columns; t++) {
          data.add(PKey.toDouble(PKey.of(scores[t][v], PScale.Z)));
          truth.add(signal[t]);
        }
        sink.accept(data.toArray(), truth.toArray());
      }
    }
  }

  private double[] scores(boolean signal, UniformRandomProvider random) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    int causal = random.nextInt(BLOCK);
    double effect = signal ? random.nextDouble(WEAKEST, STRONGEST) : 0;
    double[] scores = new double[BLOCK];
    double noise = normal.sample();
    for (int v = 0; v < BLOCK; v++) {
      scores[v] = noise + (signal ? effect * Math.pow(correlation, Math.abs(v - causal)) : 0);
      noise = correlation * noise + Math.sqrt(1 - correlation * correlation) * normal.sample();
    }
    return scores;
  }
}
