package dev.winnow.spark.internal.ggm;

import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.blockmodel.NetworkOptions;
import dev.winnow.core.internal.ggm.GgmRules;
import dev.winnow.core.internal.ggm.PairStatistics;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.network.ScoreModel;
import dev.winnow.spark.internal.graph.BlockModelSpec;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options of {@code ggm}. */
@Command(
    name = "ggm",
    description = "Finds the conditional dependences among variables, from a table of samples.")
public final class GgmSpec extends BlockModelSpec {
  @Option(
      names = "--statistic",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public GgmStatistic statistic = PairStatistics.DEFAULT_STATISTIC;

  @Option(
      names = "--test",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public GgmTest test = GgmRules.DEFAULT_TEST;

  @Option(
      names = "--transpose",
      description = "The variables are in rows, and the samples in columns.")
  public boolean transpose;

  @Option(
      names = "--name-columns",
      paramLabel = "COL",
      split = ",",
      description =
          "Columns that are no data, of which the first names the rows. Default: the first column,"
              + " if it looks so.")
  public List<String> nameColumns = List.of();

  @Override
  public NetworkOptions options() {
    NetworkOptions options = super.options();
    options.unsignedBlocks = true;
    return options;
  }

  @Override
  public void check() {
    super.check();
    GgmRules.check(options());
    Checks.require(
        test == GgmTest.NSBM
            || (blocks == null
                && algorithm == null
                && restarts == null
                && model == ScoreModel.AUTO
                && nullSd.matches("1(\\.0)?")),
        "--test "
            + test
            + " fits no block model. Leave out --blocks, --algorithm, --model, --null-sd and"
            + " --restarts.");
  }

  @Override
  public Outcome run(Table table) {
    return new GgmRun(this, table).run();
  }
}
