package dev.winnow.spark.internal.cli;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.adjust.AdjustRun;
import dev.winnow.spark.internal.cluster.ClusterRun;
import dev.winnow.spark.internal.compare.CompareRun;
import dev.winnow.spark.internal.consensus.ConsensusRun;
import dev.winnow.spark.internal.discrete.DiscreteRun;
import dev.winnow.spark.internal.fixation.FixationRun;
import dev.winnow.spark.internal.ggm.GgmRun;
import dev.winnow.spark.internal.hierarchy.HierarchyRun;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.loci.LociRun;
import dev.winnow.spark.internal.network.NetworkRun;
import dev.winnow.spark.internal.permute.PermuteRun;
import dev.winnow.spark.internal.posthoc.PosthocRun;
import dev.winnow.spark.internal.simulate.SimulateRun;
import dev.winnow.spark.internal.weighted.WeightedRun;
import java.util.List;
import java.util.stream.Collectors;

/** Every command, in the order of the help. */
public final class Commands {
  /** The commands for one kind of input. */
  record Shelf(String heading, List<Command<?, ?>> commands) {}

  static final List<Shelf> SHELVES =
      List.of(
          new Shelf(
              "You have p-values, as from a GWAS or DESeq2",
              List.of(
                  AdjustRun.COMMAND,
                  LociRun.COMMAND,
                  HierarchyRun.COMMAND,
                  WeightedRun.COMMAND,
                  PosthocRun.COMMAND)),
          new Shelf(
              "You have small counts, such as reads or alleles", List.of(DiscreteRun.COMMAND)),
          new Shelf(
              "You have a matrix of samples, such as gene expression",
              List.of(PermuteRun.COMMAND, GgmRun.COMMAND, ClusterRun.COMMAND)),
          new Shelf(
              "You have scores of pairs, or several networks",
              List.of(NetworkRun.COMMAND, ConsensusRun.COMMAND)),
          new Shelf("You have two results", List.of(CompareRun.COMMAND)),
          new Shelf("You have no data", List.of(FixationRun.COMMAND, SimulateRun.COMMAND)));

  public static final List<Command<?, ?>> ALL =
      SHELVES.stream().flatMap(shelf -> shelf.commands.stream()).toList();

  private Commands() {}

  public static Command<?, ?> named(String name) {
    for (Command<?, ?> command : ALL) {
      if (command.name().equals(name)) return command;
    }
    String problem = name.isEmpty() ? "No command is given" : name + " is not a command";
    String names = ALL.stream().map(Command::name).collect(Collectors.joining(", "));
    throw Checks.invalid("%s. Choose from %s, or see winnow --help.", problem, names);
  }
}
