package dev.winnow.core.internal.pvalue;

import dev.winnow.core.internal.math.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/** Takes items by rising probability of error, for as long as their mean stays within a level. */
public final class RunningMean {
  private RunningMean() {}

  /**
   * The largest probability that is taken; −∞ if none is. Equal ones are taken together or not at
   * all. A ranking's tags, if any, are the numbers of items.
   */
  public static double threshold(Ranking errors, double level) {
    List<double[]> runs = errors.map(RunningMean::itemsSumAndFirstKey);
    double[][] before = new double[runs.size()][2];
    double[] following = new double[runs.size()];
    for (int r = 1; r < before.length; r++)
      before[r] = Vectors.add(before[r - 1].clone(), 1, runs.get(r - 1));
    double next = Double.NaN;
    for (int r = following.length - 1; r >= 0; r--) {
      following[r] = next;
      if (!Double.isNaN(runs.get(r)[2])) next = runs.get(r)[2];
    }
    Stepwise.Score score =
        run -> {
          double[] means = means(run, before[run.index][0], before[run.index][1]);
          double after = following[run.index];
          // Of equal probabilities only the last can pass, so the others score above any level.
          return i ->
              run.keys[i] == (i + 1 < means.length ? run.keys[i + 1] : after) ? 2 : means[i];
        };
    return Stepwise.up(errors, score, 2, level).threshold;
  }

  private static double[] itemsSumAndFirstKey(SortedRun run) {
    int size = run.keys.length;
    double items = IntStream.range(0, size).mapToDouble(i -> weight(run, i)).sum();
    double sum = IntStream.range(0, size).mapToDouble(i -> weight(run, i) * run.keys[i]).sum();
    return new double[] {items, sum, size == 0 ? Double.NaN : run.keys[0]};
  }

  /** The mean up to each index of a run, after so many items with this sum. */
  public static double[] means(SortedRun run, double items, double sum) {
    double[] means = new double[run.keys.length];
    for (int i = 0; i < means.length; i++) {
      items += weight(run, i);
      sum += weight(run, i) * run.keys[i];
      means[i] = sum / items;
    }
    return means;
  }

  private static double weight(SortedRun run, int i) {
    return run.tags.length == 0 ? 1 : run.tags[i];
  }
}
