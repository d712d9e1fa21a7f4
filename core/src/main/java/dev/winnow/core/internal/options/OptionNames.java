package dev.winnow.core.internal.options;

import dev.winnow.core.InvalidInputException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Messages name options by their flags. This adds what a caller in another language would write.
 */
public final class OptionNames {
  private static final Pattern FLAG = Pattern.compile("--[a-z][a-z0-9-]*");

  private OptionNames() {}

  static String flag(String javaName) {
    return "--" + javaName.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
  }

  /** Does work for a caller whose options are the methods of a fluent class. */
  public static <R> R inJava(Class<?> fluent, Supplier<R> work) {
    try {
      return work.get();
    } catch (InvalidInputException e) {
      Map<String, String> names = new HashMap<>();
      for (Method method : fluent.getMethods())
        names.put(flag(method.getName()), method.getName() + "()");
      throw add(e, "Java", names);
    }
  }

  public static InvalidInputException inPython(Class<?> options, InvalidInputException e) {
    return add(
        e,
        "Python",
        OptionField.of(options).stream()
            .collect(Collectors.toMap(OptionField::flag, OptionField::pythonName)));
  }

  private static InvalidInputException add(
      InvalidInputException e, String language, Map<String, String> names) {
    List<String> named =
        FLAG.matcher(String.valueOf(e.getMessage()))
            .results()
            .map(MatchResult::group)
            .distinct()
            .filter(names::containsKey)
            .map(flag -> flag + " is " + names.get(flag))
            .toList();
    return named.isEmpty()
        ? e
        : new InvalidInputException(
            e.getMessage() + " In " + language + ", " + String.join(", ", named) + ".", e);
  }
}
