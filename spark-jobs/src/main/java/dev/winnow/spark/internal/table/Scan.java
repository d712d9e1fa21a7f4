package dev.winnow.spark.internal.table;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Jobs;
import dev.winnow.spark.internal.engine.Pull;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * One pass that reduces some columns of a table to cached blocks of primitives.
 *
 * <p>Tasks return bad input instead of failing, so that Spark does not retry them and the first bad
 * row of the table is the one reported, with its file and line.
 *
 * @param <B> a block's data
 * @param <T> the little that the driver learns of each block
 */
public final class Scan<B, T> {
  private static final int BLOCK_CELLS = 1 << 20;
  private static final int BLOCK_ROWS = 200_000;

  /** Builds the blocks of one partition. */
  public interface BlockBuilder<B> {
    void add(Rows row);

    /** Gives what was added since the last call. */
    B take();
  }

  /** Makes a builder on an executor. */
  @FunctionalInterface
  public interface Builders<B> extends Serializable {
    BlockBuilder<B> start();
  }

  /** Where each block lies in the table, which does not depend on its partitions. */
  public static final class BlockPlaces implements Serializable {
    private final long[] firstRows;
    private final int blockRows;

    private BlockPlaces(long[] firstRows, int blockRows) {
      this.firstRows = firstRows;
      this.blockRows = blockRows;
    }

    public int partitions() {
      return firstRows.length - 1;
    }

    /** The number of rows before a partition. */
    public long firstRow(int partition) {
      return firstRows[partition];
    }

    public int partitionOf(long row) {
      return SortedIndex.first(partitions(), partition -> firstRows[partition + 1] > row);
    }

    /** The number of rows before the block. */
    public long firstRow(RowBlock<?> block) {
      return firstRows[block.partition] + (long) block.index * blockRows;
    }
  }

  /** How the reading of a block ended. */
  private static final class Status implements Serializable {
    int partition;
    int rows;
    long position;
    long seal;
    @Nullable String problem;
    boolean fromSplitting;
    boolean plain;
    final Map<String, Long> oddities = new TreeMap<>();
  }

  private final Table table;
  private final int[] columns;
  private final JavaRDD<RowBlock<B>> blocks;
  private final JavaRDD<?> cached;
  private final List<T> tallies = new ArrayList<>();
  private final BlockPlaces places;

  private Scan(
      Table table,
      int[] columns,
      JavaRDD<Tuple2<Status, RowBlock<B>>> read,
      List<Tuple2<Status, T>> reports,
      int blockRows) {
    this.table = table;
    this.columns = columns;
    cached = read;
    blocks = asFirstRead(read, reports.stream().map(Tuple2::_1).toList());
    long[] firstRows = new long[blocks.getNumPartitions() + 1];
    places = new BlockPlaces(firstRows, blockRows);
    Map<String, Long> oddities = new TreeMap<>();
    for (Tuple2<Status, T> report : reports) {
      tallies.add(report._2());
      if (report._1().plain) table.foundPlain(report._1().partition);
      firstRows[report._1().partition + 1] += report._1().rows;
      report._1().oddities.forEach((warning, count) -> oddities.merge(warning, count, Long::sum));
    }
    Arrays.parallelPrefix(firstRows, Long::sum);
    oddities.forEach(
        (warning, count) -> table.engine.warn(Wording.count(count, "line") + ": " + warning));
  }

  /** A block that is lost is read again, and must then have the hash that the driver has kept. */
  private static <B> JavaRDD<RowBlock<B>> asFirstRead(
      JavaRDD<Tuple2<Status, RowBlock<B>>> read, List<Status> statuses) {
    Map<Integer, List<Long>> seals = new HashMap<>();
    for (Status status : statuses)
      seals.computeIfAbsent(status.partition, partition -> new ArrayList<>()).add(status.seal);
    return read.map(
        pair -> {
          RowBlock<B> block = pair._2();
          List<Long> known = seals.getOrDefault(block.partition, List.of());
          if (pair._1().problem != null
              || block.index >= known.size()
              || known.get(block.index) != pair._1().seal) throw RowBlock.changed();
          return block;
        });
  }

  /** Reads the columns; negative numbers among them are ignored. */
  public static <B, T> Scan<B, T> run(
      Table table, int[] wanted, Builders<B> builders, Function<B, T> tally) {
    return run(table, wanted, new int[0], builders, tally);
  }

  /** Also reads {@code unchecked}, on which no result depends, and which no later pass checks. */
  public static <B, T> Scan<B, T> run(
      Table table, int[] wanted, int[] unchecked, Builders<B> builders, Function<B, T> tally) {
    int[] columns = Arrays.stream(wanted).filter(c -> c >= 0).distinct().sorted().toArray();
    int[] opened = Columns.union(columns, unchecked).toArray();
    int[] sealed =
        Arrays.stream(columns).filter(c -> c < table.visible().columns().size()).toArray();
    Engine engine = table.engine;
    int fitting = Math.max(1, Math.min(BLOCK_ROWS, BLOCK_CELLS / Math.max(1, columns.length)));
    int blockRows = (int) engine.tuning("blockRows", fitting);
    Function2<Integer, Iterator<Rows>, Iterator<Tuple2<Status, RowBlock<B>>>> reader =
        (partition, cursors) ->
            cursors.hasNext()
                ? read(partition, cursors.next(), sealed, builders.start(), blockRows)
                : Collections.emptyIterator();
    StorageLevel level = level(table, columns.length);
    while (true) {
      JavaRDD<Tuple2<Status, RowBlock<B>>> read =
          engine.described(
              "input",
              () -> engine.keep(table.open(opened).mapPartitionsWithIndex(reader, true), level));
      List<Tuple2<Status, T>> reports =
          engine.step(
              "Reading",
              () ->
                  Jobs.collect(
                      read.map(pair -> new Tuple2<>(pair._1(), tally.call(pair._2().data)))));
      if (succeeded(table, reports.stream().map(Tuple2::_1).toList()))
        return new Scan<>(table.visible(), sealed, read, reports, blockRows);
      read.unpersist(true);
    }
  }

  /**
   * Blocks that far outgrow one machine's heap go straight to disk. Spark would else move them in
   * and out of memory on every pass, and keep the heap full.
   */
  private static StorageLevel level(Table table, int columns) {
    long heap = table.engine.localMemory();
    long most = table.engine.tuning("cachedCells", heap == 0 ? Long.MAX_VALUE : heap / 10);
    return table.expectedRows() * columns > most
        ? StorageLevel.DISK_ONLY()
        : StorageLevel.MEMORY_AND_DISK();
  }

  private static <B> Iterator<Tuple2<Status, RowBlock<B>>> read(
      int partition, Rows rows, int[] columns, BlockBuilder<B> builder, int blockRows) {
    return Pull.iterator(
        new Pull<>() {
          private int index;
          private boolean ended;

          @Override
          public @Nullable Tuple2<Status, RowBlock<B>> next() throws IOException {
            if (ended) return null;
            Status status = new Status();
            byte[] seals = new byte[blockRows];
            long seal = 0;
            int count = 0;
            try {
              while (count < blockRows && rows.next()) {
                builder.add(rows);
                seal = RowBlock.seal(seal, rows.fingerprint(columns));
                seals[count++] = RowBlock.sealByte(seal);
              }
            } catch (RowProblem problem) {
              status.problem = problem.getMessage() + rows.likelyCause();
              status.fromSplitting = problem.fromSplitting;
            }
            ended = count < blockRows;
            if (ended) status.oddities.putAll(rows.oddities());
            status.plain = ended && rows.isPlain();
            status.partition = partition;
            status.rows = count;
            status.seal = seal;
            status.position = rows.position();
            byte[] used = Arrays.copyOf(seals, count);
            return new Tuple2<>(
                status, new RowBlock<>(partition, index++, builder.take(), used, seal));
          }
        });
  }

  /** False if the table must be read again, divided differently. */
  private static boolean succeeded(Table table, List<Status> statuses) {
    long before = 0;
    Status previous = null;
    for (Status status : statuses) {
      String origin = table.origin(status.partition);
      if (previous != null && previous.partition != status.partition)
        before = table.origin(previous.partition).equals(origin) ? before + previous.position : 0;
      if (status.fromSplitting && table.stopSplitting(status.partition)) return false;
      if (status.problem != null) {
        String unit = table.unit(status.partition);
        throw Checks.invalid(
            "%s %s %s: %s", origin, unit, before + status.position, status.problem);
      }
      previous = status;
    }
    return true;
  }

  public JavaRDD<RowBlock<B>> blocks() {
    return blocks;
  }

  /** Frees the blocks early. They are read again if they are needed after all. */
  public void release() {
    cached.unpersist(true);
  }

  /** What the driver learnt of each block, in order. */
  public List<T> tallies() {
    return tallies;
  }

  public long rows() {
    return places.firstRows[places.firstRows.length - 1];
  }

  public BlockPlaces places() {
    return places;
  }

  /** The table with more columns, whose values lie in blocks that line up with this scan's. */
  public <R> Table append(ResultColumns<R> added, JavaRDD<RowBlock<R>> values) {
    return new AppendedTable(table, columns, added.columns, added.in(values), false);
  }

  /**
   * Appends columns that a later scan reads but that its results leave out. {@code base} is the
   * table, perhaps with such columns already.
   */
  public <R> Table appendHidden(Table base, ResultColumns<R> added, JavaRDD<RowBlock<R>> values) {
    return new AppendedTable(base, columns, added.columns, added.in(values), true);
  }

  /**
   * Appends hidden columns to a table that has this one's rows but other columns, and so cannot be
   * checked against it.
   */
  public <R> Table beside(Table sameRows, ResultColumns<R> added, JavaRDD<RowBlock<R>> values) {
    return new AppendedTable(sameRows, null, added.columns, added.in(values), true);
  }
}
