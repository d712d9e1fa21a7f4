package dev.winnow.core;

/** An input or option that Winnow cannot use. The message says what, where, and what to do. */
public final class InvalidInputException extends IllegalArgumentException {
  /** Takes the whole message for the user. */
  public InvalidInputException(String message) {
    super(message);
  }

  /** Takes the whole message for the user, and the failure that showed the problem. */
  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
