package dev.winnow.core.internal.bounds;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.OptionValue;

/** A selection's name and its SQL condition, typed as {@code NAME=SQL}. */
public record NamedCondition(String name, String sql, String text) implements OptionValue {
  public static NamedCondition of(String name, String sql) {
    return new NamedCondition(name, sql, name + "=" + sql);
  }

  public static NamedCondition parse(String text) {
    String[] parts = text.split("=", 2);
    Checks.require(
        parts.length == 2 && parts[0].matches("[^<>!]*[^<>!\\s]\\s*") && !parts[1].isBlank(),
        "--select \"" + text + "\" lacks a name or a condition. Write it as \"hits=P < 5e-8\".");
    return new NamedCondition(parts[0].strip(), parts[1], text);
  }

  @Override
  public String toString() {
    return text;
  }
}
