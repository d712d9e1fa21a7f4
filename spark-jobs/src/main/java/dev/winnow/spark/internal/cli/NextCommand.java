package dev.winnow.spark.internal.cli;

import dev.winnow.spark.internal.engine.Suggestion;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Writes the command that was run again, with a {@link Suggestion}, so that it can be pasted into a
 * shell.
 */
final class NextCommand {
  private static final Pattern SECRET =
      Pattern.compile(
          "(?i)((?:--conf=)?[\\w.-]*(?:secret|password|token|key|credential)[\\w.-]*=).*",
          Pattern.DOTALL);

  private NextCommand() {}

  /** A sentence that ends in the command; empty if the failure suggests none. */
  static String after(Throwable failure, List<String> args) {
    Suggestion suggestion = ExceptionUtils.throwableOfType(failure, Suggestion.class);
    if (suggestion == null) return "";
    List<String> words = new ArrayList<>(args);
    for (String flag : suggestion.flags) {
      List<String> parts = List.of(flag.split("=", 2));
      int given = words.indexOf(parts.get(0));
      if (given >= 0) words.subList(given, Math.min(words.size(), given + parts.size())).clear();
      words.removeIf(word -> word.startsWith(parts.get(0) + "="));
      // A value such as -log10(p) would be taken for a flag if it stood alone.
      words.addAll(
          words.contains("--") ? words.indexOf("--") : words.size(),
          flag.contains("=-") ? List.of(flag) : parts);
    }
    if (words.stream().anyMatch(word -> word.chars().anyMatch(Character::isISOControl))) return "";
    StringJoiner command =
        new StringJoiner(" ").add(quoted(System.getProperty("winnow.launcher", "winnow")));
    for (int i = 0; i < words.size(); i++) {
      boolean setting =
          words.get(i).startsWith("--conf=") || (i > 0 && words.get(i - 1).equals("--conf"));
      command.add(
          quoted(setting ? SECRET.matcher(words.get(i)).replaceFirst("$1...") : words.get(i)));
    }
    return " To " + suggestion.getMessage() + ", run: " + command;
  }

  private static String quoted(String word) {
    if (word.matches("[\\w./:,+@-][\\w./:,=+@-]*")) return word;
    if (word.contains("'") && word.matches("[^\"$`\\\\!]*")) return '"' + word + '"';
    return "'" + word.replace("'", "'\\''") + "'";
  }
}
