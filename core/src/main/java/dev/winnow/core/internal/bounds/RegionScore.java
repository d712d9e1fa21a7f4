package dev.winnow.core.internal.bounds;

import java.io.Serializable;

/** A number for each test of a region, of which calibration needs only the least. */
public interface RegionScore extends Serializable {
  /** Keys above this cannot matter. */
  double cutoff();

  /** The smaller of {@code least} and the score of a key with this rank among {@code size}. */
  double lower(double least, long size, long rank, double key);

  /** The x(t) of Durand (2018), 4.4.1, with t a p-value of the region and C the given constant. */
  record Dkw(double c) implements RegionScore {
    @Override
    public double cutoff() {
      return Math.nextDown(1.0);
    }

    @Override
    public double lower(double least, long size, long rank, double key) {
      double room = 1 - Math.max(key, 0);
      long above = size - rank;
      // x solves x²(1 − t) − Cx = above, so most tests are passed over without a root.
      if (least * (least * room - c) + 1 < above) return least;
      double half = c / (2 * room);
      return Math.min(least, half + Math.sqrt(half * half + above / room));
    }
  }

  /** The least number of tests that Holm's procedure at this level leaves, negated: ζ of B.1.1. */
  record Holm(double level) implements RegionScore {
    @Override
    public double cutoff() {
      return 1;
    }

    @Override
    public double lower(double least, long size, long rank, double key) {
      long left = size - rank + 1;
      return least > 0 && !passes(key, left, level) ? -left : least;
    }

    static boolean passes(double key, long left, double level) {
      return key <= level / left;
    }
  }

  /** The greatest K, unrounded, at which Holm's procedure at α/K rejects a whole region. */
  record Clearing(double alpha) implements RegionScore {
    @Override
    public double cutoff() {
      return 1;
    }

    @Override
    public double lower(double least, long size, long rank, double key) {
      return key <= 0 ? least : Math.min(least, alpha / (key * (size - rank + 1)));
    }
  }
}
