package dev.winnow.core.internal.permute;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.permute.PermuteStatistic;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each sample's group or number, and its stratum. Two groups are 0 and 1, and one sample is all 1.
 */
public final class SampleDesign implements Serializable {
  public final PermuteStatistic statistic;
  final double[] values;
  final int[] strata;

  private SampleDesign(PermuteStatistic statistic, double[] values, int[] strata) {
    this.statistic = statistic;
    this.values = values;
    this.strata = strata;
  }

  /** Of two values, the larger is group 1. {@code wanted} is null for the default. */
  public static SampleDesign of(@Nullable PermuteStatistic wanted, double[] given, int[] strata) {
    for (int s = 0; s < given.length; s++)
      Checks.require(
          Double.isFinite(given[s]),
          "The design of the sample at index %s is %s. Give a number, or remove the sample.",
          s,
          given[s]);
    double[] distinct =
        Arrays.stream(given).map(value -> value + 0.0).distinct().sorted().toArray();
    PermuteStatistic statistic =
        requireNonNullElse(
            wanted, distinct.length > 2 ? PermuteStatistic.PEARSON : PermuteStatistic.WELCH);
    Checks.require(
        given.length >= 3,
        "The data have %s. Give at least 3; if they are in the columns, pass --transpose.",
        Wording.count(given.length, "sample"));
    if (statistic == PermuteStatistic.ONE_SAMPLE) {
      Checks.require(
          distinct.length == 1,
          "--statistic one-sample takes no design, and this one has %,d values. Give each pair's"
              + " differences, or another statistic.",
          distinct.length);
      return new SampleDesign(statistic, Arrays.stream(given).map(value -> 1).toArray(), strata);
    }
    Checks.require(
        distinct.length > 1,
        "The design has only one group. Check --design-column; to test whether means are 0, pass"
            + " --statistic one-sample.");
    if (statistic == PermuteStatistic.PEARSON)
      return new SampleDesign(
          statistic, Arrays.stream(given).map(value -> value + 0.0).toArray(), strata);
    Checks.require(
        distinct.length == 2,
        "--statistic %s compares two groups, and the design has %,d values. Keep the samples of"
            + " two, or for a number pass --statistic pearson.",
        statistic,
        distinct.length);
    SampleDesign design =
        new SampleDesign(
            statistic,
            Arrays.stream(given).map(value -> value == distinct[1] ? 1 : 0).toArray(),
            strata);
    Checks.require(
        statistic != PermuteStatistic.WELCH || Math.min(design.inGroup(0), design.inGroup(1)) > 1,
        "One group has a single sample, and so no variance of its own. Check the design, or pass"
            + " --statistic student.");
    return design;
  }

  public int samples() {
    return values.length;
  }

  public boolean hasGroups() {
    return statistic != PermuteStatistic.PEARSON && statistic != PermuteStatistic.ONE_SAMPLE;
  }

  public int inGroup(int group) {
    return (int) Arrays.stream(values).filter(value -> value == group).count();
  }

  /** The samples of each stratum, in the order of their first ones. */
  List<int[]> members() {
    return Arrays.stream(strata)
        .distinct()
        .mapToObj(
            label -> IntStream.range(0, strata.length).filter(s -> strata[s] == label).toArray())
        .toList();
  }
}
