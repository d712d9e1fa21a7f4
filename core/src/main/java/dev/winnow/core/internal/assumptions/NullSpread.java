package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.audit.Evidence;
import dev.winnow.core.internal.math.MixtureWeights;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.math.Peak;
import dev.winnow.core.internal.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * By how much the scores of true nulls spread wider than their law allows, with real signal set
 * aside.
 *
 * <p>Each two-sided p-value stands for a normal score. In a stratum of scale s, the nulls' scores
 * have the variance 1 + θs, and the signals' are shifted by any of several means. θ is fitted by
 * maximum likelihood, with each stratum's shares of signal free. Signal that is weaker than the
 * least of those means counts as spread.
 *
 * @param counts each stratum's p-values in the {@link PValueBins}
 * @param scales each stratum's s, whose mean over the tests is 1
 * @param excess θ, which is at least 0
 * @param significance the likelihood ratio against θ = 0, as a normal score for independent tests
 */
public record NullSpread(double[][] counts, double[] scales, double excess, double significance) {
  /**
   * Signal of one mean, and the greatest share of the tests that may have it. Without that limit,
   * enough weak signal could imitate any spread.
   */
  private record Signal(double mean, double greatestShare) {}

  private static final List<Signal> SIGNALS =
      List.of(
          new Signal(2, 0.25),
          new Signal(2.5, 0.3),
          new Signal(3, 0.4),
          new Signal(3.5, 0.6),
          new Signal(4, 1),
          new Signal(5, 1),
          new Signal(7, 1));

  /** The values of θ that are tried first: 0, and then from 0.01 to 650. */
  private static final double[] GRID =
      DoubleStream.concat(DoubleStream.of(0), DoubleStream.iterate(0.01, x -> 2 * x).limit(17))
          .toArray();

  /**
   * Fits strata whose scales are in any unit, beside signal of at least the mean {@code weakest}.
   */
  public static NullSpread fit(double[][] counts, double[] anyScales, double weakest) {
    double[] sizes = Stream.of(counts).mapToDouble(Vectors::sum).toArray();
    double unit = Vectors.dot(sizes, anyScales) / Vectors.sum(sizes);
    double[] scales = Arrays.stream(anyScales).map(scale -> scale / unit).toArray();
    List<Signal> signals = SIGNALS.stream().filter(signal -> signal.mean >= weakest).toList();
    List<MixtureWeights> strata =
        Stream.of(counts).map(own -> new MixtureWeights(own, signals.size() + 1)).toList();
    DoubleUnaryOperator likelihood =
        excess -> {
          double sum = 0;
          for (int s = 0; s < scales.length; s++)
            sum += strata.get(s).maximize(components(signals, Math.sqrt(1 + excess * scales[s])));
          return sum;
        };
    double without = likelihood.applyAsDouble(0);
    Peak best = Peak.of(likelihood, GRID);
    return new NullSpread(
        counts, scales, best.at(), Math.sqrt(2 * Math.max(0, best.value() - without)));
  }

  private static double[][] components(List<Signal> signals, double sd) {
    double[][] chances = new double[signals.size() + 1][];
    chances[0] = chances(0, sd);
    for (int k = 1; k < chances.length; k++) {
      Signal signal = signals.get(k - 1);
      double[] gap = Vectors.add(chances(signal.mean, sd), -1, chances[0]);
      chances[k] = Vectors.add(chances[0].clone(), signal.greatestShare, gap);
    }
    return chances;
  }

  /** The chance of each bin for a score of this spread, whose mean is so many times that. */
  private static double[] chances(double mean, double sd) {
    double[] chances = new double[PValueBins.COUNT];
    double left = 1;
    for (int bin = 0; bin < chances.length; bin++) {
      double end = PValueBins.score(bin + 1) / sd;
      double beyond = Normal.above(end - mean) + Normal.above(end + mean);
      chances[bin] = left - beyond;
      left = beyond;
    }
    return chances;
  }

  /** The nulls' variance over that of their law, on average. */
  public double variance() {
    return 1 + excess;
  }

  /** How many times as often as its law says a null's p-value is below a threshold. */
  public double errorFactor(double threshold) {
    double score = Normal.upperQuantile(threshold / 2);
    double below = 0;
    double tests = 0;
    for (int s = 0; s < scales.length; s++) {
      double size = Vectors.sum(counts[s]);
      below += size * 2 * Normal.above(score / Math.sqrt(1 + excess * scales[s]));
      tests += size;
    }
    return below / tests / threshold;
  }

  /** The density of the p-values above 0.01, which is flat for true nulls. */
  public Evidence evidence(String title) {
    int bins = PValueBins.above(0.01);
    double[] middles = new double[bins];
    double[] densities = new double[bins];
    double tests = Stream.of(counts).mapToDouble(Vectors::sum).sum();
    for (int bin = 0; bin < bins; bin++) {
      middles[bin] = PValueBins.edge(bin) - PValueBins.width(bin) / 2;
      for (double[] stratum : counts)
        densities[bin] += stratum[bin] / tests / PValueBins.width(bin);
    }
    double[] flat = new double[bins];
    Arrays.fill(flat, densities[0]);
    String caption =
        "Strong signal leaves these p-values flat. A slope means that the nulls spread too widely,"
            + " or that much signal is weak.";
    return new Evidence(title, caption, "p, from 0.01", "Density", middles, densities, flat);
  }
}
