package dev.winnow.core.compare;

/**
 * The tests of one run. The arrays are not copied.
 *
 * @param keys what names each test in both runs
 * @param pValues NaN for a row that was not tested
 */
public record RunOfTests(String[] keys, double[] pValues, boolean[] rejected) {}
