package dev.winnow.spark.internal.permute;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.permute.PermuteOptions;
import dev.winnow.core.internal.permute.SampleDesign;
import dev.winnow.core.internal.permute.Shuffling;
import dev.winnow.core.permute.PermuteStatistic;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan;
import dev.winnow.spark.internal.table.Scan.BlockBuilder;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads shuffles from a table with a column for each sample. Two groups are given by their labels,
 * or as 0 and 1.
 */
final class PermutationFile {
  private PermutationFile() {}

  static Shuffling read(
      Engine engine, PermuteOptions options, SampleSheet sheet, SampleDesign design) {
    String file = requireNonNull(options.permutationFile);
    Table table = SampleSheet.side(engine, file, InputKind.NUMBERS);
    List<String> header =
        IntStream.range(0, table.columns().size())
            .mapToObj(c -> table.columns().given(c).strip())
            .toList();
    int[] columns = sheet.samples().stream().mapToInt(header::indexOf).toArray();
    List<String> absent = sheet.samples().stream().filter(name -> !header.contains(name)).toList();
    Checks.require(
        absent.isEmpty(),
        "%s has no column for these samples: %s. Give it a header of their names.",
        file,
        RowProblem.list(absent));
    Scan<String[][], String[][]> scan =
        Scan.run(table, columns, () -> builder(columns), rows -> rows);
    List<String[]> rows = scan.tallies().stream().flatMap(Stream::of).toList();
    scan.release();
    List<String> labels = sheet.labels();
    boolean coded = design.hasGroups() || !labels.stream().allMatch(Numbers::isNumber);
    ToDoubleFunction<String> byLabel =
        cell ->
            IntStream.range(0, labels.size())
                .filter(
                    l ->
                        labels.get(l).equals(cell)
                            || Numbers.guess(labels.get(l)) == Numbers.guess(cell))
                .findFirst()
                .orElse(-1);
    Map<String, Double> values = new HashMap<>();
    List<String> cells = rows.stream().flatMap(Stream::of).distinct().toList();
    boolean labelled =
        coded
            && design.statistic != PermuteStatistic.ONE_SAMPLE
            && cells.stream().allMatch(cell -> byLabel.applyAsDouble(cell) >= 0);
    for (String cell : cells)
      values.put(cell, labelled ? byLabel.applyAsDouble(cell) : Numbers.guess(cell));
    return Shuffling.listed(
        design,
        rows.stream()
            .map(
                row ->
                    Stream.of(row).mapToDouble(cell -> requireNonNull(values.get(cell))).toArray())
            .toArray(double[][]::new),
        options.alpha);
  }

  private static BlockBuilder<String[][]> builder(int[] columns) {
    List<String[]> rows = new ArrayList<>();
    return new BlockBuilder<>() {
      @Override
      public void add(Rows row) {
        rows.add(Arrays.stream(columns).mapToObj(c -> row.text(c).strip()).toArray(String[]::new));
      }

      @Override
      public String[][] take() {
        String[][] taken = rows.toArray(String[][]::new);
        rows.clear();
        return taken;
      }
    };
  }
}
