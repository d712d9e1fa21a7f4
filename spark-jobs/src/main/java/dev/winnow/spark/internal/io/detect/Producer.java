package dev.winnow.spark.internal.io.detect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.assumptions.ColumnEvidence;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A program whose result files Winnow knows. What is known of each stands in {@code producers.txt},
 * which explains its entries.
 */
public final class Producer {
  public static final Producer UNKNOWN = new Producer("");
  public static final List<Producer> ALL = load();
  private static final Pattern MINUS = Pattern.compile("(^|\\s)[-\\u2212\\u2013](?=[a-z])");
  private static final Pattern SIGNS = Pattern.compile("[^a-z0-9]+");

  /** The name that users know it by; empty for an unknown one. */
  public final String title;

  private final Map<String, String> facts = new HashMap<>();

  private Producer(String title) {
    this.title = title;
  }

  private static List<Producer> load() {
    List<Producer> all = new ArrayList<>();
    try (InputStream in = Producer.class.getResourceAsStream("/dev/winnow/producers.txt")) {
      for (String line : new String(requireNonNull(in).readAllBytes(), UTF_8).lines().toList()) {
        if (line.startsWith("[")) all.add(new Producer(line.substring(1, line.length() - 1)));
        else if (!line.isEmpty() && !line.startsWith("#"))
          all.get(all.size() - 1)
              .facts
              .put(
                  StringUtils.substringBefore(line, " = "),
                  StringUtils.substringAfter(line, " = "));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return List.copyOf(all);
  }

  public static Producer of(Table table) {
    Columns columns = table.columns();
    List<String> keys =
        IntStream.range(0, columns.size()).mapToObj(c -> key(columns.given(c))).toList();
    List<Producer> fitting =
        ALL.stream()
            .filter(
                one ->
                    one.isMarked(keys) && one.declaresCellKey(table) && !one.hasPlainValues(table))
            .toList();
    return fitting.stream()
        .filter(one -> one.pValueColumns(columns).length > 0)
        .findFirst()
        .orElse(fitting.isEmpty() ? UNKNOWN : fitting.get(0));
  }

  /** The names of the columns, where rows without a header are those of a known program. */
  public static Optional<List<String>> namesOf(List<List<String>> rows) {
    return ALL.stream()
        .filter(
            one ->
                one.facts.containsKey("cells")
                    && !rows.isEmpty()
                    && rows.stream().allMatch(one::writes))
        .findFirst()
        .map(Producer::usualColumns);
  }

  private boolean writes(List<String> row) {
    String kinds = fact("cells").replace(" ", "");
    return row.size() == kinds.length()
        && IntStream.range(0, row.size()).allMatch(c -> isOfKind(row.get(c), kinds.charAt(c)));
  }

  private static boolean isOfKind(String cell, char kind) {
    return switch (kind) {
      case 'i' -> cell.matches("-?\\d+|NA");
      case 'n' -> Numbers.isNumber(cell) || Numbers.isMissing(cell);
      case 's' -> cell.matches("[-+.]");
      default -> true;
    };
  }

  /** A name as the list of producers writes it. */
  private static String key(String name) {
    return StringUtils.strip(
        SIGNS.matcher(MINUS.matcher(Columns.fold(name)).replaceAll(" neg ")).replaceAll("_"), "_");
  }

  private static Predicate<String> pattern(String names) {
    List<String> choices = List.of(names.split("\\|", -1));
    return names.contains("*")
        ? Pattern.compile(names.replace("*", ".*")).asMatchPredicate()
        : choices::contains;
  }

  private String fact(String name) {
    return facts.getOrDefault(name, "");
  }

  private Stream<String> items(String name) {
    return Stream.of(StringUtils.splitByWholeSeparator(fact(name), ", "));
  }

  private boolean isMarked(List<String> keys) {
    return items("marks")
        .anyMatch(
            mark ->
                Stream.of(StringUtils.split(mark, '+'))
                    .allMatch(names -> keys.stream().anyMatch(pattern(names))));
  }

  /**
   * Any VCF has the same columns. Without its preamble, one of a study shows only by having a
   * single sample.
   */
  private boolean declaresCellKey(Table table) {
    return cellKey().isEmpty()
        || table.columns().size() == usualColumns().size()
        || table.preamble().stream()
            .anyMatch(line -> line.startsWith("##FORMAT=<ID=" + cellKey() + ","))
        || table.peek(table.columns().find("format")).get(0).stream()
            .anyMatch(layout -> List.of(layout.split(":", -1)).contains(cellKey()));
  }

  /**
   * Whether plain p-values stand where this program would have logarithms, under a name that does
   * not say so.
   */
  private boolean hasPlainValues(Table table) {
    return find(table.columns(), "neglog10")
        .flatMapToInt(Arrays::stream)
        .filter(c -> !Columns.fold(table.columns().given(c)).contains("log"))
        .anyMatch(
            c ->
                ColumnEvidence.areProbabilities(
                    table.peek(c).get(0).stream().mapToDouble(Numbers::guess).toArray()));
  }

  private Stream<int[]> find(Columns columns, String fact) {
    return items(fact)
        .map(Producer::pattern)
        .map(fits -> ColumnNames.find(columns, name -> fits.test(key(name))))
        .filter(found -> found.length > 0);
  }

  private boolean lists(String fact, String name) {
    return items(fact).anyMatch(names -> pattern(names).test(key(name)));
  }

  public List<String> usualColumns() {
    return items("usual").toList();
  }

  /** The key of the p-value among a cell's values; empty if it has a column to itself. */
  String cellKey() {
    return fact("cell-key");
  }

  /** The columns of the most preferred kind of p-value that is there. */
  int[] pValueColumns(Columns columns) {
    if (!cellKey().isEmpty())
      return IntStream.range(columns.find("format") + 1, columns.size()).toArray();
    int[] found = find(columns, "p").findFirst().orElse(new int[0]);
    // Of names that differ only in their signs, such as p.value and a pasted p_value, its own is
    // the usual one.
    int[] usual =
        Arrays.stream(found).filter(c -> usualColumns().contains(columns.given(c))).toArray();
    return usual.length == 1
            && Arrays.stream(found).mapToObj(c -> key(columns.given(c))).distinct().count() == 1
        ? usual
        : found;
  }

  /** Whether it writes such a column, and few users mean that one. */
  boolean passesOver(String name) {
    return !isRival(name)
        && (lists("p", name)
            || usualColumns().stream().anyMatch(usual -> key(usual).equals(key(name))));
  }

  boolean isRival(String name) {
    return lists("rivals", name);
  }

  boolean isPValue(String name) {
    return lists("p", name);
  }

  boolean isLeastOfMany(String name) {
    return lists("least", name);
  }

  /** The logarithm that it writes under a name; null if it writes none. */
  @Nullable PScale logScale(String name) {
    return lists("neglog10", name) ? PScale.NEGLOG10 : lists("log10", name) ? PScale.LOG10 : null;
  }

  /**
   * The column of −log10 p that stands in where one of its own p-values has underflowed; −1 if none
   * does.
   */
  int backup(Columns columns, int pColumn) {
    return isPValue(columns.given(pColumn))
        ? find(columns, "backup").mapToInt(found -> found[0]).findFirst().orElse(-1)
        : -1;
  }

  /** The columns that together identify a test; none if that is not known. */
  public int[] idColumns(Columns columns) {
    if (columns.isNumbered()) return new int[0];
    if (!facts.containsKey("ids"))
      return Arrays.stream(ColumnNames.find(columns, ColumnNames::isId)).limit(1).toArray();
    return find(columns, "ids").mapToInt(found -> found[0]).toArray();
  }

  /** Whether the tests are of variants and one trait, where true signal is rare. */
  public boolean isAssociationStudy(Columns columns) {
    if (facts.containsKey("study")) return fact("study").equals("variants");
    boolean placed =
        ColumnNames.find(columns, ColumnNames::isChromosome).length > 0
            && ColumnNames.positions(columns).length > 0;
    return (placed || ColumnNames.find(columns, ColumnNames::isVariantId).length > 0)
        && ColumnNames.find(columns, ColumnNames::isMolecular).length == 0;
  }

  /** Whether it has a TEST column that names each row's term of the model. */
  public boolean hasTerms() {
    return facts.containsKey("terms");
  }

  /** Whether each of those terms tests the variant. */
  public boolean listsNoCovariates() {
    return fact("terms").equals("variant");
  }

  /** What its users should know, unless their condition shows that they do. */
  public Optional<String> caution(Columns columns, @Nullable String where) {
    boolean heeded = where != null && StringUtils.containsIgnoreCase(where, fact("caution-on"));
    return find(columns, "caution-on")
        .findAny()
        .filter(found -> !heeded)
        .map(found -> fact("caution"));
  }
}
