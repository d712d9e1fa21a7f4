package dev.winnow.core.internal.options;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.audit.Remarks;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The options that every method has. */
public abstract class MethodOptions<O extends MethodOptions<O>> extends Options<O> {
  public static final long DEFAULT_SEED = 1;

  @Option(label = "LEVEL", help = "The error level. Default: {default}.")
  public double alpha = 0.05;

  @Option(label = "N", help = "The seed of any random step. Default: {default}.")
  public long seed = DEFAULT_SEED;

  @Option(
      help =
          "Fails the run if a check puts the guarantee in doubt. The result is written, and the"
              + " exit status is 3.")
  public boolean strict;

  @Option(
      label = "ID",
      help = "Checks that may fail without doubt or a warning. A run in doubt names them.")
  public List<String> accept = List.of();

  /** What the user of arrays is told. A strict run whose guarantee is in doubt ends here. */
  public final Audit conclude(Remarks remarks) {
    Audit audit = remarks.audit(accept);
    if (strict) audit.requireNoDoubt();
    return audit;
  }

  @Override
  protected void check(Objections objections) {
    Checks.fraction("--alpha", alpha);
    for (String id : accept) {
      if (Assumption.find(id).isPresent()) continue;
      String ids =
          Stream.of(Assumption.values())
              .map(Assumption::toString)
              .collect(Collectors.joining(", "));
      throw Checks.invalid("--accept names %s, which is no check. Choose from %s.", id, ids);
    }
  }
}
