package dev.winnow.spark.internal.discrete;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.discrete.Catalog;
import dev.winnow.core.internal.discrete.Catalog.CatalogBuilder;
import dev.winnow.core.internal.discrete.DiscreteProcedure;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.discrete.Verdict;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.sort.Exchange.ShardMessage;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.ShardLayout;
import dev.winnow.spark.internal.table.RowBlock;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a shard keeps: the catalog of its share of a divided family, or else the finished answers of
 * its whole families.
 */
final class DiscreteShard implements Serializable {
  private static final long serialVersionUID = 1;

  /** The columns of an answer. */
  static final int KEY = 0;

  static final int REJECTED = 1;

  /** The adjusted key; for randomized p-values, the key below the p-value. */
  static final int THIRD = 2;

  final int shard;
  final @Nullable Catalog catalog;

  /** For each whole family; null where it has no test. */
  final Verdict[] verdicts;

  private final List<ShardMessage> replies = new ArrayList<>();

  DiscreteShard(
      int shard,
      ShardLayout layout,
      Iterator<ShardMessage> slices,
      DiscreteProcedure procedure,
      ExactTest model,
      long windowSize) {
    this.shard = shard;
    int first = layout.firstFamily(shard);
    if (layout.isDivided(first)) {
      CatalogBuilder builder = new CatalogBuilder();
      slices.forEachRemaining(
          slice -> {
            for (int row = 0; row < slice.data.size(); row++) add(builder, slice.data, row);
          });
      catalog = builder.build(model);
      verdicts = new Verdict[0];
      return;
    }
    catalog = null;
    verdicts = new Verdict[layout.familiesOf(shard)];
    List<KeyColumns> parcels = new ArrayList<>();
    // For each family, its tests as their slice and their row there.
    List<LongArrayList> members =
        Stream.generate(() -> new LongArrayList(0)).limit(verdicts.length).toList();
    slices.forEachRemaining(
        slice -> {
          for (int row = 0; row < slice.data.size(); row++)
            members.get(slice.data.family(row) - first).add((long) parcels.size() << 32 | row);
          parcels.add(slice.data);
          replies.add(slice.reply(new double[width(procedure)][slice.data.size()]));
        });
    for (int f = 0; f < verdicts.length; f++) {
      if (members.get(f).isEmpty()) continue;
      CatalogBuilder builder = new CatalogBuilder();
      for (long member : members.get(f))
        add(builder, parcels.get((int) (member >>> 32)), (int) member);
      Catalog own = builder.build(model);
      verdicts[f] = procedure.decide(Partitioned.of(List.of(own)), model, windowSize);
      for (long member : members.get(f)) {
        int slice = (int) (member >>> 32);
        answer(
            own,
            verdicts[f],
            procedure,
            parcels.get(slice),
            (int) member,
            replies.get(slice).data.columns);
      }
      verdicts[f].adjusted = null;
    }
  }

  static int width(DiscreteProcedure procedure) {
    return procedure.hasAdjustedValues() ? 3 : 2;
  }

  private static void add(CatalogBuilder builder, KeyColumns tables, int row) {
    builder.add(
        tables.columns[0][row],
        tables.columns[1][row],
        tables.columns[2][row],
        tables.columns[3][row]);
  }

  /** The answers to this shard's slices. A divided family's verdict comes from the driver. */
  Iterator<ShardMessage> replies(
      Iterator<ShardMessage> slices, @Nullable Verdict verdict, DiscreteProcedure procedure) {
    Catalog own = catalog;
    if (own == null) return replies.iterator();
    return Pull.iterator(
        () -> {
          if (!slices.hasNext()) return null;
          ShardMessage slice = slices.next();
          double[][] answers = new double[width(procedure)][slice.data.size()];
          for (int row = 0; row < slice.data.size(); row++)
            answer(own, requireNonNull(verdict), procedure, slice.data, row, answers);
          return slice.reply(answers);
        });
  }

  private static void answer(
      Catalog catalog,
      Verdict verdict,
      DiscreteProcedure procedure,
      KeyColumns tables,
      int row,
      double[][] answers) {
    int margin =
        catalog.margin(tables.columns[1][row], tables.columns[2][row], tables.columns[3][row]);
    int cell = catalog.cell(margin, tables.columns[0][row]);
    if (cell < 0) throw RowBlock.changed();
    answers[KEY][row] = catalog.key(cell, procedure.mid);
    answers[REJECTED][row] = verdict.rejects(catalog, margin, cell) ? 1 : 0;
    if (procedure.isRandomized()) answers[THIRD][row] = catalog.keyBelow(cell);
    else if (verdict.adjusted != null) answers[THIRD][row] = verdict.adjusted.at(answers[KEY][row]);
  }
}
