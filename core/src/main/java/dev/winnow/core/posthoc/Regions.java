package dev.winnow.core.posthoc;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.bounds.Forest;
import dev.winnow.core.internal.bounds.Overlaps;
import dev.winnow.core.internal.bounds.RegionSet;
import dev.winnow.core.internal.bounds.RegionTree;
import dev.winnow.core.internal.bounds.RegionTree.RegionTreeBuilder;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.posthoc.Leaves;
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
 * Sets of tests in which signal may be concentrated. Any two are nested or disjoint, unless they
 * are {@link #overlapping}. They must be chosen without looking at the p-values.
 */
public final class Regions {

  /**
   * The regions' names, each test's home, and what makes the regions from the tests in each of so
   * many homes.
   */
  record Placed(
      RegionTree tree, IntUnaryOperator home, int homes, Function<long[], RegionSet> regions) {
    Placed(RegionTree tree, IntUnaryOperator home) {
      this(tree, home, tree.size(), own -> Forest.of(tree.parents, own));
    }
  }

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
            int[] tests = Checks.indices(region.getValue(), keys.length);
            IntSummaryStatistics above =
                Arrays.stream(tests).map(i -> homes[i]).summaryStatistics();
            if (above.getMin() < above.getMax())
              throw RegionTree.overlap(
                  bySize.get(above.getMax()).getKey(), region.getKey(), "use Regions.overlapping");
            int number = builder.add(region.getKey(), Math.max(-1, above.getMax()));
            for (int i : tests) homes[i] = number;
          }
          return new Placed(builder.build(), i -> homes[i]);
        });
  }

  /**
   * Regions of consecutive tests that may overlap in any way, such as sliding windows. Region i
   * reaches from the index {@code from[i]} to before {@code to[i]}. The bound is 4.2.5 of Durand
   * (2018), which for nested or disjoint regions is the usual one.
   */
  public static Regions overlapping(int[] from, int[] to) {
    double[] starts = Arrays.stream(from).asDoubleStream().toArray();
    double[] ends = Arrays.stream(to).asDoubleStream().toArray();
    return new Regions(
        false,
        keys -> {
          Checks.require(
              starts.length == ends.length
                  && IntStream.range(0, starts.length)
                      .allMatch(
                          r -> starts[r] >= 0 && starts[r] < ends[r] && ends[r] <= keys.length),
              "A region is empty, or reaches beyond the tests. Give each a start and a later end,"
                  + " from 0 to %s.",
              keys.length);
          RegionTreeBuilder names = new RegionTreeBuilder();
          for (int r = 0; r < starts.length; r++)
            names.add((long) starts[r] + 1 + "-" + (long) ends[r], -1);
          double[] cuts = Overlaps.cuts(starts, ends);
          return new Placed(
              names.build(),
              i -> Overlaps.home(cuts, i),
              cuts.length,
              own -> Overlaps.of(starts, ends, own));
        });
  }

  Placed place(double[] keys) {
    return placing.apply(keys);
  }
}
