package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.pvalue.PValueProfile;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Figure.Mark;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The plots of a family's p-values as a whole.
 *
 * @param family the number of tests, of which the input may hold only the best
 * @param estimable whether the p-values show the share of nulls and the inflation, where the job
 *     gives none: discrete ones are not uniform under the null, and top hits are not the whole
 *     family
 * @param pi0 the job's share of nulls, or NaN
 * @param lambdaGc the job's genomic-control lambda, or NaN
 * @param anyLevel whether the job's adjusted p-values hold at other levels too
 */
public record PValuePlots(
    double alpha,
    long family,
    boolean estimable,
    double pi0,
    double lambdaGc,
    boolean anyLevel,
    @Nullable Findings findings) {
  private static final int BARS = 50;

  Figure histogram(PValueProfile profile) {
    double share = estimable && Double.isNaN(pi0) ? profile.pi0() : pi0;
    String caption = "Nulls with continuous p-values are flat, and signal piles up at the left.";
    double height = (Double.isNaN(share) ? 1 : share) * family / BARS;
    String nulls =
        Double.isNaN(share) ? "If all were null" : "Nulls, with pi0 = " + Wording.rounded(share);
    return histogram("P-values", caption, "Tests", profile)
        .add(nulls, Mark.GUIDE, new double[] {0, 1}, new double[] {height, height});
  }

  /** The bars alone, which count so many things. */
  public static Figure histogram(
      String title, String caption, String things, PValueProfile profile) {
    return new Figure(title, caption, "p", things)
        .add(
            "",
            Mark.BARS,
            IntStream.range(0, BARS)
                .mapToObj(
                    b ->
                        new double[] {
                          (b + 0.5) / BARS,
                          (double)
                              (profile.atMost((b + 1.0) / BARS) - profile.atMost((double) b / BARS))
                        }));
  }

  Figure quantiles(PValueProfile profile, String zeros) {
    double lambda = estimable && Double.isNaN(lambdaGc) ? profile.lambda() : lambdaGc;
    double[] diagonal = {0, Math.log10(family + 1.0)};
    String title =
        "QQ plot" + (Double.isNaN(lambda) ? "" : Wording.format(", lambda = %.2f", lambda));
    String caption =
        "Points that leave the line early, or a lambda well above 1, can mean confounding.";
    return new Figure(title, caption + zeros, "Expected −log10 p", "Observed −log10 p")
        .add("", Mark.POINTS, profile.quantiles((double) family).stream())
        .add("If all were null", Mark.GUIDE, diagonal, diagonal);
  }

  Figure levels(PValueProfile raw, PValueProfile adjusted) {
    boolean own = adjusted.size() > 0 && anyLevel;
    List<double[]> curve = new ArrayList<>();
    for (int k = 1; k <= levelsDrawn(); k++) {
      double level = k / 1000.0;
      double found =
          (double) (own ? adjusted.atMost(level) : raw.rejectedByBh(level, (double) family));
      curve.add(new double[] {level, found});
    }
    String caption = "Choose the level before seeing this plot.";
    Figure figure = new Figure("Discoveries by level", caption, "Level", "Discoveries");
    figure.add(
        own ? "This method" : "BH on all these p-values, roughly", Mark.LINE, curve.stream());
    if (findings == null) return figure;
    double[] rejected = {(double) findings.rejected()};
    return figure.add("This run", Mark.POINTS, new double[] {alpha}, rejected);
  }

  /** How many levels, in steps of 0.001, the plot of discoveries has. */
  int levelsDrawn() {
    return (int) Math.min(1000, Math.max(200, 1500 * alpha));
  }
}
