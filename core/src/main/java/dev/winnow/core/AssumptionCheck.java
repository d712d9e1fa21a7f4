package dev.winnow.core;

import java.io.Serializable;

/**
 * The check of one assumption of a guarantee.
 *
 * @param assumption a short id, such as {@code inflation}, which stays the same in every release
 * @param detail the figure that decided, and after a failure the remedy
 */
public record AssumptionCheck(String assumption, CheckVerdict verdict, String detail)
    implements Serializable {}
