package dev.winnow.core.internal.blockmodel;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.options.Settings;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.ScoreModel;
import dev.winnow.core.network.ValueScale;
import org.jspecify.annotations.Nullable;

/** The options of a fit, with their defaults, and what they make of a pair's value. */
public final class NetworkOptions extends Settings {
  private static final long serialVersionUID = 1;
  public static final String ESTIMATE = "estimate";

  /** The score of the smallest p-value that a double holds. */
  private static final double LARGEST_P_SCORE = 38.5;

  public @Nullable String blocks;
  public NetworkAlgorithm algorithm = NetworkAlgorithm.VEM;
  public ScoreModel model = ScoreModel.AUTO;
  public String nullSd = "1";
  public boolean directed;
  public boolean unsignedBlocks;
  public @Nullable Integer restarts;
  public ValueScale valueScale = ValueScale.Z;
  public @Nullable Long samples;

  /** The value and why it cannot be used, with the remedy; null if it can, or is missing. */
  public @Nullable String problemWith(double value) {
    return switch (valueScale) {
      case P -> value < 0 || value > 1 ? value + ", outside 0..1. Check --value-scale." : null;
      case CORRELATION ->
          Math.abs(value) > 1 + 1e-9 ? value + ", outside -1..1. Check --value-scale." : null;
      case Z ->
          Math.abs(value) > 1e30
              ? value + ", too large for a score. Cap it, or leave it empty."
              : model == ScoreModel.GAMMA && value < 0
                  ? value + ", and --model gamma is for positive scores. Choose another model."
                  : null;
    };
  }

  public Strip toScores(Strip values) {
    return switch (valueScale) {
      case Z -> values;
      case P -> values.map(NetworkOptions::scoreOf);
      case CORRELATION -> values.map(r -> fisherZ(r, requireNonNull(samples) - 3.0));
    };
  }

  /** Without the cap, p-values that were rounded to 1 would be the most extreme of all. */
  static double scoreOf(double p) {
    return Math.min(LARGEST_P_SCORE, Normal.upperQuantile(Math.min(p, 0.999)));
  }

  /** The score of a correlation, with so many degrees of freedom. It is finite at ±1. */
  public static double fisherZ(double correlation, double freedom) {
    double r = Math.min(Math.abs(correlation), 1 - 1e-12);
    return Math.copySign(Math.sqrt(freedom) * StrictMath.log1p(2 * r / (1 - r)) / 2, correlation);
  }
}
