package dev.winnow.spark.internal.graph;

import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Numbers the names of one partition in order of arrival. A name that was seen is known by its
 * hash, without making text of it.
 */
final class NameCoder {
  private final Long2IntOpenHashMap byHash = new Long2IntOpenHashMap();
  private final Map<String, Integer> byText = new HashMap<>();
  private final List<String> fresh = new ArrayList<>();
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
    int code =
        byText.computeIfAbsent(
            name,
            unseen -> {
              fresh.add(unseen);
              return byText.size();
            });
    // Signs of a missing value share the hash 0, and NA can be a name.
    if (hash != 0) byHash.put(hash, code);
    return code;
  }

  /** The names that are new since the last call. */
  String[] take() {
    String[] names = fresh.toArray(String[]::new);
    fresh.clear();
    return names;
  }
}
