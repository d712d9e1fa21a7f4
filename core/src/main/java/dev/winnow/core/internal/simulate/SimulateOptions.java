package dev.winnow.core.internal.simulate;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.MethodOptions;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.internal.text.Wording;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of {@code simulate}. */
public final class SimulateOptions extends Options<SimulateOptions> {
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
    MIXTURE;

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
              + " networks.")
  public @Nullable Long size;

  @Option(label = "N", help = "The same seed gives the same data. Default: {default}.")
  public long seed = MethodOptions.DEFAULT_SEED;

  @Option(
      label = "N",
      help =
          "For gwas: the variants in a block, which are linked and share their allele frequency."
              + " Default: 1.")
  public @Nullable Integer linkage;

  @Option(label = "X", help = "For gwas: the correlation of linked variants' scores. Default: 0.9.")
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

  @Option(label = "N", help = "For ggm: the rows. Default: 200.")
  public @Nullable Long samples;

  @Option(label = "N", help = "For networks: their number. Default: 10.")
  public @Nullable Integer networks;

  @Option(label = "N", help = "For mixture: the features. Default: 2, or one for each cluster.")
  public @Nullable Integer features;

  @Option(label = "N", help = "For mixture: the clusters. Default: 2.")
  public @Nullable Integer clusters;

  @Option(label = "X", help = "For mixture: the distance between means. Default: 2.")
  public @Nullable Double separation;

  @Override
  protected void check(Objections objections) {
    only("--linkage", linkage, DataKind.GWAS);
    only("--correlation", correlation, DataKind.GWAS);
    only("--inflation", inflation, DataKind.GWAS);
    only("--dispersion", dispersion, DataKind.COUNTS, DataKind.ALLELES);
    only("--design", design, DataKind.COUNTS);
    only("--blocks", blocks, DataKind.NETWORK, DataKind.NETWORKS);
    only("--density", density, DataKind.NETWORK, DataKind.NETWORKS);
    only("--networks", networks, DataKind.NETWORKS);
    only("--graph", graph, DataKind.GGM);
    only("--samples", samples, DataKind.GGM);
    only("--features", features, DataKind.MIXTURE);
    only("--clusters", clusters, DataKind.MIXTURE);
    only("--separation", separation, DataKind.MIXTURE);
    if (size != null) Checks.atLeast("--size", size, isGraph() ? 3 : 1);
    Checks.require(
        size == null || !isGraph() || size <= 1_000_000,
        "--size is the number of nodes here. Give at most 1000000.");
    if (blocks != null) Checks.atLeast("--blocks", blocks, 1);
    if (networks != null) Checks.atLeast("--networks", networks, 1);
    if (samples != null) Checks.atLeast("--samples", samples, 1);
    if (linkage != null) Checks.atLeast("--linkage", linkage, 1);
    Checks.require(
        correlation == null || linkage != null,
        "--correlation is that of linked variants. Give --linkage too.");
    within("--density", density, 0, 1);
    within("--correlation", correlation, 0, 1);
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
    if (size == null) size = kind == DataKind.NETWORKS ? 300L : isGraph() ? 100L : 100_000L;
    switch (kind) {
      case GROUPED, LOCALIZED -> {}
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
        if (kind == DataKind.NETWORKS) networks = requireNonNullElse(networks, 10);
      }
      case MIXTURE -> {
        clusters = requireNonNullElse(clusters, 2);
        features = requireNonNullElse(features, Math.max(2, clusters));
        separation = requireNonNullElse(separation, 2.0);
      }
      case GGM -> {
        graph = requireNonNullElse(graph, GgmSimulation.Graph.HUB);
        samples = requireNonNullElse(samples, 200L);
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
                  seed));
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
              requireNonNull(separation));
      case GGM ->
          new GgmSimulation((int) count, requireNonNull(samples), requireNonNull(graph), seed);
    };
  }

  private Simulation blockModel(int nodes, int blocks, double density) {
    if (kind == DataKind.NETWORK) return new NetworkSimulation(nodes, blocks, density, seed);
    return new NetworksSimulation(
        nodes, requireNonNull(networks), blocks, density, 0.2, 1, 1, seed);
  }
}
