package dev.winnow.spark.internal.io.text;

import dev.winnow.spark.internal.io.Delimiter;
import java.io.Serializable;

/** How a line divides into cells. */
record Dialect(Delimiter delimiter, boolean quotes) implements Serializable {}
