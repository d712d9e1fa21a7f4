package dev.winnow.core;

import java.util.Locale;

/** What became of a check of an assumption. */
public enum CheckVerdict {
  /** The data do not speak against the assumption. That is no proof of it. */
  PASSED,
  /** The data speak against the assumption, so the guarantee is in doubt. */
  FAILED,
  /** The check failed, and the user has said that this is known. */
  ACCEPTED,
  /** These data cannot show whether the assumption holds. */
  NOT_CHECKED;

  /** The name in {@code summary.json}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
