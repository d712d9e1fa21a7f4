package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.KeySort;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The samples of each batch. */
public final class Batches {
  /** Batches of this size have ranks of their own. */
  private static final int RANKED_ALONE = 15;

  private final List<int[]> members;

  private Batches(List<int[]> members) {
    this.members = members;
  }

  /** Takes each sample's label. */
  public static Batches of(List<?> labels) {
    Map<Object, IntArrayList> byLabel = new LinkedHashMap<>();
    for (int s = 0; s < labels.size(); s++)
      byLabel.computeIfAbsent(labels.get(s), label -> new IntArrayList()).add(s);
    Checks.require(
        2 * byLabel.size() <= labels.size(),
        "The %,d samples are in %,d batches, and one that is alone in its batch tells nothing."
            + " Check --batch-column.",
        labels.size(),
        byLabel.size());
    return new Batches(byLabel.values().stream().map(IntArrayList::toIntArray).toList());
  }

  public int count() {
    return members.size();
  }

  /** Takes each batch's mean from a variable, in place, if there are several. */
  double[] centre(double[] column) {
    if (count() == 1) return column;
    for (int[] batch : members) {
      double mean = Vectors.sum(KeySort.gather(column, batch)) / batch.length;
      for (int s : batch) column[s] -= mean;
    }
    return column;
  }

  /**
   * Gives a variable's normal scores, centred in each batch. Ranks within a batch undo any effect
   * of it that keeps their order.
   */
  UnaryOperator<double[]> normalScores() {
    if (members.stream().anyMatch(batch -> batch.length < RANKED_ALONE)) {
      NormalScores all = new NormalScores(members.stream().mapToInt(batch -> batch.length).sum());
      return column -> centre(all.of(column));
    }
    List<NormalScores> each =
        members.stream().map(batch -> new NormalScores(batch.length)).toList();
    return column -> {
      double[] scores = new double[column.length];
      for (int b = 0; b < count(); b++) {
        int[] batch = members.get(b);
        double[] own = each.get(b).of(KeySort.gather(column, batch));
        for (int m = 0; m < batch.length; m++) scores[batch[m]] = own[m];
      }
      return scores;
    };
  }
}
