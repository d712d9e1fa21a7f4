package dev.winnow.spark.internal.graph;

import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.TotalLabels;
import java.util.List;
import java.util.stream.Stream;

/** Warns of nodes that seem to be something else. */
public final class NodeNames {
  private NodeNames() {}

  public static void warn(String[] nodes, Engine engine) {
    Stream.of(nodes)
        .filter(TotalLabels::isOne)
        .findFirst()
        .ifPresent(
            name ->
                engine.warn(
                    "There is a node called "
                        + name
                        + ". If it holds the totals of the others, remove it."));
    List<String> values =
        Stream.of(nodes)
            .limit(1000)
            .filter(name -> ColumnNames.isFraction(name) && Math.abs(Numbers.guess(name)) < 10)
            .toList();
    if (2 * values.size() > Math.min(1000, nodes.length))
      engine.warn(
          "Most nodes have names such as "
              + RowProblem.show(values.get(0))
              + ", which look like values. Check --source-column and --target-column; a square"
              + " matrix takes neither.");
  }
}
