package dev.winnow.spark.internal.table;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Many short texts in two objects, which is cheap to cache and to send. */
public final class LabelDictionary implements Serializable {
  private static final long serialVersionUID = 1;

  /** Joins the cells of a label that spans several columns. */
  private static final String SEPARATOR = "\0";

  private final String text;
  private final int[] ends;
  private transient @Nullable Object2IntOpenHashMap<String> places;

  public LabelDictionary(List<String> labels) {
    text = String.join("", labels);
    ends = labels.stream().mapToInt(String::length).toArray();
    Arrays.parallelPrefix(ends, Integer::sum);
  }

  public static String of(Rows row, int[] columns) {
    if (columns.length == 1) return row.text(columns[0]).strip();
    StringJoiner label = new StringJoiner(SEPARATOR);
    for (int column : columns) label.add(row.text(column).strip().replace(SEPARATOR, "\\0"));
    return label.toString();
  }

  public int size() {
    return ends.length;
  }

  public String get(int index) {
    return text.substring(index == 0 ? 0 : ends[index - 1], ends[index]);
  }

  /** The label's cells, one for each of its columns. */
  public List<String> cells(int index, int columns) {
    return List.of(get(index).split(SEPARATOR, columns));
  }

  /** The label as a person would write it. */
  public String show(int index) {
    return get(index).replace(SEPARATOR, "/");
  }

  /** The place of each label. */
  public synchronized Object2IntOpenHashMap<String> places() {
    if (places == null) {
      places = new Object2IntOpenHashMap<>(size());
      for (int i = 0; i < size(); i++) places.put(get(i), i);
    }
    return places;
  }
}
