package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Suggestion;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Conditions;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the variant's own rows where a column gives one row for each term of a model. The whole
 * column decides, so the first scan guesses.
 */
final class ModelTerms implements RowCheck {
  private static final String ADDITIVE = "ADD";
  private static final Predicate<String> OF_VARIANT =
      Pattern.compile(
              "(ADD|DOM|DOMDEV|REC|HET|HOM)([x-].+)?|GENO.*|USER_.*|TREND|ALLELIC|AFF|UNAFF")
          .asMatchPredicate();
  private static final Predicate<String> MAIN_EFFECT =
      Pattern.compile("ADD|DOM|REC|HET|HOM").asMatchPredicate();
  private static final Predicate<String> GENOTYPE =
      Pattern.compile(
              "(?i)add(itive)?|dom(inant)?|rec(essive)?|snp|variant|g|gt|geno(type)?|dosage")
          .asMatchPredicate();
  private static final Predicate<String> COVARIATE =
      Pattern.compile(
              "(?i)\\(?intercept\\)?|const|(age|sex|gender|batch|covar|smok).{0,10}|bmi|(pc|cov)_?\\d+")
          .asMatchPredicate();

  final int column;
  private final String name;

  /** The user's condition, which a suggested one must keep. */
  private final @Nullable String where;

  /** Whether the producer is known to list terms there, and whether it then lists no covariate. */
  private final boolean known;

  private final boolean allOfVariant;

  /** Whether the other columns show tests of variants. */
  private final boolean ofVariants;

  /** The one term that is kept; if null, all are but {@link #dropped}. */
  private @Nullable String only;

  private TreeSet<String> dropped = new TreeSet<>();
  private final TermCounts seen = new TermCounts();

  private ModelTerms(
      int column,
      String name,
      @Nullable String where,
      boolean known,
      boolean allOfVariant,
      boolean ofVariants) {
    this.ofVariants = ofVariants;
    this.column = column;
    this.name = name;
    this.where = where;
    this.known = known;
    this.allOfVariant = allOfVariant;
  }

  /** Takes a column TEST, or else one of a similar name whose first cells name a covariate. */
  static Optional<ModelTerms> find(Table table, Producer producer, @Nullable String where) {
    Columns columns = table.columns();
    boolean ofVariants = producer.isAssociationStudy(columns);
    int test = columns.find("test");
    if (test >= 0) {
      ModelTerms terms =
          new ModelTerms(
              test,
              columns.name(test),
              where,
              producer.hasTerms(),
              producer.listsNoCovariates(),
              ofVariants);
      terms.only = producer.hasTerms() ? ADDITIVE : null;
      return Optional.of(terms);
    }
    return Arrays.stream(
            columns.matching(
                c -> ColumnNames.isTerm(columns.given(c)) && table.type(c) instanceof StringType))
        .filter(c -> table.peek(c).get(0).stream().filter(COVARIATE).count() > 1)
        .mapToObj(c -> new ModelTerms(c, columns.name(c), where, false, false, ofVariants))
        .findFirst();
  }

  @Override
  public int[] columns() {
    return new int[] {column};
  }

  @Override
  public RowCheck fresh() {
    ModelTerms copy = new ModelTerms(column, name, where, known, allOfVariant, ofVariants);
    copy.only = only;
    copy.dropped = dropped;
    return copy;
  }

  @Override
  public boolean keeps(Rows row) {
    String term = row.text(column).strip();
    // A variant that could not be tested may have no term.
    if (!term.equals(ADDITIVE) && Numbers.isMissing(term)) return true;
    seen.add(term, 1);
    return only == null ? !dropped.contains(term) : term.equals(only);
  }

  @Override
  public void merge(RowCheck later) {
    seen.merge(((ModelTerms) later).seen);
  }

  private List<String> terms(Predicate<String> test) {
    return seen.counts.keySet().stream().filter(test).toList();
  }

  private List<String> variantTerms() {
    return terms(OF_VARIANT.or(term -> allOfVariant));
  }

  @Override
  public boolean reconsider() {
    String guess = only;
    Set<String> before = dropped;
    Set<String> common = seen.besideEachOther();
    boolean namesVariants =
        common.stream().anyMatch(COVARIATE)
            || terms(term -> !common.contains(term) && !term.matches(".*\\d.*")).isEmpty();
    dropped =
        new TreeSet<>(
            namesVariants && common.stream().noneMatch(MAIN_EFFECT.or(GENOTYPE))
                ? common
                : Set.of());
    if (seen.counts.size() <= 1 && dropped.isEmpty())
      only = seen.counts.isEmpty() || seen.counts.containsKey(ADDITIVE) ? guess : null;
    else only = dropped.isEmpty() ? mainTerm() : null;
    return !Objects.equals(guess, only) || !before.equals(dropped);
  }

  /** The one term that tests the variant; null to keep all. */
  private @Nullable String mainTerm() {
    List<String> ofVariant = variantTerms();
    if (name.equalsIgnoreCase("test") && (known || !ofVariant.isEmpty())) {
      List<String> main = terms(MAIN_EFFECT);
      if (ofVariant.size() == seen.counts.size()
          || !(main.contains(ADDITIVE) || (main.size() == 1 && hasCovariates())))
        throw ask(ofVariant);
      return main.contains(ADDITIVE) ? ADDITIVE : main.get(0);
    }
    List<String> genotypes = terms(GENOTYPE);
    // In an experiment, other terms such as a treatment or an interaction are questions too.
    int covariates = terms(COVARIATE).size();
    boolean restAreCovariates =
        covariates == seen.counts.size() - 1
            || (ofVariants && covariates > 0 && terms(term -> term.contains(":")).isEmpty());
    return genotypes.size() == 1 && restAreCovariates ? genotypes.get(0) : null;
  }

  private boolean hasCovariates() {
    return known || ofVariants || !terms(COVARIATE).isEmpty();
  }

  private InvalidInputException ask(List<String> ofVariant) {
    String example = ofVariant.isEmpty() ? seen.counts.firstKey() : ofVariant.get(0);
    String message =
        Wording.format(
            "The TEST column has several tests: %s. Choose one with --where \"%s\", make each a"
                + " family with --by TEST where the command has that, or pool them with --where"
                + " \"TEST IS NOT NULL\".",
            seen.list(), Conditions.is("TEST", "=", example));
    return Suggestion.ask(
        message,
        "take " + RowProblem.show(example),
        "--where="
            + (where == null ? "" : "(" + where + ") AND ")
            + Conditions.is("TEST", "=", example));
  }

  @Override
  public void report(long rows, Engine engine) {
    if (!dropped.isEmpty()) {
      String covariates =
          dropped.stream().limit(30).map(RowProblem::show).collect(Collectors.joining(", "));
      engine.warn(
          Wording.format(
              "The rows whose %1$s is one of %2$s are skipped as covariates, since they recur"
                  + " beside each of the others. To choose the rows yourself, name %1$s in"
                  + " --where.",
              name, covariates));
    } else if (seen.counts.size() > 1 && only != null) {
      String kept = Wording.format("Only the rows with %s = %s are tests.", name, only);
      if (variantTerms().size() > 1)
        engine.warn(
            Wording.format(
                "Only the %s rows are tested, though %s all test the variant. Choose others with"
                    + " --where on %s.",
                only, String.join(", ", variantTerms()), name));
      else if (OF_VARIANT.test(only) && hasCovariates()) engine.note(kept);
      else
        engine.warn(
            kept
                + " The others are taken for covariates. To choose the rows yourself, name "
                + name
                + " in --where.");
    } else if (seen.counts.size() > 1
        && seen.counts.values().stream().anyMatch(count -> count > 1)) {
      List<String> covariates = terms(COVARIATE);
      String among =
          covariates.isEmpty()
              ? ""
              : ", and some, such as " + covariates.get(0) + ", may be of covariates";
      engine.warn(
          "All rows are one family, whatever their "
              + name
              + among
              + ". To keep those apart, use --by where the command has it, or --where.");
    }
  }
}
