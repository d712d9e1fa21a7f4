package dev.winnow.core.fixation;

/**
 * What became of the mutant in simulated populations.
 *
 * @param fixed the replicates in which it took over
 * @param scaledProbability their share, times the population's size
 * @param lower with {@code upper}, the Clopper–Pearson interval on that scale
 */
public record SimulatedFixation(
    int population,
    long replicates,
    long fixed,
    double scaledProbability,
    double lower,
    double upper) {}
