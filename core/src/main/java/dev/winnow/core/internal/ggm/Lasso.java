package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The lasso or scaled lasso of one variable on the others, by coordinate descent on a working set.
 * Each solution starts from the one before.
 *
 * <p>A predictor's product with the residual changes by no more than the residual does, so few need
 * to be looked at again.
 */
final class Lasso {
  private static final double TOLERANCE = 1e-7;
  private static final int MAX_SWEEPS = 5000;
  private static final int ADMITTED_AT_ONCE = 16;

  private final Variables data;
  private final int response;

  /**
   * The working set: its members, their products with each other and with the response, and their
   * coefficients.
   */
  private final IntArrayList members = new IntArrayList();

  private final BitSet isMember = new BitSet();
  private final List<DoubleArrayList> products = new ArrayList<>();
  private final DoubleArrayList targets = new DoubleArrayList();
  private double[] coefficients = new double[0];

  /** A residual, and every predictor's product with it. */
  private double[] anchor = new double[0];

  private final double[] atAnchor;

  Lasso(Variables data, int response) {
    this.data = data;
    this.response = response;
    atAnchor = new double[data.count()];
    moveAnchor(data.values[response]);
  }

  private void moveAnchor(double[] residual) {
    anchor = residual;
    for (int k = 0; k < atAnchor.length; k++)
      atAnchor[k] = Variables.product(data.values[k], residual);
  }

  /**
   * Minimises the mean squared residual over 2, plus λ times the coefficients' sizes.
   *
   * @param scaled whether λ is multiplied by the residuals' sd
   * @param excluded a predictor to leave out, or −1
   */
  Regression solve(double lambda, boolean scaled, int excluded) {
    while (true) {
      descend(lambda, scaled, members.indexOf(excluded));
      int[] active =
          IntStream.range(0, coefficients.length).filter(m -> coefficients[m] != 0).toArray();
      IntArrays.quickSort(active, (a, b) -> members.getInt(a) - members.getInt(b));
      int[] predictors = Arrays.stream(active).map(members::getInt).toArray();
      double[] values = KeySort.gather(coefficients, active);
      double[] residual = new Regression(predictors, values, 0).residual(data, response);
      double variance = Variables.product(residual, residual);
      double penalty = scaled ? lambda * Math.sqrt(variance) : lambda;
      if (!admit(residual, penalty, excluded))
        return new Regression(
            predictors, values, variance + penalty * Arrays.stream(values).map(Math::abs).sum());
    }
  }

  private void descend(double lambda, boolean scaled, int excluded) {
    if (excluded >= 0) coefficients[excluded] = 0;
    double[][] gram =
        products.stream().map(DoubleArrayList::toDoubleArray).toArray(double[][]::new);
    double[] target = targets.toDoubleArray();
    double[] slopes = target.clone();
    for (int m = 0; m < slopes.length; m++) Vectors.add(slopes, -coefficients[m], gram[m]);
    double change = 1;
    for (int sweep = 0; change > TOLERANCE && sweep < MAX_SWEEPS; sweep++) {
      double penalty = scaled ? lambda * residualSd(target, slopes) : lambda;
      change = 0;
      for (int m = 0; m < slopes.length; m++) {
        double step =
            m == excluded ? 0 : shrink(coefficients[m] + slopes[m], penalty) - coefficients[m];
        if (step == 0) continue;
        coefficients[m] += step;
        Vectors.add(slopes, -step, gram[m]);
        change = Math.max(change, Math.abs(step));
      }
    }
  }

  private double residualSd(double[] target, double[] slopes) {
    double variance = 1 - Vectors.dot(coefficients, target) - Vectors.dot(coefficients, slopes);
    return Math.sqrt(Math.max(0, variance));
  }

  static double shrink(double value, double by) {
    return value > by ? value - by : value < -by ? value + by : 0;
  }

  /** Adds the predictors that most break the conditions of an optimum; false if none does. */
  private boolean admit(double[] residual, double penalty, int excluded) {
    double[] gap = Vectors.add(residual.clone(), -1, anchor);
    double moved = Math.sqrt(Variables.product(gap, gap));
    IntArrayList suspects = new IntArrayList();
    for (int k = 0; k < atAnchor.length; k++) {
      if (Math.abs(atAnchor[k]) + moved > penalty
          && k != response
          && k != excluded
          && !isMember.get(k)) suspects.add(k);
    }
    boolean anchored = moved == 0 || (excluded < 0 && suspects.size() > atAnchor.length / 4);
    if (anchored && moved > 0) moveAnchor(residual);
    double[] slacks = new double[suspects.size()];
    for (int s = 0; s < slacks.length; s++) {
      int k = suspects.getInt(s);
      double product = anchored ? atAnchor[k] : Variables.product(data.values[k], residual);
      double slack = penalty + TOLERANCE - Math.abs(product);
      slacks[s] = slack < 0 ? slack : Double.NaN;
    }
    int[] worst = KeySort.order(slacks);
    for (int w = 0; w < Math.min(worst.length, ADMITTED_AT_ONCE); w++)
      join(suspects.getInt(worst[w]));
    return worst.length > 0;
  }

  private void join(int predictor) {
    double[] column = data.values[predictor];
    DoubleArrayList own = new DoubleArrayList();
    for (int m = 0; m < members.size(); m++) {
      own.add(Variables.product(column, data.values[members.getInt(m)]));
      products.get(m).add(own.getDouble(m));
    }
    own.add(1);
    products.add(own);
    members.add(predictor);
    isMember.set(predictor);
    targets.add(Variables.product(column, data.values[response]));
    coefficients = Arrays.copyOf(coefficients, members.size());
  }
}
