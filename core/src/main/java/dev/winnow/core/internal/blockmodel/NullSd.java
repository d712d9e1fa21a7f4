package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.options.OptionValue;

/** The spread of the scores without an edge: a stated number, or else to be estimated. */
public record NullSd(double stated, boolean estimated, String text) implements OptionValue {
  public static final NullSd ESTIMATE = parse("estimate");

  public static NullSd of(double sd) {
    return new NullSd(sd, false, Double.toString(sd));
  }

  public static NullSd parse(String text) {
    boolean number = text.matches("\\d*\\.?\\d+([eE][+-]?\\d+)?");
    return new NullSd(
        number ? Double.parseDouble(text) : Double.NaN, text.equalsIgnoreCase("estimate"), text);
  }

  @Override
  public String toString() {
    return text;
  }
}
