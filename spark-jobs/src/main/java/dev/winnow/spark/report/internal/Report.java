package dev.winnow.spark.report.internal;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.SortedIndex;
import dev.winnow.spark.io.internal.Rows;
import dev.winnow.spark.io.internal.Table;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataTypes;
import scala.Tuple2;

/** The figures and the top results of a job. None grows with the data. */
public final class Report {
  public static final int TOP_ROWS = 20;
  private static final int LONGEST_CELL = 120;

  /** Ranks a row; lower comes first. */
  @FunctionalInterface
  public interface Rank extends Serializable {
    double of(Rows row);
  }

  /** The few first rows of many. */
  public static final class Leaders implements Serializable {
    private static final long serialVersionUID = 1;
    private final ArrayList<Tuple2<Double, String[]>> rows = new ArrayList<>();
    private double bar = Double.POSITIVE_INFINITY;

    public boolean wants(double rank) {
      return rank < bar;
    }

    /** Of equal ranks the earlier stays ahead. */
    public void add(double rank, String[] cells) {
      rows.add(
          SortedIndex.first(rows.size(), i -> rows.get(i)._1() > rank), new Tuple2<>(rank, cells));
      if (rows.size() > TOP_ROWS) rows.remove(TOP_ROWS);
      if (rows.size() == TOP_ROWS) bar = rows.get(TOP_ROWS - 1)._1();
    }

    public Leaders merge(Leaders later) {
      later.rows.forEach(row -> add(row._1(), row._2()));
      return this;
    }

    public List<List<String>> cells() {
      return rows.stream().map(row -> List.of(row._2())).toList();
    }
  }

  public final List<Figure> figures = new ArrayList<>();

  /** Tables by title, each with its header first. */
  final Map<String, List<List<String>>> tables = new LinkedHashMap<>();

  public void table(String title, List<String> header, List<List<String>> rows) {
    if (!rows.isEmpty())
      tables.put(
          title,
          Stream.concat(Stream.of(header), rows.stream())
              .map(row -> row.stream().map(Report::shortened).toList())
              .toList());
  }

  /** The first rows of a table by some rank. */
  public void top(String title, Table table, Rank rank) {
    List<Boolean> fractions =
        new ArrayList<>(
            IntStream.range(0, table.columns().size())
                .mapToObj(c -> table.type(c).equals(DataTypes.DoubleType))
                .toList());
    table(
        title,
        table.columns().names(),
        table
            .openAll()
            .map(
                rows -> {
                  Leaders leaders = new Leaders();
                  while (rows.next()) {
                    if (leaders.wants(rank.of(rows)))
                      leaders.add(
                          rank.of(rows),
                          IntStream.range(0, fractions.size())
                              .mapToObj(
                                  c -> fractions.get(c) ? rounded(rows.text(c)) : rows.text(c))
                              .toArray(String[]::new));
                  }
                  return leaders;
                })
            .collect()
            .stream()
            .reduce(new Leaders(), Leaders::merge)
            .cells());
  }

  /** Long fractions keep four digits. */
  public static String rounded(String cell) {
    Matcher number = Pattern.compile("(-?\\d+\\.\\d{7,})([eE]-?\\d+)?").matcher(cell);
    return !number.matches()
        ? cell
        : new BigDecimal(number.group(1)).round(new MathContext(4)).toPlainString()
            + requireNonNullElse(number.group(2), "");
  }

  private static String shortened(String cell) {
    return cell.length() > LONGEST_CELL
        ? cell.substring(0, cell.offsetByCodePoints(0, LONGEST_CELL / 2)) + "…"
        : cell;
  }
}
