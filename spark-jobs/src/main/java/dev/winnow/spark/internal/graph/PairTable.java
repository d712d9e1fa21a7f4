package dev.winnow.spark.internal.graph;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan;
import dev.winnow.spark.internal.table.Scan.BlockBuilder;
import dev.winnow.spark.internal.table.Table;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A table with a row for each pair of nodes, as blocks of numbers. Nodes and networks are numbered
 * in the natural order of their names.
 */
public final class PairTable {
  /** Reads a row's value, or NaN to drop the row and keep its names. Throws {@link RowProblem}. */
  @FunctionalInterface
  public interface ValueReader extends Serializable {
    double read(Rows row);
  }

  /** The columns; −1 for one that is absent. */
  public record PairColumns(int source, int target, int value, int network)
      implements Serializable {
    /** Finds the columns that are not named. {@code network} is known, or −1. */
    public static PairColumns find(
        Columns columns,
        @Nullable String source,
        @Nullable String target,
        @Nullable String value,
        int network) {
      boolean valueless = "none".equals(value) && columns.find("none") < 0;
      int[] found = {
        named(columns, "--source-column", source, "source|from|node_?(1|a)|gene_?(1|a)|var1"),
        named(columns, "--target-column", target, "target|to|node_?(2|b)|gene_?(2|b)|var2"),
        valueless ? -1 : named(columns, "--value-column", value, "value")
      };
      for (int role = 0; role < found.length; role++) {
        int[] left =
            columns.matching(
                c ->
                    c != network
                        && (columns.isNumbered() || !columns.given(c).isEmpty())
                        && Arrays.stream(found).noneMatch(taken -> taken == c));
        if (found[role] >= 0 || (role == 2 && (valueless || left.length == 0))) continue;
        Checks.require(
            left.length > 0 && left.length <= Arrays.stream(found).filter(c -> c < 0).count(),
            "It is not clear which columns hold the pairs. Give --source-column, --target-column"
                + " and --value-column, from: "
                + columns.list(columns.matching(c -> true))
                + ".");
        found[role] = left[0];
      }
      Checks.require(
          IntStream.concat(Arrays.stream(found), IntStream.of(network))
                  .filter(c -> c >= 0)
                  .distinct()
                  .count()
              == 2 + (found[2] < 0 ? 0 : 1) + (network < 0 ? 0 : 1),
          "One column is named for two purposes. Give each option its own.");
      return new PairColumns(found[0], found[1], found[2], network);
    }

    /** Whether the header names the ends of a pair. */
    public static boolean isNamed(Columns columns) {
      return named(columns, "", null, "source|from|node_?(1|a)|gene_?a|var1") >= 0
          && named(columns, "", null, "target|to|node_?(2|b)|gene_?b|var2") >= 0;
    }

    private static int named(Columns columns, String option, @Nullable String given, String usual) {
      if (given != null) return columns.require(option, given);
      int[] found = columns.matching(c -> Columns.fold(columns.given(c)).matches(usual));
      return found.length == 1 ? found[0] : -1;
    }
  }

  /** A block whose codes count within its partition, and the names that first came in it. */
  private static final class Coded implements Serializable {
    private static final long serialVersionUID = 1;
    final PairBlock pairs;
    final String[][] fresh;

    Coded(PairBlock pairs, String[]... fresh) {
      this.pairs = pairs;
      this.fresh = fresh;
    }
  }

  private static final class PairBlockBuilder implements BlockBuilder<Coded> {
    private final PairColumns layout;
    private final ValueReader reader;
    private final NameCoder nodes;
    private final NameCoder networks;
    private final IntArrayList[] codes = {
      new IntArrayList(), new IntArrayList(), new IntArrayList()
    };
    private final DoubleArrayList values = new DoubleArrayList();

    PairBlockBuilder(PairColumns layout, ValueReader reader, String[] titles) {
      this.layout = layout;
      this.reader = reader;
      nodes = new NameCoder(titles);
      networks = new NameCoder(titles);
    }

    @Override
    public void add(Rows row) {
      int source = nodes.code(row, layout.source);
      int target = nodes.code(row, layout.target);
      int network = layout.network < 0 ? -1 : networks.code(row, layout.network);
      double value = source == target ? Double.NaN : reader.read(row);
      if (Double.isNaN(value)) return;
      codes[0].add(source);
      codes[1].add(target);
      if (network >= 0) codes[2].add(network);
      if (layout.value >= 0) values.add(value);
    }

    @Override
    public Coded take() {
      Coded block =
          new Coded(
              new PairBlock(
                  codes[0].toIntArray(),
                  codes[1].toIntArray(),
                  codes[2].toIntArray(),
                  values.toDoubleArray()),
              nodes.take(),
              networks.take());
      Arrays.stream(codes).forEach(IntArrayList::clear);
      values.clear();
      return block;
    }
  }

  public final String[] nodes;
  public final String[] networks;

  /** In the partitions of the table. The diagonal is left out. */
  public final JavaRDD<PairBlock> blocks;

  /** The rows that were kept. */
  public final long pairs;

  private final Scan<Coded, Integer> scan;

  public PairTable(Table table, PairColumns layout, ValueReader reader) {
    String[] titles = table.columns().names().toArray(String[]::new);
    scan =
        Scan.run(
            table,
            new int[] {layout.source, layout.target, layout.value, layout.network},
            () -> new PairBlockBuilder(layout, reader, titles),
            block -> block.pairs.sources.length);
    pairs = scan.tallies().stream().mapToLong(count -> count).sum();
    nodes = names(scan.blocks(), 0);
    networks = layout.network < 0 ? new String[0] : names(scan.blocks(), 1);
    Broadcast<String[][]> names = table.engine().share(new String[][] {nodes, networks});
    blocks = scan.blocks().mapPartitions(coded -> renumber(coded, names.value()), true);
  }

  private static String[] names(JavaRDD<RowBlock<Coded>> blocks, int kind) {
    return blocks
        .flatMap(block -> Arrays.asList(block.data.fresh[kind]).iterator())
        .distinct(
            Math.max(1, Math.min(blocks.getNumPartitions(), blocks.context().defaultParallelism())))
        .collect()
        .stream()
        .sorted(NaturalOrder::compare)
        .toArray(String[]::new);
  }

  private static Iterator<PairBlock> renumber(Iterator<RowBlock<Coded>> blocks, String[][] names) {
    IntArrayList[] numbers = {new IntArrayList(), new IntArrayList()};
    return Pull.iterator(
        () -> {
          if (!blocks.hasNext()) return null;
          Coded block = blocks.next().data;
          for (int kind = 0; kind < numbers.length; kind++) {
            for (String name : block.fresh[kind])
              numbers[kind].add(Arrays.binarySearch(names[kind], name, NaturalOrder::compare));
          }
          return new PairBlock(
              gather(numbers[0], block.pairs.sources),
              gather(numbers[0], block.pairs.targets),
              gather(numbers[1], block.pairs.networks),
              block.pairs.values);
        });
  }

  private static int[] gather(IntArrayList numbers, int[] codes) {
    int[] gathered = new int[codes.length];
    for (int i = 0; i < codes.length; i++) gathered[i] = numbers.elements()[codes[i]];
    return gathered;
  }

  public long rows() {
    return scan.rows();
  }

  /** Frees the cached blocks. */
  public void release() {
    scan.release();
  }
}
