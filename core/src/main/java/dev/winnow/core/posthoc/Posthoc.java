package dev.winnow.core.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.posthoc.OrderCheck;
import dev.winnow.core.internal.posthoc.PosthocProcedure;
import dev.winnow.core.internal.posthoc.RegionTree;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.PKey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on the number of false positives that hold for all selections at once, however they are
 * picked. Durand (2018), chapter 4.
 *
 * <pre>{@code
 * PosthocBounds bounds = Posthoc.withDefaults().calibrate(pValues);
 * long real = bounds.of(indicesOfMyLocus).minTrue();
 * }</pre>
 *
 * <p>NaN is a missing p-value. Instances are immutable: each option returns a copy. Bad input
 * throws {@link InvalidInputException}.
 */
public final class Posthoc {
  private PosthocBound bound = PosthocProcedure.DEFAULT_BOUND;
  private PScale scale = PScale.P;
  private double alpha = Checks.DEFAULT_ALPHA;
  private double gamma = PosthocProcedure.DEFAULT_GAMMA;
  private boolean refine;
  private @Nullable Regions regions;

  private Posthoc() {}

  /** All-resolutions inference with 95% confidence. */
  public static Posthoc withDefaults() {
    return new Posthoc();
  }

  /** The bound; {@code ARI} by default. */
  public Posthoc bound(PosthocBound value) {
    return with(copy -> copy.bound = requireNonNull(value));
  }

  /** The scale of the input; plain p-values by default. */
  public Posthoc pScale(PScale value) {
    return with(copy -> copy.scale = requireNonNull(value));
  }

  /** The chance that any bound is wrong; 0.05 by default. */
  public Posthoc alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** The share of α that {@code HYBRID} spends on regions; 0.02 by default. */
  public Posthoc gamma(double value) {
    return with(copy -> copy.gamma = value);
  }

  /**
   * Whether {@code HOLM} gives the level of wholly rejected regions to the others; not by default.
   */
  public Posthoc refine(boolean value) {
    return with(copy -> copy.refine = value);
  }

  /** The regions, which {@code DKW}, {@code HOLM} and {@code HYBRID} need. */
  public Posthoc regions(Regions value) {
    return with(copy -> copy.regions = requireNonNull(value));
  }

  /** Does the work that all selections share. */
  public PosthocBounds calibrate(double[] pValues) {
    PosthocProcedure procedure = new PosthocProcedure(bound, alpha, gamma, refine);
    procedure.checkRegions(regions != null);
    double[] keys = PKey.of(pValues, scale);
    List<String> warnings = new ArrayList<>();
    if (regions != null && regions.followOrder && procedure.usesRegions())
      new OrderCheck(keys).check(warnings::add);
    int[] order = KeySort.order(keys);
    Checks.require(
        order.length > 0, "There are no tests. Give at least one p-value that is not NaN.");
    return new PosthocBounds(
        procedure,
        keys,
        order,
        regions == null ? new Regions.Placed(RegionTree.none(), i -> -1) : regions.place(keys),
        warnings);
  }

  private Posthoc with(Consumer<Posthoc> change) {
    Posthoc copy = new Posthoc();
    copy.bound = bound;
    copy.scale = scale;
    copy.alpha = alpha;
    copy.gamma = gamma;
    copy.refine = refine;
    copy.regions = regions;
    change.accept(copy);
    return copy;
  }
}
