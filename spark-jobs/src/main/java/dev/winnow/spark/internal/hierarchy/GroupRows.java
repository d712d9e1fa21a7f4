package dev.winnow.spark.internal.hierarchy;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.TraitFamily;
import dev.winnow.core.internal.hierarchy.HierarchyOptions;
import dev.winnow.core.internal.hierarchy.TreeDecisions;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.PValueProfile;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hypotheses.GenomeColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValuePlots;
import dev.winnow.spark.internal.io.input.BedFile;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.sort.RowMail;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.ViewColumns;
import dev.winnow.spark.internal.table.ViewColumns.AddedCells;
import dev.winnow.spark.internal.traits.TraitInput;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/**
 * The table {@code groups}. Each group's row is made from that of its best test, which has its
 * labels.
 */
record GroupRows(
    HypothesisTable tests,
    TraitInput input,
    Membership membership,
    HierarchyOptions options,
    JavaRDD<RowValues> groups) {
  /** From {@code level} to {@code rejected}. A label may have taken any of their names. */
  private static final int OWN_COLUMNS = 6;

  /** Sets the cells that name a group. */
  private interface Naming extends Serializable {
    void fill(int level, double label, Rows row, AddedCells cells);
  }

  /** {@code withBestTest} adds that test's other columns. */
  Table table(int[] levels, boolean withBestTest) {
    Table table = tests.input;
    ViewColumns columns = new ViewColumns(table);
    int[] family =
        options.family == TraitFamily.TRAIT && !ArrayUtils.contains(levels, input.trait)
            ? new int[] {input.trait}
            : new int[0];
    columns.inputs(family, "");
    GenomeColumns genome = membership.genome;
    Naming naming = genome == null ? byLabels(columns, levels) : byPlace(columns, genome);
    int level = columns.count("level");
    int size = columns.count("tests");
    int key = columns.pValue("p_value");
    int adjusted = columns.pValue("p_adjusted");
    int selected = columns.flag("selected");
    int rejected = columns.count("rejected");
    if (withBestTest)
      columns.inputs(
          table
              .columns()
              .matching(c -> !ArrayUtils.contains(levels, c) && !ArrayUtils.contains(family, c)),
          "best_");
    double bar = PKey.of(options.alpha);
    return RowMail.view(
        groups,
        tests.places(),
        columns,
        genome == null ? levels : new int[] {genome.position()},
        (own, i, row, cells) -> {
          naming.fill(
              (int) own.column(TreeDecisions.LEVEL)[i],
              own.column(TreeDecisions.LABEL)[i],
              row,
              cells);
          cells.numbers[level] = own.column(TreeDecisions.LEVEL)[i];
          cells.numbers[size] = own.column(TreeDecisions.TESTS)[i];
          cells.numbers[key] = own.column(TreeDecisions.KEY)[i];
          cells.numbers[adjusted] = own.column(TreeDecisions.ADJUSTED)[i];
          cells.numbers[selected] = cells.numbers[adjusted] <= bar ? 1 : 0;
          cells.numbers[rejected] = own.column(TreeDecisions.REJECTED)[i];
        });
  }

  /** The top groups: the spread of their p-values, and the strongest. */
  void draw(Report report, int[] levels) {
    PValueProfile profile =
        Shuffles.reduce(
            groups.map(GroupRows::topProfile),
            (all, next) -> {
              all.merge(next);
              return all;
            });
    report.figures.add(
        PValuePlots.histogram(
            "P-values of the top groups",
            "Groups without signal are flat, or rise where their tests are linked.",
            "Groups",
            profile));
    Table brief = table(levels, false);
    int level = brief.columns().size() - OWN_COLUMNS;
    int key = level + 2;
    report.top(
        "Strongest groups",
        brief,
        row -> row.number(level) == 1 ? row.number(key) : Double.POSITIVE_INFINITY);
  }

  private static PValueProfile topProfile(RowValues groups) {
    PValueProfile profile = new PValueProfile();
    profile.addAll(
        IntStream.range(0, groups.size())
            .filter(i -> groups.column(TreeDecisions.LEVEL)[i] == 1)
            .mapToDouble(i -> groups.column(TreeDecisions.KEY)[i])
            .toArray());
    return profile;
  }

  private Naming byLabels(ViewColumns columns, int[] levels) {
    int[] places =
        Arrays.stream(levels)
            .map(column -> columns.text(tests.input.columns().name(column)))
            .toArray();
    return (level, label, row, cells) -> {
      if (Membership.label(row, levels[level - 1]) != label) throw RowBlock.changed();
      for (int l = 0; l < levels.length; l++)
        cells.texts[places[l]] = l < level ? row.text(levels[l]).strip() : "";
    };
  }

  private Naming byPlace(ViewColumns columns, GenomeColumns genome) {
    Membership places = membership;
    Broadcast<BedFile> regions = places.regions;
    int name = regions == null ? -1 : columns.text("region");
    columns.input(genome.chromosome(), "chromosome");
    int start = columns.count("start");
    int end = columns.count("end");
    long width = requireNonNullElse(options.window, 0L);
    return (level, label, row, cells) -> {
      if (regions != null) cells.texts[name] = regions.value().names[(int) label];
      cells.numbers[start] =
          (double)
              (regions != null
                  ? regions.value().first((int) label)
                  : places.windowStart(row.number(genome.position())));
      cells.numbers[end] =
          regions != null
              ? (double) regions.value().last((int) label)
              : cells.numbers[start] + width - 1;
    };
  }
}
