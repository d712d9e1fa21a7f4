package dev.winnow.spark.internal.ggm;

import dev.winnow.core.internal.ggm.Orientation;
import dev.winnow.core.internal.ggm.RawSamples;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.RowProblem;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Warns where the variables seem to be the samples, by the names of the rows and columns or by the
 * values.
 */
final class SwappedAxes {
  private static final Pattern VARIABLES =
      Pattern.compile(
          "(?i).*(gene|probe|transcript|protein|feature|symbol|otu|asv|taxon|metabolite|entrez|ensembl|mirna|cpg)s?(?:["
              + " ._]?(?:id|name)s?)?");
  private static final Pattern SAMPLES =
      Pattern.compile(
          "(?i)(sample|subject|patient|participant|individual|donor|cell|barcode)s?(?:["
              + " ._]?(?:id|name)s?)?");
  private static final Pattern VARIABLE =
      Pattern.compile(
          "(?i)(ENS[A-Z]*[GTP]\\d{6}|[NX][MRP]_\\d|ILMN_|cg\\d{8}|AT\\dG\\d{5}|FBgn\\d|WBGene\\d|(gene|probe|otu|asv|protein)["
              + " ._]?\\d).*|.*_at");
  private static final Pattern SAMPLE =
      Pattern.compile(
          "(?i)((sample|subject|patient|donor)["
              + " ._]?\\d|GSM\\d|[SED]RR\\d|TCGA[-.]|GTEX[-.]|[ACGT]{12}).*");

  private SwappedAxes() {}

  /** {@code title} is that of the column which names the rows; empty if there is none. */
  static void warn(RawSamples raw, String title, boolean transposed, Engine engine) {
    List<String> variables = Stream.of(raw.names()).limit(100).toList();
    List<String> samples =
        IntStream.range(0, Math.min(100, raw.values()[0].length))
            .mapToObj(raw.sampleNames())
            .toList();
    boolean swapped =
        (transposed ? SAMPLES : VARIABLES).matcher(title).matches()
            || areMostly(variables, SAMPLE)
            || areMostly(samples, VARIABLE);
    boolean right =
        (transposed ? VARIABLES : SAMPLES).matcher(title).matches()
            || areMostly(variables, VARIABLE)
            || areMostly(samples, SAMPLE);
    if (right || !(swapped || Orientation.seemsSwapped(raw.values()))) return;
    engine.warn(
        Wording.format(
            "The edges join the %s, such as %s, which by their %s seem to be samples. If the"
                + " variables are in the %s.",
            transposed ? "rows" : "columns",
            RowProblem.show(variables.get(0)),
            swapped ? "names" : "likeness",
            transposed ? "columns, leave out --transpose" : "rows, pass --transpose"));
  }

  private static boolean areMostly(List<String> names, Pattern kind) {
    return 2 * names.stream().filter(kind.asMatchPredicate()).count() > names.size();
  }
}
