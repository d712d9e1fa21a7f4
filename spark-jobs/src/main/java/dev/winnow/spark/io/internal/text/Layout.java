package dev.winnow.spark.io.internal.text;

import dev.winnow.spark.io.internal.Numbers;
import java.io.Serializable;
import java.util.List;

/**
 * What the head of a text file says about the rest.
 *
 * @param headLines the lines before the first row, the header among them
 * @param header the header's cells as they stand; empty if there is none
 * @param names a name for each column; empty where it has none
 * @param trailing whether rows may end in a delimiter
 * @param probe a column of numbers, in which text betrays a repeated header; −1 if there is none
 * @param preamble the lines above the header that are not blank
 */
record Layout(
    Dialect dialect,
    Numbers.DecimalMark decimal,
    long headLines,
    List<String> header,
    List<String> names,
    boolean trailing,
    int probe,
    List<String> preamble)
    implements Serializable {
  int width() {
    return names.size();
  }
}
