package dev.winnow.core.internal.ggm;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Evidence;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that the samples are alike and independent, on the variables as they are scored. */
record SampleChecks(VariableSample data, Remarks remarks) {
  /**
   * Scores without an edge may have this variance before false edges are a quarter more frequent.
   */
  private static final double MOST_INFLATION = 1.04;

  private static final double BEYOND_CHANCE = 3.3;
  private static final int MOST_NAMED = 5;
  private static final int COMPONENTS = 3;

  /** The share of a component's variance that a normal law may leave unexplained. */
  private static final double MOST_MISFIT = 0.03;

  /** Samples in sequence are worth fewer, and look less normal by chance. */
  private static final double IN_SEQUENCE = 0.14;

  private static final double MOST_MISFIT_IN_SEQUENCE = 0.08;

  private static final int LAGS = 10;
  private static final int PLOTTED = 500;

  /**
   * A pair's score has the variance E[x²y²] where its variables are unrelated. Samples that are
   * extreme in many variables raise that for all pairs. Returns whether the check passes.
   */
  boolean outliers(IntFunction<String> names) {
    int n = data.samples();
    double[] squares = new double[n];
    double[] products = new double[n];
    for (double[] column : data.values()) {
      for (int s = 0; s < n; s++) {
        products[s] += 2 * squares[s] * column[s] * column[s];
        squares[s] += column[s] * column[s];
      }
    }
    double gaussian =
        data.count() * (data.count() - 1.0) * (1 + 2 * data.meanSquare()) * (n - 1) / (n + 1);
    double inflation = Vectors.sum(products) / n / gaussian;
    double error =
        (1.0 / data.count() + data.meanSquare())
            * Math.sqrt(24.0 / n)
            / (1 + 2 * data.meanSquare());
    if (inflation < Math.max(MOST_INFLATION, 1 + BEYOND_CHANCE * error)) {
      remarks.pass(Assumption.OUTLIERS, "No sample is extreme in many variables at once.");
      return true;
    }
    double[] spreads = Arrays.stream(squares).map(sum -> Math.sqrt(sum / data.count())).toArray();
    remarks.fail(
        Assumption.OUTLIERS,
        outlying(spreads, inflation, names),
        sortedPlot(
            "Spread of each sample",
            "The samples, by the root mean square of their standardised values.",
            "Sample",
            "Spread",
            spreads,
            1));
    return false;
  }

  /** Names the samples that account for most of the inflation, if a few do. */
  private static String outlying(double[] spreads, double inflation, IntFunction<String> names) {
    double[] excess =
        Arrays.stream(spreads)
            .map(sd -> sd < 1 ? 0 : -Math.pow(sd * sd - 1, 2) / spreads.length)
            .toArray();
    int[] order = KeySort.order(excess);
    String harm =
        Wording.format(
            "Scores without an edge then have a variance of %.2f, and not 1.", inflation);
    double explained = 0;
    for (int taken = 1; taken <= Math.min(MOST_NAMED, 1 + spreads.length / 20); taken++) {
      explained -= excess[order[taken - 1]];
      boolean apart = excess[order[taken - 1]] < 4 * excess[order[taken]];
      if (!apart || explained < (inflation - 1) / 2) continue;
      String listed =
          Arrays.stream(order, 0, taken).mapToObj(names).collect(Collectors.joining(", "));
      return Wording.format(
          taken == 1
              ? "The sample %s is extreme in many variables. %s Remove it."
              : "The samples %s are extreme in many variables. %s Remove them.",
          listed,
          harm);
    }
    return Wording.format(
        "Some samples vary more than others in all variables, most of all the sample %s. %s Centre"
            + " the variables, and divide each sample by its standard deviation.",
        names.apply(order[0]), harm);
  }

  /**
   * Gaussian samples lie normally along any principal component, whatever their covariance. Batches
   * do not.
   */
  void groups(boolean batchesGiven) {
    if (data.samples() < PreparedSamples.LEAST_RANKED) return;
    int[] used = Vectors.spaced(data.samples(), NormalityCheck.MOST_SAMPLES);
    NormalScores normal = new NormalScores(used.length);
    remarks.pass(
        Assumption.CONFOUNDING,
        "The samples show no groups along their leading principal components.");
    List<double[]> components = data.components(COMPONENTS);
    for (int c = 0; c < components.size(); c++) {
      double[] places = KeySort.gather(components.get(c), used);
      double misfit = normal.misfit(places);
      if (misfit < (autocorrelation(1) > IN_SEQUENCE ? MOST_MISFIT_IN_SEQUENCE : MOST_MISFIT)
          || normal.surprise(misfit) < 2.8) continue;
      String detail =
          "The samples fall into groups, or are skewed, along principal component %s: a normal law"
              + " leaves %.0f%% of its variance unexplained. Groups give false edges. If they are"
              + " batches or conditions, %s.";
      remarks.fail(
          Assumption.CONFOUNDING,
          Wording.format(
              detail,
              c + 1,
              100 * misfit,
              batchesGiven ? "let --batch-column tell those apart too" : "pass --batch-column"),
          along(places, normal));
      return;
    }
  }

  private static Evidence along(double[] places, NormalScores normal) {
    int[] ranks = Vectors.spaced(places.length, PLOTTED);
    double sd = Math.sqrt(Variables.product(places, places));
    double[] quantiles = Arrays.stream(ranks).mapToDouble(normal::ofRank).toArray();
    return new Evidence(
        "Samples along a principal component",
        "A step in the points parts two groups.",
        "Normal quantile",
        "Place on the component",
        quantiles,
        KeySort.gather(KeySort.sorted(places), ranks),
        Vectors.add(new double[ranks.length], sd, quantiles));
  }

  /** Autocorrelations r give a pair's score the variance 1 + 2Σr². */
  void sequence(GgmOptions options) {
    int n = data.samples();
    double[] lags = IntStream.rangeClosed(1, Math.min(LAGS, n / 2)).asDoubleStream().toArray();
    double[] correlations = Arrays.stream(lags).map(lag -> autocorrelation((int) lag)).toArray();
    double first = correlations[0];
    String figure = Wording.format("Consecutive samples have a correlation of %.2f.", first);
    boolean estimated = options.nullSd != null && options.nullSd.estimated();
    if (1 + 2 * first * first < MOST_INFLATION
        || first < BEYOND_CHANCE * Math.sqrt(data.redundancy(data.count()) / n)) {
      remarks.pass(Assumption.INDEPENDENCE, figure);
    } else if (estimated) {
      remarks.pass(Assumption.INDEPENDENCE, figure + " The estimate of the null allows for that.");
    } else {
      long step = (long) Math.ceil(Math.log(0.1) / Math.log(Math.min(0.99, first)));
      String remedy =
          options.resolved().testsByModel() && !options.isCorrelation()
              ? "pass --null-sd estimate"
              : "keep one sample in " + step;
      remarks.fail(
          Assumption.INDEPENDENCE,
          figure
              + " That gives false edges. If they are in time order, "
              + remedy
              + "; if they come batch by batch, pass --batch-column.",
          new Evidence(
              "Samples in sequence",
              "The mean over the variables.",
              "Rows apart",
              "Correlation",
              lags,
              correlations,
              new double[lags.length]));
    }
  }

  private double autocorrelation(int lag) {
    int n = data.samples();
    return Stream.of(data.values())
        .mapToDouble(column -> Vectors.dot(column, 0, column, lag, n - lag) / n)
        .average()
        .orElseThrow();
  }

  /** Values from the least to the greatest, all of which should be near {@code expected}. */
  static Evidence sortedPlot(
      String title, String caption, String xAxis, String yAxis, double[] values, double expected) {
    int[] ranks = Vectors.spaced(values.length, PLOTTED);
    return new Evidence(
        title,
        caption,
        xAxis,
        yAxis,
        Arrays.stream(ranks).mapToDouble(r -> r + 1).toArray(),
        KeySort.gather(KeySort.sorted(values), ranks),
        Arrays.stream(ranks).mapToDouble(r -> expected).toArray());
  }
}
