package dev.winnow.core.internal.bounds;

import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;

/**
 * A selection's tests, counted by home. It has a type of its own because a serialisable lambda
 * cannot name one that the packaged jar relocates.
 */
public final class HomeCounts {
  final Int2LongOpenHashMap counts = new Int2LongOpenHashMap(2);

  public void add(int home, long tests) {
    counts.addTo(home, tests);
  }

  public long at(int home) {
    return counts.get(home);
  }

  public long total() {
    return counts.values().longStream().sum();
  }
}
