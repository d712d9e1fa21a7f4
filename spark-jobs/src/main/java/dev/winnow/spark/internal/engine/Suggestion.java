package dev.winnow.spark.internal.engine;

import dev.winnow.core.InvalidInputException;
import java.util.List;

/**
 * Options that would answer a refusal's question. It travels as the refusal's cause, and the
 * command line makes a command of it.
 */
public final class Suggestion extends Exception {
  /** Flags, each as {@code --name} or {@code --name=value}. */
  public final List<String> flags;

  private Suggestion(String purpose, List<String> flags) {
    super(purpose, null, false, false);
    this.flags = flags;
  }

  /** A refusal with a suggestion. {@code purpose} follows "To", as in "take P". */
  public static InvalidInputException ask(String message, String purpose, String... flags) {
    return new InvalidInputException(message, new Suggestion(purpose, List.of(flags)));
  }
}
