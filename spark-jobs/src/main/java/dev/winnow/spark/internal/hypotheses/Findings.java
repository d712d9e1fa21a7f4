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
 * @param negLog10Threshold its size, where a double cannot hold it; otherwise NaN
 */
public record Findings(
    long rejected,
    long rejectedByBh,
    @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable Double threshold,
    double negLog10Threshold) {
  /** Takes the largest rejected key, or NaN. */
  public static Findings of(long rejected, long byBh, double key) {
    return new Findings(
        rejected,
        byBh,
        Double.isNaN(key) ? null : PKey.toDouble(key),
        PKey.isTiny(key) ? PKey.negLog10(key) : Double.NaN);
  }

  /** {@code compared} is what the threshold is on, such as "p". */
  public List<String> lines(String method, double alpha, String compared) {
    String found =
        Wording.format(
            "%s rejected by %s at level %s", Wording.count(rejected), method, Wording.plain(alpha));
    if (rejected > 0 && threshold != null)
      found +=
          Wording.format(
              ", up to %s = %s",
              compared,
              Double.isNaN(negLog10Threshold)
                  ? Wording.rounded(threshold)
                  : Numbers.formatKey(-negLog10Threshold));
    if (method.equals("bh") && rejected == rejectedByBh) return List.of(found + ".");
    return List.of(found + ".", "Plain BH rejects " + Wording.count(rejectedByBh) + gain() + ".");
  }

  private String gain() {
    long gain = rejected - rejectedByBh;
    if (gain == 0) return " too";
    return ", so that is "
        + Wording.count(Math.abs(gain))
        + (gain > 0 ? " more" : " fewer")
        + (rejectedByBh == 0 ? "" : Wording.format(" (%+.1f%%)", 100.0 * gain / rejectedByBh));
  }
}
