package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.math.Vectors;
import java.util.Arrays;
import java.util.stream.Stream;

/** Tells from the values whether variables and samples may have been swapped. */
public final class Orientation {
  private Orientation() {}

  /**
   * Genes differ in level far more than samples do. So variables that are all alike, and all follow
   * one level for each sample, are likely to be samples.
   *
   * @param values by variable, then by sample
   */
  public static boolean seemsSwapped(double[][] values) {
    int samples = values[0].length;
    if (samples <= values.length) return false;
    boolean logs = Stream.of(values).flatMapToDouble(Arrays::stream).allMatch(x -> x >= 0);
    double[] bySample = new double[samples];
    double[] byVariable = new double[values.length];
    double squares = 0;
    for (int v = 0; v < values.length; v++) {
      for (int s = 0; s < samples; s++) {
        double x = logs ? Math.log1p(values[v][s]) : values[v][s];
        bySample[s] += x / values.length;
        byVariable[v] += x / samples;
        squares += x * x / samples / values.length;
      }
    }
    double mean = Vectors.sum(bySample) / samples;
    double ofSamples = Variables.product(bySample, bySample) - mean * mean;
    double ofVariables = Variables.product(byVariable, byVariable) - mean * mean;
    double chance = 1.0 / values.length;
    return ofSamples > (chance + 0.7 * (1 - chance)) * (squares - mean * mean)
        && ofVariables < 0.1 * ofSamples;
  }
}
