package dev.winnow.core.internal.discrete;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Iterator;

/** Some margins' share of one window: support points, their terms, and the observed p-values. */
final class WindowPoints implements Serializable {
  final int window;

  /** The number of tests whose p-value lies below the window. */
  final long before;

  /** For each margin, its tests, and those of them whose p-value does not lie below the window. */
  final long[] tests;

  final long[] remaining;

  final double[] points;
  final double[] terms;
  final int[] marginOfPoint;
  final double[] keys;
  final long[] counts;
  final int[] marginOfKey;

  private WindowPoints(WindowPointsBuilder builder) {
    window = builder.window;
    before = builder.before;
    tests = builder.tests.toLongArray();
    remaining = builder.remaining.toLongArray();
    points = builder.points.toDoubleArray();
    terms = builder.terms.toDoubleArray();
    marginOfPoint = builder.marginOfPoint.toIntArray();
    keys = builder.keys.toDoubleArray();
    counts = builder.counts.toLongArray();
    marginOfKey = builder.marginOfKey.toIntArray();
  }

  static WindowPoints merge(int window, Iterator<WindowPoints> parts) {
    WindowPointsBuilder all = new WindowPointsBuilder(window);
    while (parts.hasNext()) {
      WindowPoints part = parts.next();
      int shift = all.tests.size();
      if (shift == 0 && all.before == 0 && !parts.hasNext()) return part;
      all.before += part.before;
      all.tests.addElements(shift, part.tests);
      all.remaining.addElements(shift, part.remaining);
      all.points.addElements(all.points.size(), part.points);
      all.terms.addElements(all.terms.size(), part.terms);
      for (int margin : part.marginOfPoint) all.marginOfPoint.add(shift + margin);
      all.keys.addElements(all.keys.size(), part.keys);
      all.counts.addElements(all.counts.size(), part.counts);
      for (int margin : part.marginOfKey) all.marginOfKey.add(shift + margin);
    }
    return all.build();
  }

  /** Takes one margin after another. One that adds nothing takes no room. */
  static final class WindowPointsBuilder {
    final int window;
    private final LongArrayList tests = new LongArrayList();
    private final LongArrayList remaining = new LongArrayList();
    private final DoubleArrayList points = new DoubleArrayList();
    private final DoubleArrayList terms = new DoubleArrayList();
    private final IntArrayList marginOfPoint = new IntArrayList();
    private final DoubleArrayList keys = new DoubleArrayList();
    private final LongArrayList counts = new LongArrayList();
    private final IntArrayList marginOfKey = new IntArrayList();
    private long before;
    private long pendingTests;
    private long pendingBefore;

    WindowPointsBuilder(int window) {
      this.window = window;
    }

    void start(long marginTests, long testsBefore) {
      pendingTests = marginTests;
      pendingBefore = testsBefore;
      before += testsBefore;
    }

    private int margin() {
      if (pendingTests > 0) {
        tests.add(pendingTests);
        remaining.add(pendingTests - pendingBefore);
        pendingTests = 0;
      }
      return tests.size() - 1;
    }

    void point(double t, double term) {
      marginOfPoint.add(margin());
      points.add(t);
      terms.add(term);
    }

    void observed(double key, long count) {
      marginOfKey.add(margin());
      keys.add(key);
      counts.add(count);
    }

    WindowPoints build() {
      return new WindowPoints(this);
    }
  }
}
