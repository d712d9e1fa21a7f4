package dev.winnow.core.internal.options;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.TraitFamily;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** The options of every method that takes many traits, pairs, or only the top hits. */
public abstract class StudyOptions<O extends StudyOptions<O>> extends PValueOptions<O> {
  @Option(
      label = "GLOB",
      help =
          "Each matching column holds the p-values of a trait, which is named by what * matches.")
  public @Nullable String pColumns;

  @Option(help = "Adds the column trait: what differs between the names of the files.")
  public boolean traitFromFile;

  @Option(
      label = "REGEX",
      help =
          "With --trait-from-file: the trait is this pattern's first group in the file's name, or"
              + " else in its path.")
  public @Nullable String traitPattern;

  @Option(label = "NAME", help = "pooled for one family of all traits, or trait for one each.")
  public @Nullable TraitFamily family;

  @Option(help = "The results hold only the findings.")
  public boolean onlyRejected;

  @Option(
      label = "COL",
      help =
          "The number of tests in each row's group, of which the input has the smallest p-values.")
  public @Nullable String totalTestsColumn;

  @Option(
      label = "COL",
      help =
          "Two columns that name an unordered pair. Each counts once, and the diagonal is no test."
              + " For a square matrix, two names for its rows and columns.")
  public List<String> pairs = List.of();

  /** Once the input is read: the sum of the groups' totals. No option. */
  public long summedTotals;

  /** Whether the input is to be made into one row for each test and trait. */
  public final boolean makesTraits() {
    return pColumns != null || traitFromFile;
  }

  /** Whether the user must say what a family is. */
  protected boolean needsFamily() {
    return makesTraits();
  }

  @Override
  public long statedTests() {
    return summedTotals;
  }

  @Override
  public final boolean statesEachTotal() {
    return totalTestsColumn != null;
  }

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    Checks.require(
        family != null || !needsFamily(),
        "With many traits, say what a finding is. --family pooled controls the error over all pairs"
            + " of a test and a trait, and --family trait within each trait. To find the traits"
            + " that have any signal, use hierarchy.");
    Checks.require(
        pColumns == null || pColumn == null,
        "--p-columns and --p-column both name the p-values. Give one of them.");
    Checks.require(
        pColumns == null || !traitFromFile,
        "--p-columns and --trait-from-file both name the traits. Give one of them.");
    Checks.require(
        traitPattern == null || traitFromFile,
        "--trait-pattern names the traits of --trait-from-file. Give that too.");
    Checks.require(
        pairs.isEmpty() || (pairs.size() == 2 && !pairs.get(0).equals(pairs.get(1))),
        "--pairs is %s. Give two different columns, as in --pairs A,B.",
        String.join(",", pairs));
    Checks.require(
        totalTestsColumn == null || genomicControl == null || !genomicControl.estimated(),
        "--genomic-control auto needs all p-values, and --total-tests-column says that some are"
            + " absent. Give the lambda itself.");
    if (traitPattern != null) checkPattern(traitPattern);
  }

  private static void checkPattern(String pattern) {
    try {
      Checks.require(
          Pattern.compile(pattern).matcher("").groupCount() > 0,
          "--trait-pattern %s has no group. Put the trait's part in parentheses.",
          pattern);
    } catch (PatternSyntaxException e) {
      throw new InvalidInputException(
          "--trait-pattern "
              + pattern
              + " is no regular expression: "
              + e.getDescription()
              + ". Correct it.",
          e);
    }
  }
}
