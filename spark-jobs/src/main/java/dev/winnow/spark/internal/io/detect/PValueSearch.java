package dev.winnow.spark.internal.io.detect;

import static dev.winnow.spark.internal.io.detect.ColumnNames.isAdjusted;
import static dev.winnow.spark.internal.io.detect.ColumnNames.isEmpirical;
import static dev.winnow.spark.internal.io.detect.ColumnNames.isLeast;
import static dev.winnow.spark.internal.io.detect.ColumnNames.isLogarithm;
import static dev.winnow.spark.internal.io.detect.ColumnNames.isLoose;
import static dev.winnow.spark.internal.io.detect.ColumnNames.isPValue;
import static dev.winnow.spark.internal.io.detect.ColumnNames.isSideTest;
import static dev.winnow.spark.internal.io.detect.ColumnNames.mayBeAdjusted;
import static dev.winnow.spark.internal.io.detect.ColumnNames.mayBeAdjustedWithinRow;
import static dev.winnow.spark.internal.io.detect.ColumnNames.mayBePValue;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.internal.assumptions.ColumnEvidence;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Suggestion;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a table's column of p-values by its producer, its names and its first values; or asks.
 */
final class PValueSearch {
  private final Table table;
  private final Columns columns;
  private final Producer producer;
  private final FirstValues values;

  /** Why other columns were passed over. */
  private final List<String> asides = new ArrayList<>();

  PValueSearch(Table table, Producer producer) {
    this.table = table;
    this.producer = producer;
    columns = table.columns();
    values = new FirstValues(table);
  }

  ColumnChoice find(@Nullable PScale scale) {
    if (columns.isNumbered()) {
      if (columns.size() == 1) return new ColumnChoice(0, "It is the only column.", true);
      throw askAmongAll(
          "The input has no header. Give the number of the p-value column with --p-column.");
    }
    if (scale == PScale.Z) return only(ColumnNames.find(columns, ColumnNames::isZ), "z score");
    if (scale != null && scale != PScale.P && producer.cellKey().isEmpty()) {
      int[] logs =
          ColumnNames.find(
              columns, name -> isPValue(name) && isLogarithm(name) && !isSideTest(name));
      if (logs.length > 0) return only(logs, "logarithm of a p-value");
    }
    int[] own = producer.pValueColumns(columns);
    return own.length > 0 ? ofProducer(own) : byEvidence(scale == null || scale == PScale.P);
  }

  private ColumnChoice only(int[] found, String what) {
    if (found.length > 1) throw askAmong(found);
    if (found.length == 0)
      throw Checks.invalid(
          "No column is named like a %s. Name one with --p-column. The columns are: %s.",
          what, columns.listAll());
    return new ColumnChoice(
        found[0], "It is the only column that is named like a " + what + ".", true);
  }

  private ColumnChoice ofProducer(int[] own) {
    if (own.length > 1) throw askAmong(own);
    int[] others =
        columns.matching(
            c ->
                c != own[0]
                    && (producer.isRival(name(c))
                        || (isNamedSo(c)
                            && !isSideTest(name(c))
                            && !producer.passesOver(name(c)))));
    if (others.length > 0) values.load(IntStream.concat(IntStream.of(own), Arrays.stream(others)));
    warnOfOthers(
        own[0],
        keep(
            others,
            c ->
                values.areFractions(c)
                    && values.logScale(own[0], c) == null
                    && !ColumnEvidence.isAdjustedOverRows(values.of(own[0]), values.of(c))));
    return new ColumnChoice(
        own[0], "It is where " + producer.title + " writes the p-value of its test.", true);
  }

  private ColumnChoice byEvidence(boolean plain) {
    int[] named =
        columns.matching(c -> isPValue(name(c)) && FirstValues.holdsNumbers(table.type(c)));
    int[] weak = columns.matching(c -> !isPValue(name(c)) && mayBePValue(name(c)));
    int[] adjusted = ColumnNames.find(columns, ColumnNames::isAdjusted);
    if (named.length + weak.length + adjusted.length > 1 || named.length == 0)
      values.load(
          Stream.of(named, weak, adjusted, ColumnNames.find(columns, ColumnNames::isRaw))
              .flatMapToInt(Arrays::stream));
    boolean genotypes = Arrays.stream(named).anyMatch(c -> ColumnNames.comparesGenotypes(name(c)));
    int[] left =
        passOver(
            named,
            c -> isSideTest(name(c)) && !(genotypes && name(c).matches("(?i).*het.*")),
            "a check of quality, by its name");
    IntPredicate lookAlike = c -> isLoose(name(c)) && values.areOutOfRange(c);
    // One that stands alone is read, and its first bad cell then names the cause.
    if (plain && !Arrays.stream(left).allMatch(lookAlike))
      left = passOver(left, lookAlike, "not within 0..1");
    left = withoutCopies(left);
    weak = keep(weak, values::areFractions);
    if (left.length == 0) return withoutName(weak, adjusted);
    ColumnChoice allowing = withinRows(left, adjusted);
    if (allowing != null) return allowing;
    // Release 0.1.0 took such names for adjusted, and ran.
    int[] sounding = keep(left, c -> ColumnNames.soundsAdjusted(name(c)));
    if (sounding.length == left.length - 1)
      left = passOver(left, c -> ArrayUtils.contains(sounding, c), "perhaps adjusted, by its name");
    if (left.length > 1) throw askAmong(left);
    int taken = left[0];
    int[] unrelated =
        keep(
            adjusted,
            c ->
                mayBeAdjustedWithinRow(name(c))
                    && values.areFractions(c)
                    && ColumnEvidence.isOtherTest(values.of(taken), values.of(c)));
    warnOfOthers(
        taken,
        Stream.of(weak, sounding, unrelated)
            .flatMapToInt(Arrays::stream)
            .filter(c -> c != taken)
            .toArray());
    boolean alone = asides.isEmpty();
    passOver(
        adjusted,
        c -> mayBeAdjustedWithinRow(name(c)) || values.areFractions(c),
        "adjusted, by its name");
    String rest = asides.isEmpty() ? "." : ", but for " + String.join("; ", asides) + ".";
    return new ColumnChoice(
        left[0], "It is the only column that is named like a p-value" + rest, alone);
  }

  /** Leaves out the columns that only repeat another, as its logarithm or adjusted. */
  private int[] withoutCopies(int[] found) {
    int[] left = found;
    for (int p : found.length > 1 ? found : new int[0]) {
      if (!ArrayUtils.contains(left, p)) continue;
      left =
          passOver(
              left,
              c -> c != p && values.logScale(p, c) != null,
              "the logarithm of " + shown(p) + " in the first rows");
      left =
          passOver(
              left,
              c ->
                  c != p
                      && mayBeAdjusted(name(c))
                      && ColumnEvidence.isAdjustedOverRows(values.of(p), values.of(c)),
              shown(p) + " adjusted, by its name and first rows");
    }
    return left;
  }

  /**
   * Where a gene's row has the least p-value of its variants, only the one that allows for their
   * number is valid.
   */
  private @Nullable ColumnChoice withinRows(int[] named, int[] adjusted) {
    int[] wider = keep(ArrayUtils.addAll(named, adjusted), c -> mayBeAdjustedWithinRow(name(c)));
    boolean counted = ColumnNames.find(columns, ColumnNames::countsTests).length > 0;
    for (int p : named) {
      int[] allowing =
          keep(
              wider,
              c ->
                  c != p
                      && values.areFractions(c)
                      && ColumnEvidence.isAdjustedWithinRows(values.of(p), values.of(c)));
      if (allowing.length == 0
          || keep(named, c -> c != p && !ArrayUtils.contains(allowing, c)).length > 0) continue;
      // Permutations give ties, which a law that is fitted to them parts.
      int finest =
          Arrays.stream(allowing)
              .boxed()
              .max(Comparator.comparingLong(c -> Arrays.stream(values.of(c)).distinct().count()))
              .orElseThrow();
      long signs =
          Stream.of(counted, isLeast(name(p)), isEmpirical(name(finest)))
              .filter(sign -> sign)
              .count();
      String evidence =
          Wording.format(
              "In the first rows %s is far above %s, by a factor of each row's own.",
              shown(finest), shown(p));
      if (signs >= 2)
        return new ColumnChoice(
            finest,
            evidence
                + " With the columns' names, that shows "
                + shown(p)
                + " to be the least of many tests, which it allows for.",
            false);
      if (named.length == 1 && (signs == 1 || Arrays.stream(values.of(p)).noneMatch(x -> x > 0.2)))
        table
            .engine()
            .warn(
                Wording.format(
                    "%1$s If %2$s is the least of many tests, such as a gene's variants, it is not"
                        + " valid for its row; then pass --p-column %3$s.",
                    evidence, shown(p), shown(finest)));
    }
    return null;
  }

  private ColumnChoice withoutName(int[] weak, int[] adjusted) {
    int[] raw =
        keep(
            ColumnNames.find(columns, ColumnNames::isRaw),
            c ->
                Arrays.stream(adjusted)
                    .anyMatch(a -> ColumnEvidence.isAdjustedOverRows(values.of(c), values.of(a))));
    if (raw.length == 1)
      return new ColumnChoice(
          raw[0],
          "By its name and its first rows, it holds the p-values that "
              + columns.list(adjusted)
              + " adjusted.",
          false);
    // A name such as gwas_pMeta. One that starts with its p is as often a protein's.
    if (weak.length == 1 && !name(weak[0]).startsWith("p")) {
      table
          .engine()
          .warn(
              "The column "
                  + shown(weak[0])
                  + " is taken for the p-values, though its name hardly says so. Name them with"
                  + " --p-column.");
      return new ColumnChoice(
          weak[0], "No other column has a name that could be a p-value's.", true);
    }
    throw askAmongAll(
        adjusted.length == 0
            ? "No column is named like a study's p-value. Name one with --p-column."
            : "By their names, the input has only adjusted p-values ("
                + columns.list(adjusted)
                + "), and correcting twice is wrong. If a column has the raw ones, name it with"
                + " --p-column; otherwise export them.");
  }

  private void warnOfOthers(int taken, int[] others) {
    if (others.length > 0)
      table
          .engine()
          .warn(
              Wording.format(
                  "The p-values are taken from %s, but %s may hold others, such as conditional"
                      + " ones. Say which with --p-column.",
                  shown(taken), columns.list(others)));
  }

  private InvalidInputException askAmong(int[] found) {
    return ask(
        "The input has several p-value columns: "
            + columns.list(found)
            + ". Choose one with --p-column.",
        Arrays.stream(found).filter(c -> isEmpirical(name(c))).findFirst().orElse(found[0]));
  }

  /** Where no name helps, the candidates are the columns whose values could be p-values. */
  private InvalidInputException askAmongAll(String problem) {
    values.load(IntStream.range(0, columns.size()));
    int[] found = columns.matching(c -> values.areFractions(c) && !isAdjusted(name(c)));
    if (found.length == 0)
      return new InvalidInputException(problem + " The columns are: " + columns.listAll() + ".");
    return ask(
        problem + " These start with values within 0..1: " + columns.list(found) + ".",
        found[ColumnEvidence.likeliest(Arrays.stream(found).mapToObj(values::of).toList())]);
  }

  private InvalidInputException ask(String message, int example) {
    return Suggestion.ask(
        message, "take " + shown(example), "--p-column=" + columns.choice(example));
  }

  private int[] passOver(int[] found, IntPredicate test, String why) {
    int[] dropped = keep(found, test);
    if (dropped.length > 0) asides.add(columns.list(dropped) + " (" + why + ")");
    return ArrayUtils.removeElements(found, dropped);
  }

  private static int[] keep(int[] found, IntPredicate test) {
    return Arrays.stream(found).filter(test).toArray();
  }

  private boolean isNamedSo(int column) {
    return isPValue(name(column)) || mayBePValue(name(column));
  }

  private String name(int column) {
    return columns.given(column);
  }

  private String shown(int column) {
    return RowProblem.show(columns.choice(column));
  }
}
