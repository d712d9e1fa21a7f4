package dev.winnow.core.internal.options;

import dev.winnow.core.InvalidInputException;
import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbers of blocks or clusters to try, as in {@code 3} or {@code 2..6}. */
public record SizeRange(int least, int most) implements Serializable {
  public static SizeRange parse(String option, String text, int limit) {
    Matcher parts = Pattern.compile("(\\d{1,6})(?:\\.\\.(\\d{1,6}))?").matcher(text.strip());
    if (parts.matches()) {
      SizeRange range =
          new SizeRange(
              Integer.parseInt(parts.group(1)),
              Integer.parseInt(parts.group(parts.group(2) == null ? 1 : 2)));
      if (range.least >= 1 && range.least <= range.most && range.most <= limit) return range;
    }
    throw new InvalidInputException(
        option
            + " is "
            + text
            + ". Give a number from 1 to "
            + limit
            + ", or a range such as 2..6.");
  }

  public boolean holds(int size) {
    return size >= least && size <= most;
  }
}
