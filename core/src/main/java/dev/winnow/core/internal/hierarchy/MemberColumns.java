package dev.winnow.core.internal.hierarchy;

import dev.winnow.core.TraitFamily;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.pvalue.RowValues;
import java.io.Serializable;

/**
 * Where the values of a group's member stand in {@link RowValues}: its key, then its group at each
 * level, then those of the others that apply.
 *
 * @param family the place of its family's number; −1 if all are one
 * @param groupKey that of its narrowest group's ready p-value; −1 if there are none
 * @param total that of the number of tests in that group; −1 if all are given
 */
public record MemberColumns(int depth, int family, int groupKey, int total, int width)
    implements Serializable {
  public static final int KEY = 0;

  public static MemberColumns of(HierarchyOptions options) {
    int next = 1 + options.depth();
    int family = options.family == TraitFamily.TRAIT ? next++ : -1;
    int groupKey = options.groupPColumn != null ? next++ : -1;
    int total = options.totalTestsColumn != null ? next++ : -1;
    return new MemberColumns(options.depth(), family, groupKey, total, next);
  }

  /** Whether a test has all its values, and so is a member. */
  public static boolean isWhole(double[] values) {
    for (double value : values) {
      if (Double.isNaN(value)) return false;
    }
    return true;
  }

  /** The place of a label that tells a group from its siblings. The top level is 0. */
  public int label(int level) {
    return 1 + level;
  }

  /** A hash of a member's group, given that of the group above. */
  long path(RowValues members, int index, int level, long above) {
    return RandomStreams.hash(
        above, Double.doubleToRawLongBits(members.column(label(level))[index]));
  }

  int familyOf(RowValues members, int index) {
    return family < 0 ? 0 : (int) members.column(family)[index];
  }

  /** The part, among so many, that has all of a member's top group. */
  public int partOf(RowValues members, int index, int parts) {
    return Math.floorMod(path(members, index, 0, familyOf(members, index)) >> 8, parts);
  }
}
