package dev.winnow.core.internal.hierarchy;

import dev.winnow.core.TraitFamily;
import dev.winnow.core.hierarchy.Combination;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.internal.options.StudyOptions;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of {@code hierarchy}. */
public final class HierarchyOptions extends StudyOptions<HierarchyOptions> {
  @Option(
      label = "COL",
      help =
          "The columns that name each test's groups, the widest first. Default with many traits:"
              + " trait.")
  public List<String> levels = List.of();

  @Option(
      label = "FILE",
      help = "The groups are the intervals of a BED file, such as genes. They may overlap.")
  public @Nullable String regions;

  @Option(label = "N", help = "The groups are windows of so many bases.")
  public @Nullable Long window;

  @Option(label = "NAME", help = "How a group gets its p-value: {choices}. Default: {default}.")
  public Combination combine = Combination.SIMES;

  @Option(
      label = "COL",
      help = "A ready p-value for each of the narrowest groups, such as pval_beta.")
  public @Nullable String groupPColumn;

  @Option(
      label = "COL",
      help = "Each test's chromosome, for --regions and --window. Default: detected.")
  public @Nullable String chromosomeColumn;

  @Option(label = "COL", help = "Each test's position, from 1. Default: detected.")
  public @Nullable String positionColumn;

  /** The levels of groups above the tests. */
  public int depth() {
    return Math.max(1, levels.size());
  }

  @Override
  protected boolean needsFamily() {
    return false;
  }

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    long ways =
        Stream.of(!levels.isEmpty(), regions != null, window != null)
            .filter(given -> given)
            .count();
    Checks.require(
        ways <= 1, "--levels, --regions and --window each define the groups. Give one of them.");
    Checks.require(
        ways == 1 || family == TraitFamily.POOLED || (makesTraits() && family == null),
        "No groups are named. Give --levels with columns such as a gene's name, --regions with a"
            + " BED file, or --window with a width."
            + (family == null ? "" : " For the traits themselves, give --family pooled."));
    Checks.require(
        groupPColumn == null || genomicControl == null,
        "--genomic-control cannot correct the p-values of --group-p-column, which are not of one"
            + " statistic. Leave one of them out.");
    if (window != null) Checks.atLeast("--window", window, 1);
    Checks.require(
        new HashSet<>(levels).size() == levels.size(),
        "--levels names a column twice. Name each once.");
    Checks.require(
        regions == null || (groupPColumn == null && totalTestsColumn == null),
        "A test may lie in several --regions, so it has no one group's p-value or total. Name its"
            + " group with --levels.");
    Checks.require(
        regions != null || window != null || (chromosomeColumn == null && positionColumn == null),
        "--chromosome-column and --position-column are for --regions and --window. Leave them"
            + " out.");
  }
}
