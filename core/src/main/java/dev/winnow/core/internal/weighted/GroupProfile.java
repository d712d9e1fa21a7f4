package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.pvalue.LowerHull;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.weighted.Pi0;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What learning weights needs of the groups: their sizes, shares of nulls, and the convex hulls of
 * their sorted p-values.
 */
final class GroupProfile {
  static final double LAMBDA = 0.5;

  /** One run's share of a profile. */
  private static final class Piece implements Serializable {
    final int group;
    final int profile;
    final LowerHull hull = new LowerHull();
    long size;
    long large;

    Piece(int group, int profile) {
      this.group = group;
      this.profile = profile;
    }
  }

  final long[] sizes;

  /** The p-values above {@link #LAMBDA}. */
  final long[] large;

  /** Each starts at the origin. */
  final LowerHull[] hulls;

  private GroupProfile(int groups) {
    sizes = new long[groups];
    large = new long[groups];
    hulls = Stream.generate(GroupProfile::fromOrigin).limit(groups).toArray(LowerHull[]::new);
  }

  static LowerHull fromOrigin() {
    LowerHull hull = new LowerHull();
    hull.add(0, PKey.ZERO);
    return hull;
  }

  /** For each fold the profile of the other folds, and last that of all tests. */
  static List<GroupProfile> of(SortedGroups grouped, int folds) {
    List<GroupProfile> profiles =
        Stream.generate(() -> new GroupProfile(grouped.sizes().length)).limit(folds + 1).toList();
    List<List<Piece>> parts =
        grouped.<List<Piece>>collect(
            ArrayList::new,
            (pieces, group, run) -> {
              for (int without = 0; without <= folds; without++)
                pieces.add(piece(group, run, without, without < folds));
            });
    parts.stream()
        .flatMap(List::stream)
        .forEach(
            piece -> {
              GroupProfile profile = profiles.get(piece.profile);
              profile.hulls[piece.group].addAll(piece.hull, profile.sizes[piece.group]);
              profile.sizes[piece.group] += piece.size;
              profile.large[piece.group] += piece.large;
            });
    return profiles;
  }

  private static Piece piece(int group, SortedRun run, int profile, boolean leavesOut) {
    Piece piece = new Piece(group, profile);
    for (int i = 0; i < run.keys.length; i++) {
      if (leavesOut && run.tags[i] == profile) continue;
      piece.hull.add(++piece.size, run.keys[i]);
      if (run.keys[i] > LAMBDA) piece.large++;
    }
    return piece;
  }

  boolean hasTinyValue(int group) {
    return IntStream.range(0, hulls[group].size())
        .anyMatch(vertex -> PKey.isTiny(hulls[group].key(vertex)));
  }

  long tests() {
    return Arrays.stream(sizes).sum();
  }

  double[] nullShares(Pi0 estimate) {
    long m = tests();
    return IntStream.range(0, sizes.length)
        .mapToDouble(
            g ->
                estimate == Pi0.ONE || sizes[g] == 0
                    ? 1
                    : Math.min(1, ((double) large[g] / sizes[g] + 1.0 / m) / (1 - LAMBDA)))
        .toArray();
  }

  /** What a threshold of 1 costs in each group: its expected number of nulls. */
  double[] prices(double[] shares) {
    return IntStream.range(0, sizes.length).mapToDouble(g -> sizes[g] * shares[g]).toArray();
  }
}
