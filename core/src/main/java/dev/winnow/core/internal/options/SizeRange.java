package dev.winnow.core.internal.options;

import static java.util.Objects.requireNonNullElse;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbers of blocks or clusters to try, typed as {@code 3} or {@code 2..6}. */
public record SizeRange(int least, int most, String text) implements OptionValue {
  public static SizeRange of(int size) {
    return new SizeRange(size, size, String.valueOf(size));
  }

  public static SizeRange of(int least, int most) {
    return new SizeRange(least, most, least + ".." + most);
  }

  /** Malformed text gives a range that fails {@link #check}, which knows the limit to advise. */
  public static SizeRange parse(String text) {
    Matcher parts = Pattern.compile("(\\d{1,6})(?:\\.\\.(\\d{1,6}))?").matcher(text.strip());
    if (!parts.matches()) return new SizeRange(0, 0, text);
    String most = requireNonNullElse(parts.group(2), parts.group(1));
    return new SizeRange(Integer.parseInt(parts.group(1)), Integer.parseInt(most), text);
  }

  public void check(String option, int limit) {
    if (least < 1 || least > most || most > limit)
      throw Checks.invalid(
          "%s is %s. Give a number from 1 to %s, or a range such as 2..6.", option, text, limit);
  }

  public boolean holds(int size) {
    return size >= least && size <= most;
  }

  @Override
  public String toString() {
    return text;
  }
}
