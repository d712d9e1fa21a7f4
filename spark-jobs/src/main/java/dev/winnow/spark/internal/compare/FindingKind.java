package dev.winnow.spark.internal.compare;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.job.FinishedRun;

/** What a run's findings are. Only runs of one kind can be compared. */
enum FindingKind {
  TESTS("results", "rejected"),
  LOCI("loci", "loci"),
  GROUPS("groups", "selected_groups"),
  EDGES("edges", "discoveries"),
  DIRECTED_EDGES("edges", "discoveries");

  /** The table that has the findings, and the field of the summary that counts them. */
  final String table;

  final String count;

  FindingKind(String table, String count) {
    this.table = table;
    this.count = count;
  }

  static FindingKind of(FinishedRun run) {
    return switch (run.command()) {
      case "adjust", "weighted", "discrete" -> TESTS;
      case "loci" -> LOCI;
      case "hierarchy" -> GROUPS;
      case "network", "ggm", "consensus" ->
          run.option("directed").asBoolean() ? DIRECTED_EDGES : EDGES;
      default ->
          throw Checks.invalid(
              "%s is a result of %s, which has no findings to compare. Give results of adjust,"
                  + " weighted, discrete, loci, hierarchy, network, ggm or consensus.",
              run.name, run.command());
    };
  }

  boolean isGraph() {
    return this == EDGES || this == DIRECTED_EDGES;
  }

  @Override
  public String toString() {
    return Wording.of(this).replace('-', ' ');
  }
}
