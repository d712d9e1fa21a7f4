package dev.winnow.spark.internal.permute;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.permute.PermuteOptions;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.io.detect.NameColumns;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.NumberTable.NumberRows;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Scan;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder;
import dev.winnow.spark.internal.table.TotalLabels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/**
 * A matrix and its design, with the features in blocks on the executors.
 *
 * @param features each with its values by sample
 * @param names the scan of a table with a row for each feature, which lines up with those blocks
 * @param name the column of that table that names a feature; −1 if none does
 * @param others the columns of that table that say more of a feature
 */
record FeatureMatrix(
    JavaRDD<RowBlock<double[][]>> features,
    Scan<?, ?> names,
    int name,
    int[] others,
    SampleSheet sheet,
    List<String> nameColumns) {
  private static final int CELLS_IN_BLOCK = 1 << 20;

  /** Text in a later column is found when it is read. */
  private static final int COLUMNS_LOOKED_AT = 500;

  /** What featureCounts and the like write between a gene's name and its counts. */
  private static final Pattern ANNOTATION =
      Pattern.compile(
          "(?i)chr|chrom|chromosome|start|end|stop|pos|position|strand|(gene[ ._]?)?length|width");

  /** A stretch of the features of some consecutive samples. */
  private static final class Slice implements Serializable {
    final int firstSample;
    final double[][] values;

    Slice(int firstSample, double[][] values) {
      this.firstSample = firstSample;
      this.values = values;
    }
  }

  static FeatureMatrix read(Table table, PermuteOptions options) {
    return options.transpose ? featuresInRows(table, options) : samplesInRows(table, options);
  }

  private static String[] titles(Columns columns, int[] read) {
    return Arrays.stream(read)
        .mapToObj(c -> columns.isNumbered() ? columns.name(c) : columns.given(c).strip())
        .toArray(String[]::new);
  }

  private static NumberTable numbers(Table table, int named, int[] read, String[] titles) {
    Checks.require(read.length > 0, "The input has no column of numbers. Check --name-columns.");
    NameColumns.requireNoText(
        table,
        Arrays.copyOf(read, Math.min(read.length, COLUMNS_LOOKED_AT)),
        "A column of batches or pairs goes in --strata.");
    Broadcast<LabelDictionary> shared = table.engine().share(new LabelDictionary(List.of(titles)));
    return NumberTable.read(
        table,
        named,
        read,
        (row, column, value) -> {
          if (!Double.isFinite(value))
            NumberTable.requireFinite(shared.value().get(column), row, value, "feature");
        });
  }

  private static FeatureMatrix featuresInRows(Table table, PermuteOptions options) {
    Columns columns = table.columns();
    List<String> all = List.of(titles(columns, columns.matching(c -> true)));
    SampleSheet sheet =
        options.designFile == null ? null : SampleSheet.read(table.engine(), options, all);
    Set<String> listed = sheet == null ? Set.of() : new HashSet<>(sheet.samples());
    int[] named =
        NameColumns.find(
            table,
            options.nameColumns,
            columns.matching(c -> listed.contains(all.get(c))),
            "features");
    int[] others =
        columns.matching(
            c ->
                !ArrayUtils.contains(named, c)
                    && !listed.contains(all.get(c))
                    && (ANNOTATION.matcher(all.get(c)).matches()
                        || (sheet != null && Numbers.areText(table.peek(c).get(0)))));
    int[] skipped = ArrayUtils.addAll(named, others);
    if (others.length > 0)
      table
          .engine()
          .note(
              "These columns describe the features, and are no samples: "
                  + columns.list(others)
                  + ".");
    int[] read = columns.matching(c -> !ArrayUtils.contains(skipped, c));
    String[] samples = NumberTable.requireDistinct(titles(columns, read), "sample");
    List<String> ones = Collections.nCopies(read.length, "1");
    SampleSheet matched =
        sheet == null
            ? new SampleSheet(List.of(samples), null, ones, ones)
            : sheet.inOrder(
                List.of(samples),
                requireNonNull(options.designFile),
                "list them in --name-columns after the column that names the features");
    matched.toDesign(options);
    int name = skipped.length == 0 ? -1 : skipped[0];
    NumberTable numbers = numbers(table, name, read, samples);
    TotalLabels.warnOfSummaries(List.of(numbers.rowNames()), table.engine());
    return new FeatureMatrix(
        numbers.scan.blocks().map(block -> block.with(block.data.rows)),
        numbers.scan,
        name,
        ArrayUtils.subarray(skipped, 1, skipped.length),
        matched,
        Arrays.stream(skipped).mapToObj(columns::name).toList());
  }

  private static FeatureMatrix samplesInRows(Table table, PermuteOptions options) {
    Columns columns = table.columns();
    Engine engine = table.engine();
    int[] design =
        options.designFile != null
            ? new int[0]
            : Stream.of(
                    options.designColumn == null
                        ? -1
                        : columns.require("--design-column", options.designColumn),
                    options.strata == null ? -1 : columns.require("--strata", options.strata))
                .mapToInt(c -> c)
                .toArray();
    int[] skipped = NameColumns.find(table, options.nameColumns, design, "samples");
    int named = skipped.length == 0 ? -1 : skipped[0];
    Checks.require(
        named >= 0 || options.designFile == null,
        "No column names the samples, so they cannot be found in %s. Give --name-columns; if the"
            + " samples are in the columns, --transpose.",
        options.designFile);
    List<String> samples =
        named >= 0
            ? NumberTable.labels(table, named)
            : LongStream.rangeClosed(1, NumberTable.countRows(table))
                .mapToObj(String::valueOf)
                .toList();
    SampleSheet sheet =
        options.designFile == null
            ? SampleSheet.inRows(table, named, options, samples)
            : SampleSheet.read(engine, options, samples)
                .inOrder(
                    List.of(NumberTable.requireDistinct(samples.toArray(String[]::new), "sample")),
                    options.designFile,
                    "remove their rows; if the rows are features, pass --transpose");
    sheet.toDesign(options);
    int[] read =
        columns.matching(c -> !ArrayUtils.contains(skipped, c) && !ArrayUtils.contains(design, c));
    String[] titles = NumberTable.requireDistinct(titles(columns, read), "feature");
    NumberTable numbers = numbers(table, named, read, titles);
    int width = (int) engine.tuning("blockRows", Math.max(1, CELLS_IN_BLOCK / samples.size()));
    int blocks = (read.length - 1) / width + 1;
    Broadcast<LabelDictionary> shared = engine.share(new LabelDictionary(List.of(titles)));
    int features = read.length;

    Table names =
        new TableBuilder<Integer>()
            .text("feature", f -> shared.value().get(f))
            .of(
                engine,
                engine
                    .tasks(blocks)
                    .flatMap(
                        block ->
                            IntStream.range(block * width, Math.min(features, (block + 1) * width))
                                .iterator()));
    Scan<NumberRows, String[]> scan =
        NumberTable.read(names, 0, new int[0], (row, column, value) -> {}).scan;
    return new FeatureMatrix(
        transposed(numbers, scan, width, samples.size()),
        scan,
        0,
        new int[0],
        sheet,
        Arrays.stream(skipped).mapToObj(columns::name).toList());
  }

  /** Sends each sample's stretch of features to the partition that has their names. */
  private static JavaRDD<RowBlock<double[][]>> transposed(
      NumberTable numbers, Scan<NumberRows, String[]> names, int width, int samples) {
    BlockPlaces rows = numbers.scan.places();
    BlockPlaces features = names.places();
    int partitions = features.partitions();
    JavaPairRDD<Integer, Slice> sent =
        numbers
            .scan
            .blocks()
            .flatMapToPair(
                block ->
                    IntStream.range(0, partitions)
                        .mapToObj(
                            part ->
                                new Tuple2<>(
                                    part,
                                    new Slice(
                                        (int) rows.firstRow(block),
                                        Stream.of(block.data.rows)
                                            .map(
                                                row ->
                                                    Arrays.copyOfRange(
                                                        row,
                                                        part * width,
                                                        Math.min(row.length, (part + 1) * width)))
                                            .toArray(double[][]::new))))
                        .iterator());
    return names
        .blocks()
        .zipPartitions(
            Shuffles.deliver(sent, partitions),
            (blocks, slices) -> {
              double[][] bySample = new double[samples][];
              slices.forEachRemaining(
                  slice ->
                      System.arraycopy(
                          slice.values, 0, bySample, slice.firstSample, slice.values.length));
              double[][] byFeature = Vectors.transpose(bySample);
              return Pull.map(
                  blocks,
                  block -> {
                    int first =
                        (int) (features.firstRow(block) - features.firstRow(block.partition));
                    return block.with(Arrays.copyOfRange(byFeature, first, first + block.rows()));
                  });
            });
  }
}
