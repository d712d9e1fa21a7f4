package dev.winnow.core.posthoc;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.posthoc.Leaves;
import dev.winnow.core.internal.posthoc.RegionTree;
import dev.winnow.core.internal.posthoc.RegionTree.RegionTreeBuilder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sets of tests in which signal may be concentrated. Any two are nested or disjoint. They must be
 * chosen without looking at the p-values.
 */
public final class Regions {
  /** The regions, and the smallest one that holds each test; −1 if none does. */
  record Placed(RegionTree tree, IntUnaryOperator home) {}

  /** Whether the regions rest on the order of the tests. */
  final boolean followOrder;

  private final Function<double[], Placed> placing;

  private Regions(boolean followOrder, Function<double[], Placed> placing) {
    this.followOrder = followOrder;
    this.placing = placing;
  }

  /**
   * Leaves of so many consecutive tests; the last may be shorter. Missing p-values do not count.
   */
  public static Regions leaves(int size, RegionFamily family) {
    return new Regions(
        true,
        keys -> {
          int[] before = new int[keys.length + 1];
          for (int i = 0; i < keys.length; i++)
            before[i + 1] = before[i] + (Double.isNaN(keys[i]) ? 0 : 1);
          Leaves leaves = new Leaves(before[keys.length], size, family);
          return new Placed(leaves.tree, i -> leaves.home(before[i]));
        });
  }

  /**
   * Regions from each test's labels, the widest level first: chromosomes, then genes. An empty or
   * null label is no region.
   */
  public static Regions nested(String[]... levels) {
    List<List<String>> labels =
        Arrays.stream(levels)
            .map(level -> Stream.of(level).map(label -> requireNonNullElse(label, "")).toList())
            .toList();
    return new Regions(
        false,
        keys -> {
          for (List<String> level : labels) Checks.sameLength("labels", level.size(), keys.length);
          RegionTreeBuilder builder = new RegionTreeBuilder();
          int[] homes =
              IntStream.range(0, keys.length)
                  .map(i -> builder.addPath(labels.stream().map(level -> level.get(i)).toList()))
                  .toArray();
          return new Placed(builder.build(), i -> homes[i]);
        });
  }

  /**
   * Any regions, by name, as indices of tests. They are reported from the largest to the smallest.
   */
  public static Regions of(Map<String, int[]> regions) {
    List<Map.Entry<String, int[]>> bySize =
        regions.entrySet().stream()
            .map(
                region ->
                    Map.entry(
                        region.getKey(), Arrays.stream(region.getValue()).distinct().toArray()))
            .sorted(Comparator.comparingInt(region -> -region.getValue().length))
            .toList();
    return new Regions(
        false,
        keys -> {
          int[] homes = new int[keys.length];
          Arrays.fill(homes, -1);
          RegionTreeBuilder builder = new RegionTreeBuilder();
          for (Map.Entry<String, int[]> region : bySize) {
            int[] tests = requireIndices(region.getValue(), keys.length);
            IntSummaryStatistics above =
                Arrays.stream(tests).map(i -> homes[i]).summaryStatistics();
            if (above.getMin() < above.getMax())
              throw RegionTree.overlap(bySize.get(above.getMax()).getKey(), region.getKey());
            int number = builder.add(region.getKey(), Math.max(-1, above.getMax()));
            for (int i : tests) homes[i] = number;
          }
          return new Placed(builder.build(), i -> homes[i]);
        });
  }

  static int[] requireIndices(int[] indices, int length) {
    for (int i : indices) {
      if (i < 0 || i >= length)
        throw new InvalidInputException(
            "There is no p-value at index " + i + ". Give indices from 0 to " + (length - 1) + ".");
    }
    return indices;
  }

  Placed place(double[] keys) {
    return placing.apply(keys);
  }
}
