package dev.winnow.spark.internal.io.detect;

import java.io.Serializable;

/**
 * A column, and why it was taken.
 *
 * @param plain whether nobody would need the reason
 */
public record ColumnChoice(int column, String reason, boolean plain) implements Serializable {}
