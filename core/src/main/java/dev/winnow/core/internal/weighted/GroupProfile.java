package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.pvalue.LowerHull;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.weighted.Pi0;
import java.io.Serializable;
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

    Piece(int group, SortedRun run, int profile, boolean leavesOut) {
      this.group = group;
      this.profile = profile;
      for (int i = 0; i < run.keys.length; i++) {
        if (leavesOut && run.tags[i] == profile) continue;
        hull.add(++size, run.keys[i]);
        if (run.keys[i] > LAMBDA) large++;
      }
    }
  }

  final long[] sizes;

  /** Each group's number of p-values above {@link #LAMBDA}. */
  final long[] large;

  /** Each group's hull, which starts at the origin. */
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
    List<Piece> pieces =
        grouped.list(
            (list, group, run) -> {
              for (int without = 0; without <= folds; without++)
                list.add(new Piece(group, run, without, without < folds));
            });
    for (Piece piece : pieces) {
      GroupProfile profile = profiles.get(piece.profile);
      profile.hulls[piece.group].addAll(piece.hull, profile.sizes[piece.group]);
      profile.sizes[piece.group] += piece.size;
      profile.large[piece.group] += piece.large;
    }
    return profiles;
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
    double[] shares = new double[sizes.length];
    for (int g = 0; g < sizes.length; g++) {
      double storey = ((double) large[g] / sizes[g] + 1.0 / m) / (1 - LAMBDA);
      shares[g] = estimate == Pi0.ONE || sizes[g] == 0 ? 1 : Math.min(1, storey);
    }
    return shares;
  }

  /** What a threshold of 1 costs in each group: its expected number of nulls. */
  double[] prices(double[] shares) {
    return IntStream.range(0, sizes.length).mapToDouble(g -> sizes[g] * shares[g]).toArray();
  }
}
