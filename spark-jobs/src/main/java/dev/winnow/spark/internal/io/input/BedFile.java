package dev.winnow.spark.internal.io.input;

import dev.winnow.core.internal.assumptions.Genome;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.RowProblem;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;

/** The intervals of a BED file, which are 0-based and half-open, by chromosome and start. */
public final class BedFile implements Serializable {
  private record Interval(int line, String chromosome, long start, long end, String name) {
    String label(Map<String, Long> uses) {
      String place = chromosome + ":" + start + "-" + end;
      if (name.isEmpty()) return place;
      return uses.getOrDefault(name, 0L) > 1 ? name + " " + place : name;
    }
  }

  public final String file;

  /** Each interval's name, or else its place. A name that recurs is followed by the place. */
  public final String[] names;

  public final int[] lines;

  /** The names without any place after them. */
  private final String[] bareNames;

  /** For each interval, the one up to it on its chromosome that ends last. */
  private final int[] furthest;

  private final long[] starts;
  private final long[] ends;

  /**
   * Each stretch of intervals is a binary tree with its middle as root; this is the furthest end in
   * a subtree.
   */
  private final long[] reach;

  private final List<String> chromosomes = new ArrayList<>();
  private final int[] firstOfChromosome;

  private BedFile(String file, List<Interval> intervals) {
    this.file = file;
    intervals.sort(
        Comparator.comparing((Interval interval) -> Genome.canonical(interval.chromosome))
            .thenComparingLong(Interval::start)
            .thenComparingLong(interval -> -interval.end));
    Map<String, Long> uses =
        intervals.stream().collect(Collectors.groupingBy(Interval::name, Collectors.counting()));
    names = intervals.stream().map(interval -> interval.label(uses)).toArray(String[]::new);
    bareNames = intervals.stream().map(interval -> interval.label(Map.of())).toArray(String[]::new);
    furthest = new int[names.length];
    lines = intervals.stream().mapToInt(Interval::line).toArray();
    starts = intervals.stream().mapToLong(Interval::start).toArray();
    ends = intervals.stream().mapToLong(Interval::end).toArray();
    IntArrayList firsts = new IntArrayList();
    for (int i = 0; i < names.length; i++) {
      String chromosome = Genome.canonical(intervals.get(i).chromosome);
      boolean same = i > 0 && chromosome.equals(chromosomes.get(chromosomes.size() - 1));
      furthest[i] = same && ends[furthest[i - 1]] >= ends[i] ? furthest[i - 1] : i;
      if (same) continue;
      chromosomes.add(chromosome);
      firsts.add(i);
    }
    firsts.add(names.length);
    firstOfChromosome = firsts.toIntArray();
    reach = new long[names.length];
    for (int c = 0; c < chromosomes.size(); c++)
      index(firstOfChromosome[c], firstOfChromosome[c + 1]);
  }

  /** Reads a file, plain or packed, that an option names. */
  public static BedFile read(String option, String file, Configuration hadoop) {
    List<Interval> intervals = new ArrayList<>();
    int number = 0;
    for (String line : SideFile.lines(option, file, hadoop)) {
      String bare = line.strip();
      number++;
      if (bare.isEmpty() || bare.matches("(#|(track|browser)\\s).*")) continue;
      String[] cells = bare.split(bare.contains("\t") ? " *\t *" : " +", -1);
      boolean header = intervals.isEmpty() && cells.length > 2 && cells[1].matches("(?i).*start.*");
      if (!header) intervals.add(interval(file + " line " + number, number, cells));
    }
    Checks.require(
        !intervals.isEmpty(),
        file + " holds no interval. Give lines of chromosome, start and end.");
    return new BedFile(file, intervals);
  }

  private static Interval interval(String where, int line, String[] cells) {
    Checks.require(
        cells.length >= 3,
        "%s: there are fewer than three fields. Give chromosome, start and end, separated by tabs.",
        where);
    long start = coordinate(where, cells[1]);
    long end = coordinate(where, cells[2]);
    if (start >= end)
      throw Checks.invalid(
          "%s: the interval from %s to %s is empty. BED counts from 0 and leaves out the end, so"
              + " position 100 alone is 99 to 100.",
          where, start, end);
    return new Interval(
        line, cells[0], start, end, cells.length > 3 && !cells[3].equals(".") ? cells[3] : "");
  }

  /** R writes 100000 as 1e+05, and pandas as 100000.0. */
  private static long coordinate(String where, String cell) {
    Checks.require(
        cell.matches("\\d{1,15}(\\.\\d+)?([eE]\\+?0?\\d)?") && Double.parseDouble(cell) % 1 == 0,
        where + ": " + RowProblem.show(cell) + " is not a position. Give whole numbers from 0.");
    return (long) Double.parseDouble(cell);
  }

  private long index(int from, int to) {
    if (from == to) return 0;
    int root = (from + to) >>> 1;
    reach[root] = Math.max(ends[root], Math.max(index(from, root), index(root + 1, to)));
    return reach[root];
  }

  /** The number here of each of a table's chromosomes, or −1. Warns of those that it lacks. */
  public int[] match(List<String> labels, Engine engine) {
    int[] numbers = new int[labels.size()];
    for (int l = 0; l < numbers.length; l++) numbers[l] = numberOf(labels.get(l));
    Set<String> unmatched = new TreeSet<>(NaturalOrder::compare);
    unmatched.addAll(chromosomes);
    labels.forEach(label -> unmatched.remove(Genome.canonical(label)));
    String sample = String.join(", ", unmatched.stream().limit(10).toList());
    if (unmatched.size() == chromosomes.size())
      throw Checks.invalid(
          "No chromosome of %s (%s) is in the input, which has %s. Name them alike, or check"
              + " --chromosome-column.",
          file, sample, String.join(", ", labels.stream().limit(26).toList()));
    if (unmatched.isEmpty()) return numbers;
    boolean onX = unmatched.contains("X") || unmatched.contains("23");
    engine.warn(
        Wording.format(
            "The input has no rows on some chromosomes of %s: %s. Their intervals are empty.%s",
            file, sample, onX ? " X and 23 are not taken for the same; name them alike." : ""));
    return numbers;
  }

  /** The number here of a chromosome; −1 if the file lacks it. */
  public int numberOf(String chromosome) {
    return Math.max(-1, Collections.binarySearch(chromosomes, Genome.canonical(chromosome)));
  }

  /** The names of the chromosomes, by their numbers here. */
  public List<String> chromosomes() {
    return Collections.unmodifiableList(chromosomes);
  }

  /**
   * The first interval that holds a 1-based position, or else the nearest, and of two the earlier.
   */
  public int nearest(int chromosome, double position) {
    IntArrayList holding = new IntArrayList();
    forEachAt(chromosome, position, holding::add);
    if (!holding.isEmpty()) return holding.getInt(0);
    int first = firstOfChromosome[chromosome];
    int end = firstOfChromosome[chromosome + 1];
    int after = first + SortedIndex.first(end - first, i -> starts[first + i] >= position);
    if (after == first) return first;
    return after == end || distance(furthest[after - 1], position) <= distance(after, position)
        ? furthest[after - 1]
        : after;
  }

  /** The bases from a 1-based position to an interval; 0 inside it. */
  public double distance(int interval, double position) {
    return Math.max(0, Math.max(starts[interval] + 1 - position, position - ends[interval]));
  }

  public String bareName(int interval) {
    return bareNames[interval];
  }

  /** The first base of an interval, counted from 1. */
  public long first(int interval) {
    return starts[interval] + 1;
  }

  public long last(int interval) {
    return ends[interval];
  }

  /** The number here of an interval's chromosome. */
  public int chromosomeOf(int interval) {
    return SortedIndex.first(chromosomes.size(), c -> firstOfChromosome[c + 1] > interval);
  }

  /** Visits, in order, the intervals that hold a 1-based position. */
  public void forEachAt(int chromosome, double position, IntConsumer visit) {
    if (chromosome >= 0)
      search(firstOfChromosome[chromosome], firstOfChromosome[chromosome + 1], position, visit);
  }

  private void search(int from, int to, double position, IntConsumer visit) {
    int root = (from + to) >>> 1;
    if (from == to || reach[root] < position) return;
    search(from, root, position, visit);
    if (starts[root] >= position) return;
    if (position <= ends[root]) visit.accept(root);
    search(root + 1, to, position, visit);
  }

  /** For each interval, the latest earlier one that it meets; −1 if there is none. */
  public int[] lastMet() {
    int[] met = new int[names.length];
    for (int c = 0; c < chromosomes.size(); c++) {
      for (int i = firstOfChromosome[c]; i < firstOfChromosome[c + 1]; i++) {
        met[i] = i == firstOfChromosome[c] ? -1 : i - 1;
        while (met[i] >= 0 && ends[met[i]] <= starts[i]) met[i] = met[met[i]];
      }
    }
    return met;
  }

  public boolean endsLater(int one, int other) {
    return ends[one] > ends[other];
  }
}
