package dev.winnow.core.compare;

/**
 * A test that either run rejected.
 *
 * @param oldPValue NaN if the old run did not test it
 * @param newPValue the same for the new run
 */
public record ChangedTest(String key, Change change, double oldPValue, double newPValue) {}
