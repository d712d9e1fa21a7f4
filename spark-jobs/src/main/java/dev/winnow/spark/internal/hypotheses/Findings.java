package dev.winnow.spark.internal.hypotheses;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.table.Numbers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The discoveries of a job on tests, beside plain BH's.
 *
 * @param threshold the largest rejected p-value; null where there is no single one
 * @param negLog10Threshold −log10 of a threshold too small for a double; otherwise NaN
 */
public record Findings(
    long rejected,
    long rejectedByBh,
    @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable Double threshold,
    double negLog10Threshold) {
  /** Takes the largest rejected key, or NaN. */
  public static Findings of(long rejected, long byBh, double key) {
    Double threshold = Double.isNaN(key) ? null : PKey.toDouble(key);
    double negLog10 = PKey.isTiny(key) ? PKey.negLog10(key) : Double.NaN;
    return new Findings(rejected, byBh, threshold, negLog10);
  }

  /** {@code compared} is what the threshold is on, such as "p". */
  public List<String> lines(String method, double alpha, String compared) {
    String found =
        Wording.format("%,d rejected by %s at level %s", rejected, method, Wording.plain(alpha));
    if (rejected > 0 && threshold != null) {
      boolean tiny = !Double.isNaN(negLog10Threshold);
      String shown = tiny ? Numbers.formatKey(-negLog10Threshold) : Wording.rounded(threshold);
      found += ", up to " + compared + " = " + shown;
    }
    if (method.equals("bh") && rejected == rejectedByBh) return List.of(found + ".");
    return List.of(found + ".", "Plain BH rejects " + Wording.count(rejectedByBh) + gain() + ".");
  }

  private String gain() {
    long gain = rejected - rejectedByBh;
    if (gain == 0) return " too";
    String share =
        rejectedByBh == 0 ? "" : Wording.format(" (%+.1f%%)", 100.0 * gain / rejectedByBh);
    return Wording.format(", so that is %,d %s", Math.abs(gain), gain > 0 ? "more" : "fewer")
        + share;
  }
}
