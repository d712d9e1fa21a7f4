package dev.winnow.core.posthoc;

/**
 * What can be said of a region.
 *
 * @param name as it was given; for leaves and their tree, the first and last test, counted from 1
 * @param depth 1, plus the number of distinct regions that strictly contain it
 * @param size the tests in it
 * @param maxFalse its own bound ζ where regions are calibrated, and otherwise its bound as a
 *     selection
 */
public record RegionBound(String name, int depth, long size, long maxFalse) {}
