package dev.winnow.core.internal.pvalue;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Step-up and step-down procedures (Durand 2018, definition 1.2.1) on a ranking.
 *
 * <p>A procedure is given by its score: the least level at which the k-th smallest p-value passes
 * its own critical value. Adjusted p-values are the running minimum of the scores from the top
 * (step-up) or their running maximum from the bottom (step-down), cut at 1. Among equal keys the
 * score must not rise with the rank; ties then share one adjusted value, in whatever runs they lie.
 */
public final class Stepwise {
  /** Gives the score, as a key, for each index of a run. */
  @FunctionalInterface
  public interface Score extends Serializable {
    IntToDoubleFunction on(SortedRun run);
  }

  /** One run's extreme score, and the rank and key of its last test that passes. */
  private static final class Extreme implements Serializable {
    double score;
    long rank;
    double key = PKey.ZERO;

    Extreme passesUpTo(SortedRun run, int count) {
      if (count > 0) {
        rank = run.rank(count - 1);
        key = run.keys[count - 1];
      }
      return this;
    }
  }

  private Stepwise() {}

  /** The step-up procedure whose adjusted values are at most {@code cap}. */
  public static Decision up(Ranking ranking, Score score, double cap, double alpha) {
    double level = PKey.of(alpha);
    List<Extreme> runs = ranking.map(run -> least(run, score, cap, level));
    double[] carries = new double[runs.size()];
    double carry = cap;
    Extreme last = new Extreme();
    for (int r = runs.size() - 1; r >= 0; r--) {
      carries[r] = carry;
      carry = Math.min(carry, runs.get(r).score);
      if (runs.get(r).rank > last.rank) last = runs.get(r);
    }
    return new Decision(last.rank, last.key, run -> runningMinimum(run, score, carries[run.index]));
  }

  public static Decision down(Ranking ranking, Score score, double alpha) {
    double level = PKey.of(alpha);
    List<Extreme> runs = ranking.map(run -> greatest(run, score, level));
    double[] carries = new double[runs.size()];
    double carry = PKey.ZERO;
    Extreme last = new Extreme();
    for (int r = 0; r < runs.size(); r++) {
      carries[r] = carry;
      if (carry <= level && runs.get(r).rank > 0) last = runs.get(r);
      carry = Math.max(carry, runs.get(r).score);
    }
    return new Decision(last.rank, last.key, run -> runningMaximum(run, score, carries[run.index]));
  }

  private static Extreme least(SortedRun run, Score score, double cap, double level) {
    IntToDoubleFunction scores = score.on(run);
    Extreme extreme = new Extreme();
    double least = cap;
    int passed = cap <= level ? run.keys.length : 0;
    for (int i = run.keys.length - 1; i >= 0; i--) {
      double value = scores.applyAsDouble(i);
      if (value < least) {
        least = value;
        if (passed == 0 && value <= level) passed = i + 1;
      }
    }
    extreme.score = least;
    return extreme.passesUpTo(run, passed);
  }

  private static Extreme greatest(SortedRun run, Score score, double level) {
    IntToDoubleFunction scores = score.on(run);
    Extreme extreme = new Extreme();
    double greatest = PKey.ZERO;
    int passed = 0;
    for (int i = 0; i < run.keys.length && greatest < 1; i++) {
      greatest = Math.max(greatest, scores.applyAsDouble(i));
      if (greatest <= level) passed = i + 1;
    }
    extreme.score = Math.min(1, greatest);
    return extreme.passesUpTo(run, passed);
  }

  private static Curve runningMinimum(SortedRun run, Score score, double carry) {
    IntToDoubleFunction scores = score.on(run);
    DoubleArrayList ends = new DoubleArrayList();
    DoubleArrayList values = DoubleArrayList.of(carry);
    double least = carry;
    for (int i = run.keys.length - 1; i >= 0; i--) {
      double value = scores.applyAsDouble(i);
      if (value < least) {
        ends.add(run.keys[i]);
        values.add(value);
        least = value;
      }
    }
    return new StepFunction(
        DoubleArrays.reverse(ends.toDoubleArray()), DoubleArrays.reverse(values.toDoubleArray()));
  }

  private static Curve runningMaximum(SortedRun run, Score score, double carry) {
    IntToDoubleFunction scores = score.on(run);
    DoubleArrayList ends = new DoubleArrayList();
    DoubleArrayList values = new DoubleArrayList();
    double greatest = carry;
    for (int i = 0; i < run.keys.length && greatest < 1; i++) {
      double value = Math.min(1, scores.applyAsDouble(i));
      if (value > greatest) {
        if (i > 0) {
          ends.add(run.keys[i - 1]);
          values.add(greatest);
        }
        greatest = value;
      }
    }
    values.add(greatest);
    return new StepFunction(ends.toDoubleArray(), values.toDoubleArray());
  }
}
