package dev.winnow.core.internal.options;

import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An {@link Option}, as the command line, the summary and Python see it. */
public record OptionField(Field field) {
  /** The options of a class, those that it inherits first. */
  public static List<OptionField> of(Class<?> type) {
    if (type == Object.class) return List.of();
    List<OptionField> all = new ArrayList<>(of(type.getSuperclass()));
    Option.Without without = type.getAnnotation(Option.Without.class);
    if (without != null)
      all.removeIf(own -> List.of(without.value()).contains(own.field.getName()));
    for (Field field : type.getDeclaredFields()) {
      if (field.isAnnotationPresent(Option.class)) all.add(new OptionField(field));
    }
    return List.copyOf(all);
  }

  public Option about() {
    return field.getAnnotation(Option.class);
  }

  public String flag() {
    return OptionNames.flag(field.getName());
  }

  /** The flag, and then any alias. */
  public List<String> flags() {
    return about().alias().isEmpty() ? List.of(flag()) : List.of(flag(), "--" + about().alias());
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
    String listed = Stream.of(choices).map(Object::toString).collect(Collectors.joining(", "));
    String usual = String.valueOf(get(defaults));
    return about().help().replace("{choices}", listed).replace("{default}", usual);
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
