package dev.winnow.spark.internal.io.text;

import java.io.Serializable;
import java.util.List;

/**
 * What the head of a text file says about the rest.
 *
 * @param headLines the lines before the first row, the header among them
 * @param header the header's cells as they stand; empty if there is none
 * @param names a name for each column; empty where it has none
 * @param trailing whether rows may end in a delimiter
 * @param probes columns of numbers: a line with a number in one of them is no repeated header
 * @param preamble the lines above the header that are not blank
 */
record TextLayout(
    Dialect dialect,
    NumberMarks marks,
    long headLines,
    List<String> header,
    List<String> names,
    boolean trailing,
    List<Integer> probes,
    List<String> preamble,
    List<String> warnings)
    implements Serializable {
  boolean isNumbered() {
    return header.isEmpty() && names.get(0).isEmpty();
  }

  int width() {
    return names.size();
  }
}
