package dev.winnow.core.internal.audit;

/**
 * What a report draws of a failed check: a figure at each x, beside what the assumption expects.
 */
public record Evidence(
    String title,
    String caption,
    String xAxis,
    String yAxis,
    double[] x,
    double[] observed,
    double[] expected) {}
