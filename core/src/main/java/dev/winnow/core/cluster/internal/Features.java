package dev.winnow.core.cluster.internal;

import dev.winnow.core.internal.Checks;
import dev.winnow.core.internal.Vectors;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The features that carry information: those that are not constant, nor a linear combination of
 * earlier ones.
 */
final class Features {
  final int[] kept;
  final double[] sds;
  final List<String> warnings = new ArrayList<>();

  Features(Points sample, List<String> names) {
    IntArrayList useful = new IntArrayList();
    DoubleArrayList spreads = new DoubleArrayList();
    double[][] basis = new double[sample.features()][];
    for (int f = 0; f < basis.length; f++) {
      double[] column = sample.columns[f];
      double mean = Arrays.stream(column).average().orElseThrow();
      double[] centred = Arrays.stream(column).map(x -> x - mean).toArray();
      double length = Math.sqrt(Vectors.dot(centred, centred));
      double sd = length / Math.sqrt(column.length);
      boolean constant = sd <= 1e-13 * Math.abs(mean) || sd < 1e-100;
      // With as many features as rows, any further one would pass for a combination.
      if (constant
          || (Vectors.orthonormalize(centred, basis, useful.size()) < 3e-4 * length
              && useful.size() < column.length - 2)) {
        warnings.add(
            "The feature "
                + names.get(f)
                + " is "
                + (constant ? "constant" : "a linear combination of others")
                + ", and is left out.");
        continue;
      }
      basis[useful.size()] = centred;
      useful.add(f);
      spreads.add(sd);
    }
    Checks.require(!useful.isEmpty(), "Every feature is constant. Name others with --features.");
    kept = useful.toIntArray();
    sds = spreads.toDoubleArray();
  }
}
