package dev.winnow.core.internal.compare;

import dev.winnow.core.compare.FailOn;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.MethodOptions;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options of {@code compare}. */
public final class CompareOptions extends MethodOptions<CompareOptions> {
  @Option(
      label = "COL",
      help =
          "The columns that name a test in both runs. Default: its id, or else its place and"
              + " alleles; and its trait.")
  public List<String> key = List.of();

  @Option(
      label = "CHANGE",
      help =
          "Fails the run if findings were lost, gained, or any of the two. The result is written,"
              + " and the exit status is 3.")
  public @Nullable FailOn failOn;

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    Checks.require(
        new HashSet<>(key).size() == key.size(), "--key names a column twice. Name each once.");
  }
}
