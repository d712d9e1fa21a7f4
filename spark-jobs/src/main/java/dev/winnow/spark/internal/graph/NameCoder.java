package dev.winnow.spark.internal.graph;

import dev.winnow.spark.internal.table.LabelDictionary.Coder;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * Numbers the names of one partition in order of arrival. A name that was seen is known by its
 * hash, without making text of it.
 */
final class NameCoder {
  final Coder byText = new Coder();
  private final Long2IntOpenHashMap byHash = new Long2IntOpenHashMap();
  private final String[] titles;

  NameCoder(String[] titles) {
    this.titles = titles;
  }

  int code(Rows row, int column) {
    long hash = row.hash(column);
    int known = byHash.getOrDefault(hash, -1);
    if (known >= 0) return known;
    String name = row.text(column).strip();
    if (name.isEmpty())
      throw new RowProblem(titles[column] + " is empty. Give a name, or remove the row.");
    int code = byText.code(name);
    // Signs of a missing value share the hash 0, and NA can be a name.
    if (hash != 0) byHash.put(hash, code);
    return code;
  }
}
