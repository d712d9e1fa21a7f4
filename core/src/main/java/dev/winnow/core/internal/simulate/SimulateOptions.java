package dev.winnow.core.internal.simulate;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.MethodOptions;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.internal.simulate.MixtureSimulation.ClusterShape;
import dev.winnow.core.internal.text.Wording;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of {@code simulate}. */
public final class SimulateOptions extends Options<SimulateOptions> {
  private static final double NOISY_FACTOR = 1.6;
  private static final double DEPTH_SD = 0.5;

  /** A kind of data. */
  public enum DataKind {
    GWAS,
    COUNTS,
    ALLELES,
    GROUPED,
    LOCALIZED,
    NETWORK,
    GGM,
    NETWORKS,
    MIXTURE,
    LOCI,
    TRAITS,
    EXPRESSION;

    @Override
    public String toString() {
      return Wording.of(this);
    }
  }

  @Option(label = "KIND", help = "{choices}.", positional = true)
  public DataKind kind = DataKind.GWAS;

  @Option(
      label = "N",
      help =
          "The number of rows, by default 100,000; for graphs, of nodes, by default 100, or 300 for"
              + " networks; for expression, of features, by default 2,000.")
  public @Nullable Long size;

  @Option(label = "N", help = "The same seed gives the same data. Default: {default}.")
  public long seed = MethodOptions.DEFAULT_SEED;

  @Option(
      label = "N",
      help =
          "For gwas: the variants in a block, which are linked and share their allele frequency; by"
              + " default 1. For expression: the features in one, by default 50.")
  public @Nullable Integer linkage;

  @Option(
      label = "X",
      help =
          "For gwas, loci and traits: the correlation of linked variants' scores, by default 0.9."
              + " For mixture: that of neighbouring features, and for ggm of consecutive samples,"
              + " by default 0. For expression: that within a block, by default 0.5.")
  public @Nullable Double correlation;

  @Option(label = "X", help = "For gwas: multiplies the null's chi-square statistics. Default: 1.")
  public @Nullable Double inflation;

  @Option(
      label = "RHO",
      help = "For counts and alleles: the correlation of one sample's trials. Default: 0.")
  public @Nullable Double dispersion;

  @Option(label = "NAME", help = "For counts: {choices}. Default: sequencing.")
  public CountsSimulation.@Nullable Design design;

  @Option(label = "N", help = "For network and networks: the blocks of nodes. Default: 2 and 3.")
  public @Nullable Integer blocks;

  @Option(
      label = "X",
      help = "For network and networks: scales the chances of an edge. Default: 1.")
  public @Nullable Double density;

  @Option(label = "NAME", help = "For ggm: {choices}. Default: hub.")
  public GgmSimulation.@Nullable Graph graph;

  @Option(label = "N", help = "For ggm and expression: the rows. Default: 200 and 40.")
  public @Nullable Long samples;

  @Option(label = "N", help = "For networks: their number. Default: 10.")
  public @Nullable Integer networks;

  @Option(label = "N", help = "For mixture: the features. Default: 2, or one for each cluster.")
  public @Nullable Integer features;

  @Option(label = "N", help = "For mixture: the clusters. Default: 2.")
  public @Nullable Integer clusters;

  @Option(label = "X", help = "For mixture: the distance between means. Default: 2.")
  public @Nullable Double separation;

  @Option(
      label = "X",
      help =
          "For network: the sd of the edges' scores. For mixture: that of the last cluster, where"
              + " the first has 1. Default: 1.")
  public @Nullable Double spread;

  @Option(
      label = "X",
      help =
          "For ggm and mixture: the degrees of freedom of Student's tails. Default: normal tails.")
  public @Nullable Double df;

  @Option(
      label = "X",
      help =
          "For ggm and mixture: gives each value x as exp(X times x). Default: 0, which leaves it;"
              + " for counts 0.5.")
  public @Nullable Double skew;

  @Option(
      label = "X",
      help =
          "For ggm: makes Poisson counts of about this size, with a depth for each sample. Default:"
              + " no counts.")
  public @Nullable Double meanCount;

  @Option(label = "N", help = "For ggm: the batches, each with its own shifts. Default: 1.")
  public @Nullable Integer batches;

  @Option(
      label = "X",
      help = "For networks: the share of the nodes whose pairs err 1.6 times as often. Default: 0.")
  public @Nullable Double noisyShare;

  @Option(label = "N", help = "For traits: the columns of p-values. Default: 20.")
  public @Nullable Integer traits;

  @Option(
      label = "X",
      help =
          "For gwas: the same study with so large a share more samples, as 0.1 for a tenth."
              + " Default: 0.")
  public @Nullable Double growth;

  @Override
  protected void check(Objections objections) {
    only("--linkage", linkage, DataKind.GWAS, DataKind.EXPRESSION);
    only("--growth", growth, DataKind.GWAS);
    within("--growth", growth, 0, 100);
    only("--traits", traits, DataKind.TRAITS);
    if (traits != null) Checks.atLeast("--traits", traits, 1);
    only(
        "--correlation",
        correlation,
        DataKind.GWAS,
        DataKind.LOCI,
        DataKind.TRAITS,
        DataKind.EXPRESSION,
        DataKind.GGM,
        DataKind.MIXTURE);
    only("--inflation", inflation, DataKind.GWAS);
    only("--dispersion", dispersion, DataKind.COUNTS, DataKind.ALLELES);
    only("--design", design, DataKind.COUNTS);
    only("--blocks", blocks, DataKind.NETWORK, DataKind.NETWORKS);
    only("--density", density, DataKind.NETWORK, DataKind.NETWORKS);
    only("--networks", networks, DataKind.NETWORKS);
    only("--graph", graph, DataKind.GGM);
    only("--samples", samples, DataKind.GGM, DataKind.EXPRESSION);
    only("--features", features, DataKind.MIXTURE);
    only("--clusters", clusters, DataKind.MIXTURE);
    only("--separation", separation, DataKind.MIXTURE);
    only("--spread", spread, DataKind.NETWORK, DataKind.MIXTURE);
    only("--df", df, DataKind.GGM, DataKind.MIXTURE);
    only("--skew", skew, DataKind.GGM, DataKind.MIXTURE);
    only("--mean-count", meanCount, DataKind.GGM);
    only("--batches", batches, DataKind.GGM);
    only("--noisy-share", noisyShare, DataKind.NETWORKS);
    if (size != null) Checks.atLeast("--size", size, isGraph() ? 3 : 1);
    Checks.require(
        size == null || !(isGraph() || kind == DataKind.EXPRESSION) || size <= 1_000_000,
        "--size is the number of "
            + (isGraph() ? "nodes" : "features")
            + " here. Give at most 1000000.");
    if (blocks != null) Checks.atLeast("--blocks", blocks, 1);
    if (networks != null) Checks.atLeast("--networks", networks, 1);
    if (samples != null) Checks.atLeast("--samples", samples, 1);
    if (linkage != null) Checks.atLeast("--linkage", linkage, 1);
    Checks.require(
        correlation == null || linkage != null || kind != DataKind.GWAS,
        "--correlation is that of linked variants. Give --linkage too.");
    within("--density", density, 0, 1);
    within("--correlation", correlation, kind == DataKind.MIXTURE ? -1 : 0, 1);
    within("--spread", spread, 0.01, 100);
    within("--df", df, 1, 1e6);
    within("--skew", skew, meanCount == null ? 0 : 0.01, 2);
    within("--mean-count", meanCount, 0.01, 1e6);
    within("--noisy-share", noisyShare, 0, 1);
    if (batches != null) Checks.atLeast("--batches", batches, 1);
    within("--inflation", inflation, 0.1, 100);
    within("--dispersion", dispersion, 0, 0.9);
  }

  private static void within(String option, @Nullable Double value, double least, double most) {
    Checks.require(
        value == null || (value >= least && value <= most),
        "%s is %s. Give a number from %s to %s.",
        option,
        value,
        Wording.plain(least),
        Wording.plain(most));
  }

  private void only(String option, @Nullable Object value, DataKind... kinds) {
    if (value == null || List.of(kinds).contains(kind)) return;
    String names = Stream.of(kinds).map(DataKind::toString).collect(Collectors.joining(" and "));
    throw Checks.invalid("%s is for %s. Leave it out.", option, names);
  }

  private boolean isGraph() {
    return kind == DataKind.NETWORK || kind == DataKind.GGM || kind == DataKind.NETWORKS;
  }

  @Override
  protected void fillDefaults() {
    if (size == null)
      size =
          kind == DataKind.NETWORKS
              ? 300L
              : isGraph() ? 100L : kind == DataKind.EXPRESSION ? 2000L : 100_000L;
    switch (kind) {
      case GROUPED, LOCALIZED -> {}
      case LOCI, TRAITS -> {
        correlation = requireNonNullElse(correlation, 0.9);
        if (kind == DataKind.TRAITS) traits = requireNonNullElse(traits, 20);
      }
      case EXPRESSION -> {
        samples = requireNonNullElse(samples, 40L);
        linkage = requireNonNullElse(linkage, 50);
        correlation = requireNonNullElse(correlation, 0.5);
      }
      case GWAS -> {
        if (linkage != null) correlation = requireNonNullElse(correlation, 0.9);
        inflation = requireNonNullElse(inflation, 1.0);
      }
      case COUNTS, ALLELES -> {
        if (kind == DataKind.COUNTS)
          design = requireNonNullElse(design, CountsSimulation.Design.SEQUENCING);
        dispersion = requireNonNullElse(dispersion, 0.0);
      }
      case NETWORK, NETWORKS -> {
        blocks = requireNonNullElse(blocks, kind == DataKind.NETWORK ? 2 : 3);
        density = requireNonNullElse(density, 1.0);
        if (kind == DataKind.NETWORK) {
          spread = requireNonNullElse(spread, 1.0);
        } else {
          networks = requireNonNullElse(networks, 10);
          noisyShare = requireNonNullElse(noisyShare, 0.0);
        }
      }
      case MIXTURE -> {
        clusters = requireNonNullElse(clusters, 2);
        features = requireNonNullElse(features, Math.max(2, clusters));
        separation = requireNonNullElse(separation, 2.0);
        spread = requireNonNullElse(spread, 1.0);
        correlation = requireNonNullElse(correlation, 0.0);
        skew = requireNonNullElse(skew, 0.0);
      }
      case GGM -> {
        graph = requireNonNullElse(graph, GgmSimulation.Graph.HUB);
        samples = requireNonNullElse(samples, 200L);
        batches = requireNonNullElse(batches, 1);
        correlation = requireNonNullElse(correlation, 0.0);
        skew = requireNonNullElse(skew, meanCount == null ? 0 : 0.5);
      }
    }
  }

  /** The simulation that resolved options describe. */
  public Simulation simulation() {
    long count = requireNonNull(size);
    return switch (kind) {
      case GWAS ->
          GwasSimulation.standard(
              count,
              new GwasSimulation.Departures(
                  requireNonNullElse(linkage, 1),
                  requireNonNullElse(correlation, 0.0),
                  requireNonNull(inflation),
                  seed,
                  requireNonNullElse(growth, 0.0)));
      case LOCI, TRAITS ->
          LinkedSimulation.standard(
              count, requireNonNullElse(traits, 0), requireNonNull(correlation));
      case EXPRESSION ->
          new ExpressionSimulation(
              (int) count,
              requireNonNull(samples),
              samples / 2,
              requireNonNull(linkage),
              requireNonNull(correlation),
              1.5,
              1);
      case GROUPED -> GroupedSimulation.standard(count);
      case LOCALIZED -> LocalizedSimulation.standard(count);
      case COUNTS ->
          CountsSimulation.standard(count, requireNonNull(design), requireNonNull(dispersion));
      case ALLELES -> AllelesSimulation.standard(count, requireNonNull(dispersion));
      case NETWORK, NETWORKS ->
          blockModel((int) count, requireNonNull(blocks), requireNonNull(density));
      case MIXTURE ->
          new MixtureSimulation(
              count,
              requireNonNull(features),
              requireNonNull(clusters),
              requireNonNull(separation),
              new ClusterShape(
                  requireNonNull(spread),
                  requireNonNullElse(df, Double.POSITIVE_INFINITY),
                  requireNonNull(correlation),
                  requireNonNull(skew)));
      case GGM ->
          new GgmSimulation(
              (int) count, requireNonNull(samples), requireNonNull(graph), distortion(), seed);
    };
  }

  private Simulation blockModel(int nodes, int blocks, double density) {
    if (kind == DataKind.NETWORK)
      return new NetworkSimulation(nodes, blocks, density, requireNonNull(spread), seed);
    return new NetworksSimulation(
        nodes,
        requireNonNull(networks),
        blocks,
        density,
        0.2,
        1,
        1,
        NetworksSimulation.noisyNodes(nodes, requireNonNull(noisyShare), NOISY_FACTOR, seed),
        seed);
  }

  private Distortion distortion() {
    return new Distortion(
        requireNonNull(correlation),
        requireNonNullElse(df, Double.POSITIVE_INFINITY),
        requireNonNull(batches),
        1,
        requireNonNull(skew),
        requireNonNullElse(meanCount, 0.0),
        DEPTH_SD);
  }
}
