package dev.winnow.spark.internal.compare;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.compare.RowKeys.KeyForm;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * One way to match the rows of two runs.
 *
 * @param columns those of the key in each of the tables
 * @param unordered whether the first two name a pair in either order
 * @param byId whether the first is an id, without which a row has no key
 */
record KeyChoice(Function<ResultTable, int[]> columns, boolean unordered, boolean byId) {
  /** The keys to try in turn. */
  static List<KeyChoice> candidates(
      FindingKind kind, ResultTable old, ResultTable latest, List<String> given) {
    List<ResultTable> both = List.of(old, latest);
    boolean pairs = both.stream().anyMatch(own -> !own.run().list("pairs").isEmpty());
    if (!given.isEmpty()) {
      Checks.require(
          kind == FindingKind.TESTS || kind == FindingKind.GROUPS,
          "--key is for tests and groups. Loci match by their places, and edges by their nodes."
              + " Leave it out.");
      boolean namesPair =
          given.size() > 1
              && both.stream()
                  .anyMatch(
                      own ->
                          Set.copyOf(own.run().list("pairs"))
                              .equals(Set.copyOf(given.subList(0, 2))));
      return List.of(
          new KeyChoice(
              own -> own.columns().require("--key, for " + own.run().name + ",", given),
              namesPair,
              false));
    }
    boolean many = both.stream().anyMatch(own -> own.run().summary.has("traits"));
    boolean traits = both.stream().allMatch(own -> own.trait() >= 0);
    Checks.require(
        traits || !many || kind == FindingKind.GROUPS,
        "One run is of many traits, and the other names none. Run both on the same traits.");
    Function<ResultTable, int[]> trait =
        own -> traits && (many || kind == FindingKind.TESTS) ? new int[] {own.trait()} : new int[0];
    return switch (kind) {
      case EDGES, DIRECTED_EDGES ->
          List.of(new KeyChoice(own -> new int[] {0, 1}, kind == FindingKind.EDGES, false));
      case LOCI ->
          List.of(
              new KeyChoice(
                  own ->
                      ArrayUtils.addAll(
                          trait.apply(own), own.layout().chromosome(), own.layout().position()),
                  false,
                  false));
      case GROUPS -> {
        Checks.require(
            labels(old).length == labels(latest).length
                && Objects.equals(old.run().text("window"), latest.run().text("window"))
                && !hasTopLevelBelow(old, latest)
                && !hasTopLevelBelow(latest, old),
            "The two runs define their groups in different ways. Give both the same --levels,"
                + " --regions or --window, and the same --family.");
        yield List.of(new KeyChoice(KeyChoice::labels, false, false));
      }
      case TESTS -> ofTests(both, pairs, trait);
    };
  }

  private static boolean hasTopLevelBelow(ResultTable one, ResultTable other) {
    List<String> levels = one.run().list("levels");
    return !levels.isEmpty() && other.run().list("levels").indexOf(levels.get(0)) > 0;
  }

  /** Of a top group: any trait, and then its label, its region's name, or its window. */
  private static int[] labels(ResultTable groups) {
    int levels = groups.run().list("levels").size();
    int unused = levels > 0 ? levels - 1 : groups.run().text("regions") != null ? 3 : 0;
    return IntStream.range(0, groups.layout().level() - unused).toArray();
  }

  private static List<KeyChoice> ofTests(
      List<ResultTable> both, boolean pairs, Function<ResultTable, int[]> trait) {
    List<String> pair =
        both.stream()
            .map(own -> own.run().list("pairs"))
            .max(Comparator.comparingInt(List::size))
            .orElseThrow();
    boolean alleles = both.stream().allMatch(own -> own.alleles().length > 0);
    List<KeyChoice> plain =
        pairs
            ? List.of(
                new KeyChoice(
                    own ->
                        named(
                            own,
                            own.run().list("pairs").isEmpty() ? pair : own.run().list("pairs")),
                    true,
                    false))
            : List.of(
                new KeyChoice(
                    own -> Arrays.stream(own.ids()).filter(c -> !isRowNumber(own, c)).toArray(),
                    false,
                    true),
                new KeyChoice(
                    own ->
                        ArrayUtils.addAll(
                            new int[] {own.layout().chromosome(), own.layout().position()},
                            alleles ? own.alleles() : new int[0]),
                    false,
                    false),
                new KeyChoice(KeyChoice::rowNames, false, true),
                new KeyChoice(
                    own -> isRowNumber(own, 0) ? new int[] {0} : new int[0], false, true));
    List<String> by =
        both.stream().flatMap(own -> own.run().list("by").stream()).distinct().toList();
    List<KeyChoice> usable = new ArrayList<>();
    for (KeyChoice choice : plain) {
      if (!choice.fits(both) || (choice.byId && !usable.isEmpty())) continue;
      KeyChoice whole = choice.and(trait);
      usable.add(whole);
      // A test may recur in each group, but it may also have moved to another.
      KeyChoice grouped = whole.and(own -> named(own, by));
      if (!by.isEmpty() && grouped.fits(both)) usable.add(grouped);
    }
    Checks.require(
        !usable.isEmpty(),
        "No column is seen to name the tests in both runs. Give --key, from: %s.",
        both.get(1).columns().listAll());
    return usable;
  }

  private static int[] named(ResultTable table, List<String> names) {
    return names.stream()
        .mapToInt(
            name ->
                table
                    .columns()
                    .find(
                        name.matches("\\d+") && table.columns().find(name) < 0
                            ? "column_" + name
                            : name))
        .toArray();
  }

  /** The first column but for row numbers, if it holds text or is called like names. */
  private static int[] rowNames(ResultTable table) {
    int first = isRowNumber(table, 0) ? 1 : 0;
    List<String> cells = table.table().peek(first).get(0);
    boolean names =
        cells.isEmpty()
            || Numbers.areText(cells)
            || ColumnNames.namesRows(table.columns().given(first), cells);
    return names && (first == 0 || Set.copyOf(cells).size() == cells.size())
        ? new int[] {first}
        : new int[0];
  }

  /** Whether a column is what R and pandas write before a table, which a result calls id. */
  private static boolean isRowNumber(ResultTable table, int column) {
    if (column > 0 || !table.columns().name(0).matches("(?i)id(_\\d+)?|x|index|unnamed: 0|\\.{3}1"))
      return false;
    List<String> cells = table.table().peek(0).get(0);
    return !cells.isEmpty() && cells.stream().allMatch(NumberUtils::isDigits);
  }

  /** Says so if this key is only the numbers of the rows. */
  void review(ResultTable table) {
    if (byId
        && isRowNumber(table, columns.apply(table)[0])
        && NumberTable.countsRows(table.table().peek(0).get(0)))
      table
          .table()
          .engine()
          .warn(
              "The tests are matched by the column "
                  + table.columns().name(0)
                  + ", which numbers the rows. That is right only if both inputs list the same"
                  + " tests in the same order. If not, give --key.");
  }

  private boolean fits(List<ResultTable> both) {
    List<int[]> found = both.stream().map(columns).toList();
    return found.get(0).length > 0
        && found.get(0).length == found.get(1).length
        && found.stream().flatMapToInt(Arrays::stream).allMatch(c -> c >= 0);
  }

  private KeyChoice and(Function<ResultTable, int[]> more) {
    return new KeyChoice(
        own ->
            Arrays.stream(ArrayUtils.addAll(columns.apply(own), more.apply(own)))
                .distinct()
                .toArray(),
        unordered,
        byId);
  }

  /**
   * How each column is spelt, judged by all the tables that are matched. The first is the new run's
   * findings.
   */
  KeyForm[] forms(List<ResultTable> tables) {
    ResultTable first = tables.get(0);
    int[] own = columns.apply(first);
    int[] alleles = first.alleles();
    boolean byAlleles =
        !unordered
            && alleles.length > 0
            && Arrays.stream(alleles).allMatch(c -> ArrayUtils.contains(own, c));
    boolean guarded =
        tables.stream().anyMatch(table -> table.run().option("excel_safe").asBoolean());
    KeyForm[] forms = new KeyForm[own.length];
    for (int k = 0; k < forms.length; k++) {
      int[] places = unordered && k < 2 ? new int[] {0, 1} : new int[] {k};
      long types =
          tables.stream()
              .flatMap(
                  table ->
                      Arrays.stream(places)
                          .mapToObj(place -> table.table().type(columns.apply(table)[place])))
              .distinct()
              .count();
      if (own[k] == first.layout().chromosome()
          || ColumnNames.isChromosome(first.columns().given(own[k]))) forms[k] = KeyForm.CHROMOSOME;
      else if (own[k] == first.layout().position()) forms[k] = KeyForm.POSITION;
      else if (byAlleles && ArrayUtils.contains(alleles, own[k])) forms[k] = KeyForm.ALLELE;
      else forms[k] = types == 1 && !guarded ? KeyForm.SAME : KeyForm.TEXT;
    }
    return forms;
  }
}
