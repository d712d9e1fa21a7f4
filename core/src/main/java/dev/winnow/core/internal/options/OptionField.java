package dev.winnow.core.internal.options;

import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An {@link Option}, as the command line, the summary and Python see it. */
public record OptionField(Field field) {
  /** The options of a class, those that it inherits first. */
  public static List<OptionField> of(Class<?> type) {
    Stream<OptionField> own =
        Stream.of(type.getDeclaredFields())
            .filter(field -> field.isAnnotationPresent(Option.class))
            .map(OptionField::new);
    return type == Object.class
        ? List.of()
        : Stream.concat(of(type.getSuperclass()).stream(), own).toList();
  }

  public Option about() {
    return field.getAnnotation(Option.class);
  }

  public String flag() {
    return OptionNames.flag(field.getName());
  }

  public String snakeName() {
    return flag().substring(2).replace('-', '_');
  }

  /** The name of Python's argument, which cannot be its keyword {@code lambda}. */
  public String pythonName() {
    return snakeName().replaceFirst("^lambda$", "lambda_");
  }

  /** The type of the value; for a list, of its items. */
  public Class<?> itemType() {
    return field.getGenericType() instanceof ParameterizedType list
        ? (Class<?>) list.getActualTypeArguments()[0]
        : field.getType();
  }

  public String help(Object defaults) {
    Object[] choices = itemType().isEnum() ? itemType().getEnumConstants() : new Object[0];
    return about()
        .help()
        .replace(
            "{choices}", Stream.of(choices).map(Object::toString).collect(Collectors.joining(", ")))
        .replace("{default}", String.valueOf(get(defaults)));
  }

  public @Nullable Object get(Object options) {
    try {
      return field.get(options);
    } catch (IllegalAccessException e) {
      throw new LinkageError(field + " is not public.", e);
    }
  }

  public void set(Object options, Object value) {
    try {
      field.set(options, value);
    } catch (IllegalAccessException e) {
      throw new LinkageError(field + " is not public.", e);
    }
  }
}
