package dev.winnow.core.internal.options;

import java.io.Serializable;

/**
 * The value of an option that is more than a number or name. Its class has a static {@code
 * parse(String)}, and {@code toString} gives the text back as it was typed.
 */
public interface OptionValue extends Serializable {}
