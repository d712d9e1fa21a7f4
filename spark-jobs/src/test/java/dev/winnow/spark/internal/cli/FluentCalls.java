package dev.winnow.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Winnow;
import dev.winnow.core.internal.options.Options;
import dev.winnow.spark.internal.io.Json;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns the flags of a command line into calls on a job, and remembers the methods that it called.
 */
final class FluentCalls {
  final Set<Method> called = new HashSet<>();

  static String camelCase(String name) {
    return Pattern.compile("[-_](.)")
        .matcher(name)
        .replaceAll(next -> next.group(1).toUpperCase(Locale.ROOT));
  }

  Object call(Object target, Method method, Object... arguments)
      throws ReflectiveOperationException {
    called.add(method);
    return method.invoke(target, arguments);
  }

  Object job(String command, List<String> words) throws ReflectiveOperationException {
    Object job = call(null, Winnow.class.getMethod(command));
    for (int w = 0; w < words.size(); w++) {
      String name = camelCase(words.get(w).substring(2));
      boolean alone = w + 1 == words.size() || words.get(w + 1).startsWith("--");
      String before = options(job);
      Object changed = set(job, name, alone ? "true" : words.get(++w));
      assertThat(options(job)).as("the job that %s was called on", name).isEqualTo(before);
      assertThat(options(changed))
          .as("%s, whose value must be no default", name)
          .isNotEqualTo(before);
      job = changed;
    }
    return job;
  }

  private static String options(Object job) throws ReflectiveOperationException {
    Field field = job.getClass().getDeclaredField("options");
    field.setAccessible(true);
    return Json.options(((Options<?>) field.get(job)).resolved()).toString();
  }

  private Object set(Object job, String name, String value) throws ReflectiveOperationException {
    if (value.matches("estimate|auto"))
      return call(job, job.getClass().getMethod(camelCase("estimate-" + name)));
    String[] parts =
        name.equals("select")
            ? value.split("=", 2)
            : value.split(name.equals("trials") ? "," : "\\.\\.", -1);
    Method method =
        Stream.of(job.getClass().getMethods())
            .filter(own -> own.getName().equals(name) && own.getParameterCount() == parts.length)
            .findFirst()
            .orElseThrow();
    return call(
        job,
        method,
        IntStream.range(0, parts.length)
            .mapToObj(p -> parse(parts[p], method.getParameterTypes()[p]))
            .toArray());
  }

  private static Object parse(String text, Class<?> type) {
    if (type == int.class) return Integer.valueOf(text);
    if (type == long.class) return Long.valueOf(text);
    if (type == double.class) return Double.valueOf(text);
    if (type == boolean.class) return Boolean.valueOf(text);
    if (type == String[].class) return text.split(",", -1);
    if (!type.isEnum()) return text;
    return Stream.of(type.getEnumConstants())
        .filter(choice -> choice.toString().equals(text))
        .findFirst()
        .orElseThrow();
  }
}
