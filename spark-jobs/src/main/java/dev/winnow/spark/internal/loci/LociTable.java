package dev.winnow.spark.internal.loci;

import dev.winnow.core.internal.loci.LocusList;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.Peaks.Summit;
import dev.winnow.spark.internal.hypotheses.PlaceColumns;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.io.input.BedFile;
import dev.winnow.spark.internal.sort.RowMail;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.ViewColumns;
import dev.winnow.spark.internal.traits.TraitInput;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The table {@code loci}. The leads' rows are fetched in one pass over the input, and kept in the
 * order of their loci.
 */
final class LociTable {
  private static final int ROWS_PER_TASK = 200_000;
  private static final int LABELLED = 20;

  /** The leads' rows: the input's columns, and then the locus. */
  private final Table leads;

  private final int locus;
  private final PlaceColumns places;
  private final int[] names;
  private final Broadcast<LocusList> loci;
  private final @Nullable Broadcast<BedFile> features;

  private LociTable(
      Table leads,
      PlaceColumns places,
      int[] names,
      Broadcast<LocusList> loci,
      @Nullable Broadcast<BedFile> features) {
    this.leads = leads;
    this.places = places;
    this.names = names;
    this.loci = loci;
    this.features = features;
    locus = leads.columns().size() - 1;
  }

  static LociTable of(
      HypothesisTable tests,
      TraitInput traits,
      PlaceColumns places,
      Broadcast<LocusList> loci,
      @Nullable BedFile features) {
    Table input = tests.input;
    Engine engine = tests.engine;
    ViewColumns columns = new ViewColumns(input).inputs(input.columns().matching(c -> true), "");
    int locus = columns.count("winnow locus");
    int position = places.position();
    JavaRDD<RowValues> numbers =
        RowMail.toRows(engine.tasks(1).map(one -> loci.value().numbered()), 1, tests.places());
    Table picked =
        RowMail.view(
            numbers,
            tests.places(),
            columns,
            new int[] {position},
            (own, i, row, cells) -> {
              cells.numbers[locus] = own.column(0)[i];
              if (row.number(position) != loci.value().position((int) cells.numbers[locus]))
                throw RowBlock.changed();
            });
    JavaPairRDD<Long, Object[]> rows =
        picked
            .openAll()
            .flatMapToPair(
                cursor ->
                    Pull.iterator(
                        () ->
                            cursor.next()
                                ? new Tuple2<>((long) cursor.number(locus), copy(cursor, locus + 1))
                                : null));
    JavaRDD<Object[]> sorted =
        engine.keep(
            Shuffles.deliverInOrder(rows, loci.value().size() / ROWS_PER_TASK + 1, ROWS_PER_TASK));
    int[] names =
        Arrays.stream(ArrayUtils.add(Producer.of(input).idColumns(input.columns()), traits.trait))
            .filter(c -> c >= 0)
            .distinct()
            .toArray();
    LociTable table =
        new LociTable(
            FrameTable.of(engine, List.of(picked.schema().fields()), sorted),
            places,
            names,
            loci,
            features == null ? null : engine.share(features));
    if (features != null) engine.step("Fetching the leads", () -> table.checkChromosomes(features));
    return table;
  }

  private static Object[] copy(Rows row, int width) {
    return IntStream.range(0, width).mapToObj(c -> InternalRow.copyValue(row.cell(c))).toArray();
  }

  private List<String> checkChromosomes(BedFile file) {
    List<String> absent =
        NumberTable.labels(leads, places.chromosome()).stream()
            .distinct()
            .filter(name -> file.numberOf(name) < 0)
            .toList();
    String listed = String.join(", ", absent.stream().limit(26).toList());
    if (!absent.isEmpty())
      leads
          .engine()
          .warn(
              Wording.format(
                  "%s has no feature on these chromosomes of leads: %s. Those get no nearest"
                      + " one. Check that both name them alike; X is not taken for 23.",
                  file.file, listed));
    return absent;
  }

  Table whole() {
    return view(IntStream.range(0, locus).toArray(), false);
  }

  /** Without most of the input's columns, and with each lead's p-value. */
  Table brief() {
    return view(Arrays.stream(ArrayUtils.add(names, places.position())).distinct().toArray(), true);
  }

  private Table view(int[] inputs, boolean withKey) {
    ViewColumns columns = new ViewColumns(leads);
    int number = columns.count("locus");
    columns.input(places.chromosome(), "chromosome");
    int start = columns.count("start");
    int end = columns.count("end");
    int variants = columns.count("variants");
    int adjusted = columns.pValue("p_adjusted");
    int key = withKey ? columns.pValue("p_value") : -1;
    columns.inputs(inputs, "lead_");
    int nearest = features == null ? -1 : columns.text("nearest");
    int distance = features == null ? -1 : columns.count("nearest_distance");
    int chromosome = places.chromosome();
    int own = locus;
    Broadcast<LocusList> shared = loci;
    Broadcast<BedFile> file = features;
    return columns.view(
        new int[] {own, chromosome},
        partitions ->
            leads
                .engine()
                .tasks(partitions)
                .map(
                    partition ->
                        (row, cells) -> {
                          if (!row.next()) return false;
                          LocusList list = shared.value();
                          int k = (int) row.number(own);
                          cells.numbers[number] = k + 1;
                          cells.numbers[start] = (double) list.start(k);
                          cells.numbers[end] = (double) list.end(k);
                          cells.numbers[variants] = (double) list.variants(k);
                          cells.numbers[adjusted] = list.adjusted(k);
                          if (key >= 0) cells.numbers[key] = list.key(k);
                          if (file != null) {
                            int onFile = file.value().numberOf(row.text(chromosome).strip());
                            int feature =
                                onFile < 0 ? -1 : file.value().nearest(onFile, list.position(k));
                            cells.texts[nearest] =
                                feature < 0 ? "" : file.value().bareName(feature);
                            cells.numbers[distance] =
                                feature < 0
                                    ? Double.NaN
                                    : file.value().distance(feature, list.position(k));
                          }
                          return true;
                        }));
  }

  /** The first leads, each named by its nearest feature, its id or else its locus. */
  List<Summit> strongest() {
    Table brief = brief();
    int label =
        features != null
            ? brief.columns().size() - 2
            : names.length > 0 ? brief.columns().find("p_value") + 1 : 0;
    List<String> labels = brief.peek(label).get(0);
    List<String> chromosomes = brief.peek(1).get(0);
    LocusList list = loci.value();
    return IntStream.range(0, Math.min(LABELLED, list.size()))
        .mapToObj(
            k -> new Summit(chromosomes.get(k), list.position(k), list.key(k), 0, labels.get(k)))
        .toList();
  }
}
