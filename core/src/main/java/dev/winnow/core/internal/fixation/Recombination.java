package dev.winnow.core.internal.fixation;

import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.OptionValue;
import dev.winnow.core.internal.text.Wording;

/** The coefficient R of weak recombination, typed as a number; or "strong". Other text is NaN. */
public record Recombination(double coefficient, boolean strong, String text)
    implements OptionValue {
  public static final Recombination STRONG = new Recombination(0, true, "strong");

  public static Recombination of(double coefficient) {
    return new Recombination(coefficient, false, Wording.plain(coefficient));
  }

  public static Recombination parse(String text) {
    return text.equalsIgnoreCase(STRONG.text)
        ? STRONG
        : new Recombination(NumberOrEstimate.parse(text).stated(), false, text);
  }

  @Override
  public String toString() {
    return text;
  }
}
