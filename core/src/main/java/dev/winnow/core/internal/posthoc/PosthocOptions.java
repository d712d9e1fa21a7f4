package dev.winnow.core.internal.posthoc;

import dev.winnow.core.internal.bounds.SelectionOptions;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.RegionFamily;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options of {@code posthoc}. */
public final class PosthocOptions extends SelectionOptions<PosthocOptions> {

  @Option(alias = "method", label = "NAME", help = "{choices}. Default: {default}.")
  public PosthocBound bound = PosthocBound.ARI;

  @Option(
      label = "SHARE",
      help = "For hybrid: the share of the level that regions get. Default: {default}.")
  public double gamma = 0.02;

  @Option(help = "For holm: gives the level of wholly rejected regions to the others.")
  public boolean refine;

  @Option(label = "N", help = "Regions from leaves of so many consecutive tests.")
  public @Nullable Long leafSize;

  @Option(label = "COL", help = "The order of the leaves. Default: that of the input.")
  public List<String> orderBy = List.of();

  @Option(
      alias = "region-family",
      label = "NAME",
      help = "The regions made from leaves: {choices}. Default: tree.")
  public @Nullable RegionFamily family;

  @Option(label = "COL", help = "Nested regions from labels, the widest first, such as CHR,gene.")
  public List<String> regionBy = List.of();

  @Option(
      label = "FILE.bed",
      help =
          "Regions from a BED file. They must be nested or disjoint, unless --overlapping is"
              + " given.")
  public @Nullable String regions;

  @Option(help = "Lets the intervals of --regions overlap in any way.")
  public boolean overlapping;

  public boolean usesRegions() {
    return bound == PosthocBound.DKW || bound == PosthocBound.HOLM || bound == PosthocBound.HYBRID;
  }

  /** What would serve better than these options, once resolved; null if nothing is known to. */
  public @Nullable String advice() {
    if (bound != PosthocBound.HOLM || family != RegionFamily.TREE || refine) return null;
    return "With holm, a tree of regions never shows more than its leaves alone. --family partition"
        + " gives each leaf twice the level.";
  }

  @Override
  protected void check(Objections objections) {
    int ways =
        (leafSize == null ? 0 : 1) + (regionBy.isEmpty() ? 0 : 1) + (regions == null ? 0 : 1);
    Checks.require(
        ways <= 1,
        "Regions are given in several ways. Keep one of --leaf-size, --region-by and --regions.");
    super.check(objections);
    Checks.fraction("--gamma", gamma);
    Checks.require(
        !refine || bound == PosthocBound.HOLM,
        "--refine is for --bound holm, the only one that can clear a whole region. Leave it out, or"
            + " choose that bound.");
    Checks.require(
        ways == 1 || !usesRegions(),
        "--bound %s needs regions. Give --leaf-size N, --region-by COL or --regions FILE.bed.",
        bound);
    if (leafSize != null) Checks.atLeast("--leaf-size", leafSize, 1);
    Checks.require(
        leafSize != null || (orderBy.isEmpty() && family == null),
        "--order-by and --family are for leaves. Give --leaf-size N too, or leave them out.");
    Checks.require(
        !overlapping || regions != null,
        "--overlapping is for the intervals of --regions. Give those too, or leave it out.");
  }

  @Override
  protected void fillDefaults() {
    if (family == null && leafSize != null) family = RegionFamily.TREE;
  }
}
