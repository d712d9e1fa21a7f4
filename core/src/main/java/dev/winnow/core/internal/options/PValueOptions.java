package dev.winnow.core.internal.options;

import org.jspecify.annotations.Nullable;

/** The options of every method that takes p-values as they come. */
public abstract class PValueOptions<O extends PValueOptions<O>> extends HypothesisOptions<O> {
  @Option(
      label = "auto|X",
      help =
          "Divides the chi-square statistics by X, such as an LD score intercept, or by their own"
              + " lambda. Default: off.")
  public @Nullable NumberOrEstimate genomicControl;

  /** The tests of the whole study, where the input is said to hold only the best; otherwise 0. */
  public long statedTests() {
    return 0;
  }

  /** Whether a column says how many tests each group has. */
  public boolean statesEachTotal() {
    return false;
  }

  /** What to do about an input that holds only the top hits. */
  public String remedyForTopHits() {
    return "Give all the tests of the study.";
  }

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    Checks.require(
        genomicControl == null
            || genomicControl.estimated()
            || (genomicControl.stated() > 0 && genomicControl.stated() <= 1000),
        "--genomic-control is %s. Give auto, or a lambda such as 1.05.",
        genomicControl);
  }
}
