package dev.winnow.spark.internal.discrete;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.discrete.Catalog;
import dev.winnow.core.internal.discrete.Catalog.CatalogBuilder;
import dev.winnow.core.internal.discrete.CountTable;
import dev.winnow.core.internal.discrete.DiscreteAnswers;
import dev.winnow.core.internal.discrete.DiscreteProcedure;
import dev.winnow.core.internal.discrete.DispersionCheck;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.discrete.Verdict;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.sort.Exchange.ShardMessage;
import dev.winnow.spark.internal.sort.PerFamily;
import dev.winnow.spark.internal.sort.ShardLayout;
import dev.winnow.spark.internal.table.RowBlock;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a shard keeps: the catalog of its share of a divided family, or else the verdicts on its
 * whole families and their finished answers.
 */
final class DiscreteShard implements Serializable {
  /** A family's verdict, and the place of the shard among those of the family. */
  record ShardVerdict(int family, int share, Verdict verdict) {}

  private final int firstFamily;
  private final int share;

  /** The families of the whole table. */
  private final int families;

  /** The verdict on each family; null where it has no test, or is divided. */
  final Verdict[] verdicts;

  /** The spread of all the shard's tests. */
  final DispersionCheck spread = new DispersionCheck();

  private final @Nullable Catalog catalog;
  private final List<ShardMessage> replies = new ArrayList<>();

  DiscreteShard(
      int shard,
      ShardLayout layout,
      Iterator<ShardMessage> messages,
      DiscreteProcedure procedure,
      ExactTest model,
      long windowSize) {
    firstFamily = layout.firstFamily(shard);
    int last = layout.shards() - 1;
    families = layout.firstFamily(last) + layout.familiesOf(last);
    share = shard - layout.firstShard(firstFamily);
    verdicts = new Verdict[layout.familiesOf(shard)];
    catalog = layout.isDivided(firstFamily) ? catalogOf(messages, model) : null;
    if (catalog == null) decideEach(messages, procedure, model, windowSize);
    else spread.add(catalog, model, firstFamily, families);
  }

  private static Catalog catalogOf(Iterator<ShardMessage> messages, ExactTest model) {
    CatalogBuilder builder = new CatalogBuilder();
    CountTable table = new CountTable();
    messages.forEachRemaining(
        message -> {
          for (int row = 0; row < message.data.size(); row++)
            builder.add(table.load(message.data.columns, row));
        });
    return builder.build(model);
  }

  /** Answers one family after another, so that only one catalog is held at a time. */
  private void decideEach(
      Iterator<ShardMessage> messages,
      DiscreteProcedure procedure,
      ExactTest model,
      long windowSize) {
    List<double[][]> tables = new ArrayList<>();
    List<DiscreteAnswers> answers = new ArrayList<>();
    // For each family its tests, each as the number of its message and its row there.
    List<LongArrayList> members =
        Stream.generate(() -> new LongArrayList(0)).limit(verdicts.length).toList();
    messages.forEachRemaining(
        message -> {
          for (int row = 0; row < message.data.size(); row++)
            members
                .get(message.data.family(row) - firstFamily)
                .add((long) tables.size() << 32 | row);
          DiscreteAnswers blank = DiscreteAnswers.blank(procedure, message.data.size());
          tables.add(message.data.columns);
          answers.add(blank);
          replies.add(message.reply(blank.columns()));
        });
    CountTable table = new CountTable();
    for (int f = 0; f < verdicts.length; f++) {
      if (members.get(f).isEmpty()) continue;
      CatalogBuilder builder = new CatalogBuilder();
      for (long member : members.get(f))
        builder.add(table.load(tables.get((int) (member >>> 32)), (int) member));
      Catalog own = builder.build(model);
      spread.add(own, model, firstFamily + f, families);
      verdicts[f] = procedure.decide(Partitioned.of(List.of(own)), model, windowSize);
      for (long member : members.get(f)) {
        int message = (int) (member >>> 32);
        int row = (int) member;
        answers.get(message).answer(row, table.load(tables.get(message), row), own, verdicts[f]);
      }
      verdicts[f].adjusted = null;
    }
  }

  /** The catalog of this shard's share of a divided family. */
  Catalog catalog() {
    return requireNonNull(catalog);
  }

  /** The verdict on each of this shard's families that has tests. */
  Iterator<ShardVerdict> verdicts(PerFamily<Verdict> decided) {
    return IntStream.range(firstFamily, firstFamily + verdicts.length)
        .filter(f -> catalog != null || verdicts[f - firstFamily] != null)
        .mapToObj(f -> new ShardVerdict(f, share, decided.get(f, () -> verdicts[f - firstFamily])))
        .iterator();
  }

  /** The answers to this shard's messages. */
  Iterator<ShardMessage> replies(
      Iterator<ShardMessage> messages, PerFamily<Verdict> decided, DiscreteProcedure procedure) {
    if (catalog == null) return replies.iterator();
    Verdict verdict = verdicts(decided).next().verdict();
    CountTable table = new CountTable();
    return Pull.map(
        messages,
        message -> {
          DiscreteAnswers answers = DiscreteAnswers.blank(procedure, message.data.size());
          for (int row = 0; row < message.data.size(); row++) {
            if (!answers.answer(row, table.load(message.data.columns, row), catalog(), verdict))
              throw RowBlock.changed();
          }
          return message.reply(answers.columns());
        });
  }
}
