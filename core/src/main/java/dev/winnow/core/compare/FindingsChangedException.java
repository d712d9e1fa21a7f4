package dev.winnow.core.compare;

/** Thrown in place of a comparison whose changes were to fail it. */
public final class FindingsChangedException extends RuntimeException {
  /** For Winnow's own methods. */
  public FindingsChangedException(String message) {
    super(message);
  }
}
