package dev.winnow.core.loci;

/**
 * One locus.
 *
 * @param lead the index of its lead variant in the input
 * @param start the least position of its variants
 * @param end the greatest
 * @param variants its candidates, the lead among them
 * @param adjustedPValue that of the lead; NaN under a fixed threshold
 */
public record Locus(int lead, long start, long end, long variants, double adjustedPValue) {}
