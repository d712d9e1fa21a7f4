package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.pvalue.PValueProfile;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.report.Figure;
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
    Figure figure =
        new Figure(
            "P-values",
            "Nulls with continuous p-values are flat, and signal piles up at the left.",
            "p",
            "Tests");
    figure.add(
        "",
        Figure.Mark.BARS,
        IntStream.range(0, BARS)
            .mapToObj(
                b ->
                    new double[] {
                      (b + 0.5) / BARS,
                      (double)
                          (profile.atMost((b + 1.0) / BARS) - profile.atMost((double) b / BARS))
                    }));
    double height = (Double.isNaN(share) ? 1 : share) * family / BARS;
    return figure.add(
        Double.isNaN(share) ? "If all were null" : "Nulls, with pi0 = " + Wording.rounded(share),
        Figure.Mark.GUIDE,
        new double[] {0, 1},
        new double[] {height, height});
  }

  Figure quantiles(PValueProfile profile, String zeros) {
    double lambda = estimable && Double.isNaN(lambdaGc) ? profile.lambda() : lambdaGc;
    double reach = Math.log10(family + 1.0);
    return new Figure(
            "QQ plot" + (Double.isNaN(lambda) ? "" : Wording.format(", lambda = %.2f", lambda)),
            "Points that leave the line early, or a lambda well above 1, can mean confounding."
                + zeros,
            "Expected −log10 p",
            "Observed −log10 p")
        .add("", Figure.Mark.POINTS, profile.quantiles((double) family).stream())
        .add(
            "If all were null",
            Figure.Mark.GUIDE,
            new double[] {0, reach},
            new double[] {0, reach});
  }

  Figure levels(PValueProfile raw, PValueProfile adjustedValues) {
    boolean adjusted = adjustedValues.size() > 0 && anyLevel;
    Figure figure =
        new Figure(
            "Discoveries by level",
            "Choose the level before seeing this plot.",
            "Level",
            "Discoveries");
    figure.add(
        adjusted ? "This method" : "BH on all these p-values, roughly",
        Figure.Mark.LINE,
        IntStream.rangeClosed(1, (int) Math.min(1000, Math.max(200, 1500 * alpha)))
            .mapToDouble(k -> k / 1000.0)
            .mapToObj(
                level ->
                    new double[] {
                      level,
                      (double)
                          (adjusted
                              ? adjustedValues.atMost(level)
                              : raw.rejectedByBh(level, (double) family))
                    }));
    return findings == null
        ? figure
        : figure.add(
            "This run",
            Figure.Mark.POINTS,
            new double[] {alpha},
            new double[] {(double) findings.rejected()});
  }
}
