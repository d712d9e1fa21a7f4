package dev.winnow.core.internal.options;

import dev.winnow.core.InvalidInputException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Adds to a message that names flags what a caller in Java or Python would write for them. */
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
    Map<String, String> names = new HashMap<>();
    for (OptionField field : OptionField.of(options)) names.put(field.flag(), field.pythonName());
    return add(e, "Python", names);
  }

  private static InvalidInputException add(
      InvalidInputException e, String language, Map<String, String> names) {
    Set<String> named = new LinkedHashSet<>();
    Matcher flags = FLAG.matcher(String.valueOf(e.getMessage()));
    while (flags.find()) {
      String flag = flags.group();
      if (names.containsKey(flag)) named.add(flag + " is " + names.get(flag));
    }
    if (named.isEmpty()) return e;
    String hint = " In " + language + ", " + String.join(", ", named) + ".";
    return new InvalidInputException(e.getMessage() + hint, e);
  }
}
