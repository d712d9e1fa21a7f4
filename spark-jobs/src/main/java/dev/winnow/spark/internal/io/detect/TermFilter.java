package dev.winnow.spark.internal.io.detect;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.RowProblem;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * Keeps the variant's own rows where a TEST column gives one row for each term of a model.
 *
 * <p>The whole column decides, so a reader starts with a guess, counts the terms, and asks {@link
 * #settle}.
 */
public record TermFilter(int column, boolean additiveOnly, KnownFormat format)
    implements Serializable {
  /** A TEST column with more distinct values than this does not hold the terms of a model. */
  public static final int MAX_TERMS = 1000;

  public static final TermFilter NONE = new TermFilter(-1, false, KnownFormat.UNKNOWN);

  private static final String ADDITIVE = "ADD";
  private static final Pattern VARIANT_TERM =
      Pattern.compile(
          "(ADD|DOM|DOMDEV|REC|HET|HOM)([x-].+)?|GENO.*|USER_.*|TREND|ALLELIC|AFF|UNAFF");

  public static TermFilter guess(Columns columns, KnownFormat format) {
    int column = columns.find("test");
    return column < 0 ? NONE : new TermFilter(column, format.hasTerms(), format);
  }

  public boolean keeps(String term) {
    return !additiveOnly || term.equals(ADDITIVE);
  }

  /** The filter that these counts of rows by term call for. */
  public TermFilter settle(Map<String, Long> counts, Engine engine) {
    boolean additive = counts.containsKey(ADDITIVE);
    if (counts.size() <= 1) return additive ? this : new TermFilter(column, false, format);
    // Elsewhere a column of this name may be anything, such as each test's id.
    if (!format.hasTerms()
        && counts.keySet().stream().noneMatch(term -> VARIANT_TERM.matcher(term).matches())) {
      if (counts.values().stream().anyMatch(count -> count > 1))
        engine.warn(
            "All rows are one family, whatever their TEST. To keep those apart, use --by or"
                + " --where.");
      return this;
    }
    List<String> variantTerms =
        counts.keySet().stream()
            .filter(term -> format == KnownFormat.REGENIE || VARIANT_TERM.matcher(term).matches())
            .toList();
    if (!additive || variantTerms.size() == counts.size()) {
      StringJoiner listed = new StringJoiner(", ");
      for (String term : counts.keySet().stream().limit(30).toList())
        listed.add(Wording.format("%s (%,d)", RowProblem.show(term), counts.get(term)));
      throw Checks.invalid(
          "The TEST column has several tests: %s. Choose one with --where \"TEST = '%s'\", make"
              + " each a family with --by TEST, or pool them with --where \"TEST IS NOT NULL\".",
          listed, variantTerms.isEmpty() ? counts.keySet().iterator().next() : variantTerms.get(0));
    }
    if (variantTerms.size() > 1)
      engine.warn(
          "Only the ADD rows are tested, though "
              + String.join(", ", variantTerms)
              + " all test the variant. Choose others with --where on TEST.");
    return new TermFilter(column, true, format);
  }
}
