package dev.winnow.spark.internal.cli;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.adjust.AdjustRun;
import dev.winnow.spark.internal.cluster.ClusterRun;
import dev.winnow.spark.internal.compare.CompareRun;
import dev.winnow.spark.internal.consensus.ConsensusRun;
import dev.winnow.spark.internal.discrete.DiscreteRun;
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
  public static final List<Command<?, ?>> ALL =
      List.of(
          AdjustRun.COMMAND,
          LociRun.COMMAND,
          HierarchyRun.COMMAND,
          DiscreteRun.COMMAND,
          WeightedRun.COMMAND,
          PosthocRun.COMMAND,
          PermuteRun.COMMAND,
          NetworkRun.COMMAND,
          GgmRun.COMMAND,
          ConsensusRun.COMMAND,
          ClusterRun.COMMAND,
          CompareRun.COMMAND,
          SimulateRun.COMMAND);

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
