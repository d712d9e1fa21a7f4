package dev.winnow.core.internal.weighted;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.pvalue.PKey;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The most rejections that a {@link Relaxation}'s constraint allows among the real p-values, at the
 * least cost.
 *
 * <p>At the relaxation's last slope s, call a point's excess its cost less s times its rank, above
 * that of its group's vertex. A choice of r rejections is feasible just when its excesses add up to
 * at most (s − rate)(r̄ − r). So only points close to the hulls can be in a choice near r̄, and a
 * small dynamic programme over them finds it. The search widens until it does.
 */
final class ExactChoice {
  private static final long MAX_STEPS = 100_000_000;

  /** Points close enough to their hulls to be chosen. */
  private static final class NearHull implements Serializable {
    final IntArrayList groups = new IntArrayList();
    final LongArrayList shifts = new LongArrayList();
    final DoubleArrayList keys = new DoubleArrayList();
    final DoubleArrayList excesses = new DoubleArrayList();

    void add(int group, long shift, double key, double excess) {
      groups.add(group);
      shifts.add(shift);
      keys.add(key);
      excesses.add(excess);
    }
  }

  /** The cheapest way to shift the number of rejections, as a chain of departures from vertices. */
  private record Way(long shift, double excess, int group, double key, @Nullable Way before) {}

  private ExactChoice() {}

  /** The largest rejected key of each group. */
  static double[] of(SortedGroups grouped, Relaxation relaxed) {
    double[] cutoffs = relaxed.keys.clone();
    if (relaxed.slope == Double.POSITIVE_INFINITY) return cutoffs;
    double room = relaxed.rejections - Arrays.stream(relaxed.ranks).sum();
    double unit = relaxed.slope - relaxed.rate;
    double tolerance = Relaxation.ROUNDING * relaxed.cost;
    for (double width = 1; ; width *= 2) {
      // The vertices themselves are feasible, so the search ends there at the latest.
      double reach = Math.min(room, width);
      double gap = unit * reach + tolerance;
      for (Way end : ways(points(grouped, relaxed, gap), gap).descendingMap().values()) {
        double shortfall = room - end.shift;
        if (shortfall > reach) break;
        if (end.excess > unit * shortfall + tolerance) continue;
        for (Way way = end; way.before != null; way = way.before) cutoffs[way.group] = way.key;
        return cutoffs;
      }
    }
  }

  private static List<NearHull> points(SortedGroups grouped, Relaxation relaxed, double gap) {
    double[] prices = relaxed.prices;
    long[] ranks = relaxed.ranks;
    double[] vertices = Arrays.stream(relaxed.keys).map(PKey::toDouble).toArray();
    double slope = relaxed.slope;
    return grouped.collect(
        NearHull::new,
        (points, g, run) -> {
          // Index −1 of a group's first run stands for rejecting nothing.
          for (int i = run.index == 0 ? -1 : 0; i < run.keys.length; i++) {
            double key = i < 0 ? PKey.ZERO : run.keys[i];
            long shift = run.rank(i) - ranks[g];
            double excess = prices[g] * (PKey.toDouble(key) - vertices[g]) - slope * shift;
            if (excess <= gap && shift != 0 && (i + 1 == run.keys.length || run.keys[i + 1] > key))
              points.add(g, shift, key, Math.max(0, excess));
          }
        });
  }

  /** For each change in the number of rejections, the cheapest way to it within the gap. */
  private static NavigableMap<Long, Way> ways(List<NearHull> parts, double gap) {
    Map<Long, Way> ways = new HashMap<>(Map.of(0L, new Way(0, 0, -1, 0, null)));
    List<Way> earlier = List.of();
    int group = -1;
    long steps = 0;
    for (NearHull points : parts) {
      for (int i = 0; i < points.groups.size(); i++) {
        if (points.groups.getInt(i) != group) {
          group = points.groups.getInt(i);
          earlier = ways.values().stream().sorted(Comparator.comparingDouble(Way::excess)).toList();
        }
        for (Way from : earlier) {
          double excess = from.excess + points.excesses.getDouble(i);
          if (excess > gap) break;
          if (++steps > MAX_STEPS) {
            throw new InvalidInputException(
                "Too many weightings are about equally good for an exact search. Use fewer groups,"
                    + " or --method cross.");
          }
          long shift = from.shift + points.shifts.getLong(i);
          Way known = ways.get(shift);
          if (known == null || excess < known.excess)
            ways.put(shift, new Way(shift, excess, group, points.keys.getDouble(i), from));
        }
      }
    }
    return new TreeMap<>(ways);
  }
}
