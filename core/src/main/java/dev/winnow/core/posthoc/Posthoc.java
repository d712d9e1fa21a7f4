package dev.winnow.core.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.internal.assumptions.OrderCheck;
import dev.winnow.core.internal.assumptions.PValueArray;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.bounds.RegionTree;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.posthoc.PosthocOptions;
import dev.winnow.core.internal.posthoc.PosthocProcedure;
import dev.winnow.core.internal.pvalue.KeySort;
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
 * <p>The Simes bound says that a selection S has at most min over k of (#{p in S above αk/m} + k −
 * 1) false positives among m tests. The default, closed testing, puts Hommel's smaller h in the
 * place of m. The bounds on regions give each of K regions a bound at level α/K, and add these up
 * over the best cover of S. {@link PosthocBound} says what each assumes.
 *
 * <p>The default agrees with the R package hommel, and the Simes and DKW bounds with sanssouci. NaN
 * is a missing p-value. A test outside every region counts as possibly false.
 *
 * <p>Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Posthoc {
  private final PosthocOptions options;
  private final @Nullable Regions regions;

  private Posthoc(PosthocOptions options, @Nullable Regions regions) {
    this.options = options;
    this.regions = regions;
  }

  /** All-resolutions inference with 95% confidence. */
  public static Posthoc withDefaults() {
    return new Posthoc(new PosthocOptions(), null);
  }

  /** The bound; {@code ARI} by default. */
  public Posthoc bound(PosthocBound value) {
    return with(copy -> copy.bound = requireNonNull(value));
  }

  /** The scale of the input; plain p-values by default. */
  public Posthoc pScale(PScale value) {
    return with(copy -> copy.pScale = requireNonNull(value));
  }

  /**
   * Divides the χ² statistics by a λ, such as an LD score intercept, if that is above 1; off by
   * default.
   */
  public Posthoc genomicControl(double lambda) {
    return with(copy -> copy.genomicControl = NumberOrEstimate.of(lambda));
  }

  /** Genomic control by the p-values' own λ, which polygenic signal raises too. */
  public Posthoc estimateGenomicControl() {
    return with(copy -> copy.genomicControl = NumberOrEstimate.AUTO);
  }

  /** The chance that any bound is wrong; 0.05 by default. */
  public Posthoc alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** Whether a failed check throws {@link GuaranteeInDoubtException}; not by default. */
  public Posthoc strict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Posthoc accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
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
    return new Posthoc(options.with(copy -> copy.regions = "regions"), requireNonNull(value));
  }

  /** Does the work that all selections share. */
  public PosthocBounds calibrate(double[] pValues) {
    return OptionNames.inJava(
        Posthoc.class,
        () -> {
          options.checkOnArrays();
          Remarks remarks = new Remarks();
          PValueArray input = PValueArray.of(pValues, options, remarks);
          double[] keys = input.keys();
          boolean inLeaves = regions != null && regions.followOrder && options.usesRegions();
          if (inLeaves) new OrderCheck(keys).check(remarks);
          int[] order = KeySort.order(keys);
          Checks.requireTests(order.length > 0);
          Regions.Placed placed =
              regions == null
                  ? new Regions.Placed(RegionTree.none(), i -> -1)
                  : regions.place(keys);
          return new PosthocBounds(
              new PosthocProcedure(options), input, order, placed, inLeaves, remarks);
        });
  }

  private Posthoc with(Consumer<PosthocOptions> change) {
    return new Posthoc(options.with(change), regions);
  }
}
