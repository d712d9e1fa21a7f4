package dev.winnow.spark.internal.io.text;

import dev.winnow.spark.internal.io.Delimiter;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.io.text.Head.Line;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.Numbers.DecimalMark;
import dev.winnow.spark.internal.table.Thousands;
import java.io.Serializable;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The marks of decimals and of thousands in a text file. {@code AUTO} leaves one to each cell. */
record NumberMarks(DecimalMark decimal, DecimalMark thousands) implements Serializable {
  /** Takes what the user says, or else what the first rows leave no doubt about. */
  static NumberMarks of(List<Line> rows, Delimiter delimiter, ReadOptions options) {
    Set<DecimalMark> decimals = EnumSet.noneOf(DecimalMark.class);
    Set<DecimalMark> groups = EnumSet.noneOf(DecimalMark.class);
    for (Line row : rows) {
      for (String cell : row.cells()) {
        if (Thousands.isAmbiguous(cell) || !Numbers.isNumber(cell)) continue;
        DecimalMark group = Thousands.evident(cell);
        if (group != DecimalMark.AUTO) groups.add(group);
        if (group != DecimalMark.POINT && cell.contains(".")) decimals.add(DecimalMark.POINT);
        if (group != DecimalMark.COMMA && cell.contains(",")) decimals.add(DecimalMark.COMMA);
      }
    }
    DecimalMark thousands = options.thousands;
    if (thousands == DecimalMark.AUTO
        && groups.size() == 1
        && Collections.disjoint(groups, decimals)
        && !groups.contains(options.decimal)) thousands = groups.iterator().next();
    boolean commas =
        thousands == DecimalMark.POINT
            || (delimiter != Delimiter.COMMA
                && thousands == DecimalMark.AUTO
                && decimals.equals(Set.of(DecimalMark.COMMA)));
    return new NumberMarks(
        options.decimal == DecimalMark.AUTO && commas ? DecimalMark.COMMA : options.decimal,
        thousands);
  }

  /**
   * A column whose points are read as decimal ones but look like marks of thousands; −1 if there is
   * none.
   */
  int doubtful(List<Line> rows, int width, Delimiter delimiter) {
    if (decimal != DecimalMark.AUTO || thousands != DecimalMark.AUTO) return -1;
    List<String> cells = rows.stream().flatMap(row -> row.cells().stream()).toList();
    if (cells.stream()
        .anyMatch(
            cell -> cell.contains(".") && !Thousands.isAmbiguous(cell) && Numbers.isNumber(cell)))
      return -1;
    for (int c = 0; c < width; c++) {
      int column = c;
      List<String> own =
          rows.stream()
              .filter(row -> column < row.width())
              .map(row -> row.cells().get(column))
              .toList();
      // A writer of three decimals gives them to every number. Semicolons go with decimal commas.
      boolean mixed =
          delimiter == Delimiter.SEMICOLON
              || own.stream().anyMatch(cell -> cell.matches("[1-9]\\d\\d?"));
      if (mixed && own.stream().anyMatch(cell -> cell.contains(".") && Thousands.isAmbiguous(cell)))
        return c;
    }
    return -1;
  }
}
