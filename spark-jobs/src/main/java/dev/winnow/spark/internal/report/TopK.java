package dev.winnow.spark.internal.report;

import dev.winnow.core.internal.pvalue.SortedIndex;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import scala.Tuple3;

/** The few first of many items, by a rank and then by their place. */
public final class TopK<T> implements Serializable {
  private static final int LISTED = 20;

  private final ArrayList<Tuple3<Double, Long, T>> entries = new ArrayList<>();
  private final int size;
  private double bar = Double.POSITIVE_INFINITY;

  public TopK() {
    this(LISTED);
  }

  public TopK(int size) {
    this.size = size;
  }

  /** Whether an item of this rank, after all that were added, would be among the first. */
  public boolean wants(double rank) {
    return rank < bar;
  }

  public void add(double rank, long place, T item) {
    int at = SortedIndex.first(entries.size(), i -> isAfter(entries.get(i), rank, place));
    entries.add(at, new Tuple3<>(rank, place, item));
    if (entries.size() > size) entries.remove(size);
    if (entries.size() == size) bar = entries.get(size - 1)._1();
  }

  private boolean isAfter(Tuple3<Double, Long, T> entry, double rank, long place) {
    return entry._1() > rank || (entry._1() == rank && entry._2() > place);
  }

  public TopK<T> merge(TopK<T> other) {
    other.entries.forEach(entry -> add(entry._1(), entry._2(), entry._3()));
    return this;
  }

  public double[] ranks() {
    return entries.stream().mapToDouble(Tuple3::_1).toArray();
  }

  public long[] places() {
    return entries.stream().mapToLong(Tuple3::_2).toArray();
  }

  public List<T> items() {
    return entries.stream().map(Tuple3::_3).toList();
  }
}
