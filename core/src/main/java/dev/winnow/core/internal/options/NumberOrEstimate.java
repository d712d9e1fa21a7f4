package dev.winnow.core.internal.options;

/**
 * A stated number, or else one that is to be estimated, typed as "estimate" or "auto". Other text
 * is NaN, which each option's check refuses.
 */
public record NumberOrEstimate(double stated, boolean estimated, String text)
    implements OptionValue {
  public static final NumberOrEstimate ESTIMATE = parse("estimate");
  public static final NumberOrEstimate AUTO = parse("auto");

  public static NumberOrEstimate of(double number) {
    return new NumberOrEstimate(number, false, Double.toString(number));
  }

  public static NumberOrEstimate parse(String text) {
    boolean number = text.matches("\\d*\\.?\\d+([eE][+-]?\\d+)?");
    return new NumberOrEstimate(
        number ? Double.parseDouble(text) : Double.NaN, text.matches("(?i)estimate|auto"), text);
  }

  @Override
  public String toString() {
    return text;
  }
}
