package dev.winnow.core.hierarchy;

/**
 * One group of tests, at any level.
 *
 * @param level 1 for the widest
 * @param bestTest the index of the first test with its smallest p-value, whose labels name the
 *     group
 * @param tests the tests below it
 * @param adjustedPValue NaN below a group that is not selected
 * @param rejected the rejected tests below it
 */
public record TestGroup(
    int level,
    int bestTest,
    long tests,
    double pValue,
    double adjustedPValue,
    boolean selected,
    long rejected) {}
