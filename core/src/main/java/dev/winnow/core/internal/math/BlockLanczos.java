package dev.winnow.core.internal.math;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The largest eigenvalues of a symmetric matrix that is known only by its products, by restarted
 * block Lanczos. A block of vectors goes into each product, so few passes over the matrix are
 * needed, and repeated eigenvalues are found.
 */
public final class BlockLanczos {
  /** The eigenvalues, descending. */
  public final double[] values;

  public final double[][] vectors;

  /** For each value, a distance within which there is an exact one. */
  public final double[] errors;

  private BlockLanczos(double[] values, double[][] vectors, double[] errors) {
    this.values = values;
    this.vectors = vectors;
    this.errors = errors;
  }

  /** Stops when the estimates are good enough, or after so many products. */
  public static BlockLanczos largest(
      UnaryOperator<double[][]> times,
      int size,
      int count,
      int maxProducts,
      Predicate<BlockLanczos> goodEnough,
      UniformRandomProvider random) {
    int block = Math.min(size, count);
    double[][] basis = new double[6 * block][];
    double[][] images = new double[6 * block][];
    double[][] projected = new double[6 * block][6 * block];
    double[][] fresh = new double[block][];
    for (int v = 0; v < block; v++) fresh[v] = random.doubles(size, -1, 1).toArray();
    for (int known = 0, products = 1; ; products++) {
      int before = known;
      for (double[] vector : fresh) {
        if (Vectors.orthonormalize(vector, basis, known) > 0) basis[known++] = vector;
      }
      if (known > before) {
        double[][] added = Arrays.copyOfRange(basis, before, known);
        System.arraycopy(times.apply(added), 0, images, before, added.length);
      }
      for (int a = before; a < known; a++) {
        for (int b = 0; b <= a; b++) {
          projected[a][b] = Vectors.dot(basis[b], images[a]);
          projected[b][a] = projected[a][b];
        }
      }
      BlockLanczos small = dense(projected, known);
      int kept = known + block > basis.length ? 2 * block : block;
      double[][] vectors = combine(basis, small.vectors, kept);
      double[][] moved = combine(images, small.vectors, kept);
      double[] errors = new double[block];
      for (int v = 0; v < block; v++) {
        fresh[v] = Vectors.add(moved[v].clone(), -small.values[v], vectors[v]);
        errors[v] = Math.sqrt(Vectors.dot(fresh[v], fresh[v]));
      }
      double[] values = Arrays.copyOf(small.values, block);
      BlockLanczos estimate = new BlockLanczos(values, Arrays.copyOf(vectors, block), errors);
      if (known == before || known == size || products == maxProducts || goodEnough.test(estimate))
        return estimate;
      if (kept == block) continue;
      for (known = 0; known < kept; known++) {
        basis[known] = vectors[known];
        images[known] = moved[known];
        Arrays.fill(projected[known], 0);
        projected[known][known] = small.values[known];
      }
    }
  }

  private static double[][] combine(double[][] columns, double[][] weights, int count) {
    double[][] sums = new double[count][columns[0].length];
    for (int v = 0; v < count; v++) {
      for (int c = 0; c < weights[v].length; c++) Vectors.add(sums[v], weights[v][c], columns[c]);
    }
    return sums;
  }

  /** All eigenvalues of the upper left corner of a matrix. */
  public static BlockLanczos dense(double[][] matrix, int size) {
    EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(size, true, true);
    double[][] corner = new double[size][];
    Arrays.setAll(corner, row -> Arrays.copyOf(matrix[row], size));
    if (!solver.decompose(new DMatrixRMaj(corner)))
      throw new IllegalStateException("An eigenvalue problem did not converge.");
    double[] values =
        IntStream.range(0, size).mapToDouble(v -> solver.getEigenvalue(v).real).toArray();
    int[] order = IntStream.range(0, size).toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(0 - values[a], 0 - values[b]));
    double[][] vectors = new double[size][];
    Arrays.setAll(vectors, v -> Arrays.copyOf(solver.getEigenVector(order[v]).data, size));
    double[] descending = Arrays.stream(order).mapToDouble(v -> values[v]).toArray();
    return new BlockLanczos(descending, vectors, new double[size]);
  }
}
