package dev.winnow.core.fixation;

/**
 * One term of the series in σ.
 *
 * @param order the power of σ
 * @param coefficient the polynomial's value at the given parameters
 * @param polynomial exact, in the preference's strength {@code A}, the recombination {@code R} and
 *     the frequency {@code x}, as in {@code -1/2 + 1/4*A*x}
 */
public record SeriesTerm(int order, double coefficient, String polynomial) {}
