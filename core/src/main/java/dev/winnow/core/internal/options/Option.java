package dev.winnow.core.internal.options;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a public field an option. The field {@code pColumn} is {@code --p-column} on the command
 * line and in job files, and {@code p_column} in Python and the summary. A list is typed with
 * commas.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Option {
  /** What stands for the value in the help; empty for a switch. */
  String label() default "";

  /** The help, in which <code>{choices}</code> and <code>{default}</code> are filled in. */
  String help();

  /** Another name, as other commands call the same thing; empty if there is none. */
  String alias() default "";

  /** Whether the value is typed alone, without the option's name. */
  boolean positional() default false;

  /** The inherited options that a class does not offer, by their fields' names. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.TYPE)
  @interface Without {
    String[] value();
  }
}
