package dev.winnow.core.internal.cluster;

import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.KeySort;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The features that are neither constant nor a linear combination of earlier ones. */
final class UsableFeatures {
  /** A row is wild if it is so many standard deviations from the median. */
  static final int WILD = 50;

  final int[] kept;
  final double[] sds;
  final boolean hasWildRows;
  final Remarks remarks = new Remarks();

  UsableFeatures(Points drawn, List<String> names) {
    Points sample = withoutWildRows(drawn);
    hasWildRows = sample.size() < drawn.size();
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
        String flaw = constant ? "constant" : "a linear combination of others";
        remarks.warn("The feature " + names.get(f) + " is " + flaw + ", and is left out.");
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

  /** A few wild rows would set every feature's scale, and make the features look collinear. */
  static Points withoutWildRows(Points sample) {
    BitSet wild = new BitSet();
    for (double[] column : sample.columns) {
      double[] sorted = KeySort.sorted(column);
      double median = sorted[sorted.length / 2];
      double sd = (sorted[sorted.length * 3 / 4] - sorted[sorted.length / 4]) / 1.349;
      for (int i = 0; i < column.length && sd > 0; i++) {
        if (Math.abs(column[i] - median) > WILD * sd) wild.set(i);
      }
    }
    return wild.cardinality() > 1 + sample.size() / 100
        ? sample
        : sample.rows(IntStream.range(0, sample.size()).filter(i -> !wild.get(i)).toArray());
  }
}
