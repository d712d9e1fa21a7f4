package dev.winnow.core.consensus;

/**
 * What describes an undirected graph as a whole.
 *
 * @param meanDegree the edges at a node, on average
 * @param transitivity the share of paths of two edges whose ends are joined; 0 if there is none
 * @param modularity Newman's, of the fitted blocks; 0 without edges
 * @param globalEfficiency the mean inverse distance between two nodes
 * @param efficiencySources the nodes from which distances were measured; if not all, the efficiency
 *     is an estimate
 */
public record GraphStatistics(
    double meanDegree,
    double transitivity,
    double modularity,
    double globalEfficiency,
    int efficiencySources) {}
