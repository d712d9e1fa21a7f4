package dev.winnow.spark.internal.graph;

import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.table.LabelCounts;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.LabelDictionary.Decoder;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan;
import dev.winnow.spark.internal.table.Scan.BlockBuilder;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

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

  /** A block whose codes count within its partition, and the names that first came in it. */
  private static final class Coded implements Serializable {
    final PairBlock pairs;
    final LabelDictionary newNodes;
    final LabelDictionary newNetworks;

    Coded(PairBlock pairs, LabelDictionary newNodes, LabelDictionary newNetworks) {
      this.pairs = pairs;
      this.newNodes = newNodes;
      this.newNetworks = newNetworks;
    }
  }

  private static final class PairBlockBuilder implements BlockBuilder<Coded> {
    private final PairColumns layout;
    private final ValueReader reader;
    private final NameCoder nodes;
    private final NameCoder networks;
    private final PairList pairs = new PairList();

    PairBlockBuilder(PairColumns layout, ValueReader reader, String[] titles) {
      this.layout = layout;
      this.reader = reader;
      nodes = new NameCoder(titles);
      networks = new NameCoder(titles);
    }

    @Override
    public void add(Rows row) {
      int source = nodes.code(row, layout.source());
      int target = nodes.code(row, layout.target());
      int network = layout.network() < 0 ? -1 : networks.code(row, layout.network());
      double value = source == target ? Double.NaN : reader.read(row);
      if (!Double.isNaN(value))
        pairs.add(source, target, network, layout.value() < 0 ? Double.NaN : value);
    }

    @Override
    public Coded take() {
      return new Coded(pairs.take(), nodes.byText.take(), networks.byText.take());
    }
  }

  public final String[] nodes;

  /** The number of networks; 0 without a column of them. */
  public final int networks;

  /** The pairs, in the table's partitions and without the diagonal. */
  public final JavaRDD<PairBlock> blocks;

  /** The rows that were kept. */
  public final long pairs;

  private final Scan<Coded, Integer> scan;

  private PairTable(
      Scan<Coded, Integer> scan,
      LabelDictionary nodes,
      LabelDictionary networks,
      JavaRDD<PairBlock> blocks) {
    this.scan = scan;
    this.nodes = nodes.all().toArray(String[]::new);
    this.networks = networks.size();
    this.blocks = blocks;
    pairs = scan.tallies().stream().mapToLong(count -> count).sum();
  }

  public static PairTable read(Table table, PairColumns layout, ValueReader reader) {
    String[] titles = table.columns().names().toArray(String[]::new);
    Scan<Coded, Integer> scan =
        Scan.run(
            table,
            new int[] {layout.source(), layout.target(), layout.value(), layout.network()},
            () -> new PairBlockBuilder(layout, reader, titles),
            block -> block.pairs.sources.length);
    Engine engine = table.engine();
    Broadcast<LabelDictionary> nodes = engine.share(names(scan, coded -> coded.newNodes));
    LabelDictionary none = new LabelDictionary(List.of());
    Broadcast<LabelDictionary> networks =
        engine.share(layout.network() < 0 ? none : names(scan, coded -> coded.newNetworks));
    JavaRDD<PairBlock> blocks =
        scan.blocks().mapPartitions(own -> renumber(own, nodes.value(), networks.value()), true);
    return new PairTable(scan, nodes.value(), networks.value(), blocks);
  }

  private static LabelDictionary names(
      Scan<Coded, Integer> scan, Kernel<Coded, LabelDictionary> fresh) {
    JavaRDD<LabelCounts> names =
        scan.blocks().map(block -> new LabelCounts(fresh.apply(block.data).all()));
    return LabelCounts.merge(names, 0, size -> {}).labels;
  }

  private static Iterator<PairBlock> renumber(
      Iterator<RowBlock<Coded>> blocks, LabelDictionary nodeNames, LabelDictionary networkNames) {
    Decoder nodes = nodeNames.new Decoder();
    Decoder networks = networkNames.new Decoder();
    return Pull.map(
        blocks,
        block -> {
          PairBlock coded = block.data.pairs;
          nodes.learn(block.data.newNodes);
          networks.learn(block.data.newNetworks);
          return new PairBlock(
              nodes.decode(coded.sources),
              nodes.decode(coded.targets),
              networks.decode(coded.networks),
              coded.values);
        });
  }

  /** Frees the cached blocks. */
  public void release() {
    scan.release();
  }
}
