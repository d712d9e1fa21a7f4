package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.discrete.Terms.TermKind;
import dev.winnow.core.internal.discrete.WindowPoints.WindowPointsBuilder;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Regrouping;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.pvalue.KeySort;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A range of thresholds, cut into windows that each hold few enough support points for one task. A
 * window includes its lower bound. Where it is cut bears on balance and not on results.
 */
final class Windows implements Regrouping<Catalog, WindowPoints, Sweep> {
  private static final int SAMPLES_PER_WINDOW = 64;
  private static final int BATCH_POINTS = 1_000_000;
  private static final double[] NO_POINTS = {};

  final Terms terms;
  final double[] bounds;
  private final ExactTest test;

  Windows(ExactTest test, Terms terms, double... bounds) {
    this.test = test;
    this.terms = terms;
    this.bounds = bounds;
  }

  /** Cuts this one window into some of about the given size, from a sample. */
  Windows divide(Partitioned<Catalog> catalogs, long size) {
    long stride = Math.max(1, size / SAMPLES_PER_WINDOW);
    List<double[]> parts = catalogs.map(catalog -> sample(catalog, stride));
    double[] sample = KeySort.sorted(parts.stream().flatMapToDouble(Arrays::stream).toArray());
    int step = (int) (size / stride);
    DoubleStream inner =
        IntStream.iterate(step, i -> i < sample.length, i -> i + step)
            .mapToDouble(i -> sample[i])
            .filter(t -> t > bounds[0] && t < bounds[1]);
    double[] cuts = DoubleStream.concat(inner, Arrays.stream(bounds)).sorted().distinct().toArray();
    return new Windows(test, terms, cuts);
  }

  private double[] sample(Catalog catalog, long stride) {
    DoubleArrayList sample = new DoubleArrayList();
    UniformRandomProvider random = RandomStreams.of(0, catalog.counts.length);
    long skip = random.nextLong(stride);
    for (Iterator<WindowPoints> batches = send(catalog, 0, 1); batches.hasNext(); ) {
      WindowPoints batch = batches.next();
      for (double[] values : List.of(batch.points, batch.keys)) {
        for (; skip < values.length; skip += 1 + random.nextLong(2 * stride - 1)) {
          if (values[(int) skip] >= bounds[0]) sample.add(values[(int) skip]);
        }
        skip -= values.length;
      }
    }
    return sample.toDoubleArray();
  }

  @Override
  public int targets() {
    return bounds.length - 1;
  }

  @Override
  public int targetOf(WindowPoints points) {
    return points.window;
  }

  @Override
  public Sweep receive(int window, Iterator<WindowPoints> points) {
    return new Sweep(this, window, points);
  }

  /** A catalog's share of the windows {@code from} to {@code to}, in batches of bounded size. */
  @Override
  public Iterator<WindowPoints> send(Catalog catalog, int from, int to) {
    return new Iterator<>() {
      private final Deque<WindowPoints> ready = new ArrayDeque<>();
      private int margin;

      @Override
      public boolean hasNext() {
        return !ready.isEmpty() || margin < catalog.size();
      }

      @Override
      public WindowPoints next() {
        if (ready.isEmpty()) {
          WindowPointsBuilder[] builders = new WindowPointsBuilder[to - from];
          Arrays.setAll(builders, w -> new WindowPointsBuilder(from + w));
          for (long size = 0; margin < catalog.size() && size < BATCH_POINTS; margin++)
            size += add(catalog, margin, builders);
          for (WindowPointsBuilder builder : builders) ready.add(builder.build());
        }
        return ready.remove();
      }
    };
  }

  /** Adds a margin to each window, and returns how many points and cells that took. */
  private long add(Catalog catalog, int margin, WindowPointsBuilder[] builders) {
    if (catalog.least[margin] > terms.reach()) return 0;
    double floor = bounds[builders[0].window];
    double[] support =
        terms.kind() == TermKind.NONE ? NO_POINTS : catalog.support(margin, test, floor);
    DoubleUnaryOperator term = terms.of(support);
    int firstCell = catalog.firstCell[margin];
    double[] keys = new double[catalog.firstCell[margin + 1] - firstCell];
    Arrays.setAll(keys, c -> catalog.key(firstCell + c, terms.mid()));
    int[] order = keys.length == 1 ? new int[1] : KeySort.order(keys);
    long added = 0;
    long earlier = 0;
    int cell = 0;
    for (WindowPointsBuilder builder : builders) {
      double low = bounds[builder.window];
      double high = bounds[builder.window + 1];
      for (; cell < keys.length && keys[order[cell]] < low; cell++)
        earlier += catalog.counts[firstCell + order[cell]];
      builder.start(catalog.tests[margin], earlier);
      // The last point before the window says where the term stands at its start.
      int end = terms.pointsBelow(support, Sweep.justAbove(high));
      for (int j = Math.max(0, terms.pointsBelow(support, low) - 1); j < end; j++, added++)
        builder.point(terms.point(support, j), term.applyAsDouble(support[j]));
      for (int c = cell; c < keys.length && keys[order[c]] < high; c++, added++)
        builder.observed(keys[order[c]], catalog.counts[firstCell + order[c]]);
    }
    return added;
  }
}
