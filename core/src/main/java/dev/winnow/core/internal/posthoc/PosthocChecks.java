package dev.winnow.core.internal.posthoc;

import dev.winnow.core.internal.assumptions.NeighbourLinkage;
import dev.winnow.core.internal.assumptions.NeighbourSample;
import dev.winnow.core.internal.assumptions.OrderedTests;
import dev.winnow.core.internal.assumptions.TestLayout;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.bounds.PlacedTests;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.posthoc.PosthocBound;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;

/** The checks of what a post hoc bound assumes beyond valid p-values. */
public final class PosthocChecks {
  /** The DKW bounds start to fail where linkage adds this share to the variance of a count. */
  private static final double TOLERATED_VARIANCE = 0.03;

  private PosthocChecks() {}

  public static boolean needsIndependence(PosthocOptions options) {
    return options.bound == PosthocBound.DKW
        || options.bound == PosthocBound.HYBRID
        || options.bound == PosthocBound.FISHER;
  }

  /**
   * {@code orders} gives the tests in each order that may bring linked ones together, and is asked
   * only if that matters.
   */
  public static void run(
      PosthocOptions options,
      long tests,
      Supplier<List<Partitioned<OrderedTests>>> orders,
      Remarks remarks) {
    if (options.usesRegions())
      remarks.skip(
          Assumption.REGIONS,
          "Winnow cannot see whether the regions were fixed before the results.");
    if (options.bound == PosthocBound.ARI || options.bound == PosthocBound.SIMES)
      remarks.skip(
          Assumption.INDEPENDENCE,
          "P-values cannot show their kind of dependence. That of linked variants does no harm.");
    if (!needsIndependence(options)) return;
    for (Partitioned<OrderedTests> order : orders.get()) {
      if (!passes(
          options, new NeighbourLinkage(NeighbourSample.of(order, tests, options.seed)), remarks))
        return;
    }
  }

  private static boolean passes(PosthocOptions options, NeighbourLinkage linkage, Remarks remarks) {
    String obstacle = linkage.obstacle();
    if (obstacle != null) {
      remarks.skip(Assumption.INDEPENDENCE, obstacle);
    } else if (linkage.addsVariance(TOLERATED_VARIANCE)) {
      String detail =
          "Neighbouring tests are not independent. %s The bound %s then shows findings in pure"
              + " noise. Use --bound ari, which allows linkage, or --bound holm, which allows any"
              + " dependence.";
      remarks.fail(
          Assumption.INDEPENDENCE,
          Wording.format(detail, linkage.describe(), options.bound),
          linkage.evidence());
      return false;
    } else {
      remarks.pass(Assumption.INDEPENDENCE, linkage.describe());
    }
    return true;
  }

  /** Neighbours for tests without places: those of one region, in the order of the input. */
  public static OrderedTests withinRegions(PlacedTests tests, long firstRow, long meanSize) {
    // Small regions are taken whole, however their tests are scattered over the input.
    long rows = meanSize <= 2 * TestLayout.STRETCH ? Long.MAX_VALUE : TestLayout.STRETCH;
    IntToLongFunction stretch =
        row -> {
          int home = tests.homes()[row];
          return RandomStreams.hash(
              home, (firstRow + row) / (home < 0 ? TestLayout.STRETCH : rows));
        };
    return new OrderedTests(tests.keys(), stretch, row -> (double) (firstRow + row));
  }
}
