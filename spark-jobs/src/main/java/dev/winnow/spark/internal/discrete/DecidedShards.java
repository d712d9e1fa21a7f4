package dev.winnow.spark.internal.discrete;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.discrete.CriticalValues;
import dev.winnow.core.internal.discrete.DiscreteAnswers;
import dev.winnow.core.internal.discrete.DiscreteProcedure;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.discrete.Verdict;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hypotheses.GroupTable;
import dev.winnow.spark.internal.sort.Exchange;
import dev.winnow.spark.internal.sort.PerFamily;
import dev.winnow.spark.internal.sort.ShardLayout;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/** The tables of {@code discrete} at the shards of their margins, with a verdict on each family. */
record DecidedShards(
    CountInput input,
    DiscreteProcedure procedure,
    Broadcast<MarginRouter> router,
    Exchange exchange,
    JavaRDD<DiscreteShard> shards,
    PerFamily<Verdict> verdicts) {
  static DecidedShards of(CountInput input) {
    Engine engine = input.tests().engine;
    long shardSize = engine.taskSize("shardSize", input.tests().counts.tested(), 20_000, 1_000_000);
    Broadcast<MarginRouter> router =
        engine.share(new MarginRouter(new ShardLayout(input.tests().familySizes(), shardSize)));
    Exchange exchange = new Exchange(input.blocks(), router);
    DiscreteProcedure procedure = new DiscreteProcedure(input.options());
    ExactTest model = input.model();
    long windowSize = windowSize(engine);
    JavaRDD<DiscreteShard> shards =
        engine.keep(
            Shuffles.onePerPartition(
                exchange.messages(),
                (shard, messages) ->
                    new DiscreteShard(
                        shard, router.value().layout, messages, procedure, model, windowSize)));
    PerFamily<Verdict> verdicts =
        engine.step(
            "Deciding",
            () ->
                PerFamily.of(
                    engine,
                    router.value().layout,
                    family ->
                        procedure.decide(
                            family.in(shards).view(DiscreteShard::catalog), model, windowSize)));
    return new DecidedShards(input, procedure, router, exchange, shards, verdicts);
  }

  private static long windowSize(Engine engine) {
    return engine.tuning("windowSize", DiscreteProcedure.WINDOW_SIZE);
  }

  /** Each family's verdict without its curves; null where it has no test. */
  Verdict[] collectVerdicts() {
    PerFamily<Verdict> decided = verdicts;
    Verdict[] all = new Verdict[input.tests().familySizes().length];
    input
        .tests()
        .engine
        .step(
            "Testing",
            shards.flatMap(
                    shard ->
                        shard
                            .verdicts(decided)
                            .map(own -> new Tuple2<>(own._1(), own._2().brief()))
                            .iterator())
                ::collect)
        .forEach(own -> all[own._1()] = own._2());
    return all;
  }

  /** The answers, in blocks that line up with the input. */
  JavaRDD<RowBlock<DiscreteAnswers>> answers() {
    PerFamily<Verdict> decided = verdicts;
    DiscreteProcedure rule = procedure;
    return exchange
        .giveBack(
            exchange
                .messages()
                .zipPartitions(
                    shards, (messages, one) -> one.next().replies(messages, decided, rule)),
            DiscreteAnswers.width(rule))
        .map(block -> block.with(new DiscreteAnswers(rule, block.data)));
  }

  private record CriticalValue(int family, long rank, double value) {}

  /**
   * The table {@code critical_values}. Each of a divided family's shards writes a stretch of its
   * ranks.
   */
  Table criticalValues() {
    PerFamily<Verdict> decided = verdicts;
    Broadcast<MarginRouter> shared = router;
    JavaRDD<CriticalValue> rows =
        shards
            .flatMap(
                shard ->
                    shard.verdicts(decided).map(own -> new Tuple2<>(shard.share, own)).iterator())
            .flatMap(
                stretch -> {
                  int family = stretch._2()._1();
                  CriticalValues values = requireNonNull(stretch._2()._2().criticalValues);
                  int shares = shared.value().layout.shardsOf(family);
                  return LongStream.rangeClosed(
                          1 + values.size * stretch._1() / shares,
                          values.size * (stretch._1() + 1) / shares)
                      .mapToObj(k -> new CriticalValue(family, k, values.at(k)))
                      .iterator();
                });
    return GroupTable.withLabels(input.tests(), CriticalValue::family)
        .count("k", CriticalValue::rank)
        .number("critical_value", CriticalValue::value)
        .of(input.tests().engine, rows);
  }

  /** Decides on one family again, this time with its critical values. */
  CriticalValues criticalValues(int family) {
    Engine engine = input.tests().engine;
    DiscreteProcedure rule =
        new DiscreteProcedure(input.options().with(copy -> copy.criticalValues = true));
    ExactTest model = input.model();
    long windowSize = windowSize(engine);
    ShardLayout layout = router.value().layout;
    int first = layout.firstShard(family);
    Verdict verdict =
        layout.isDivided(family)
            ? rule.decide(
                engine
                    .parts(Shuffles.only(shards, first, first + layout.shardsOf(family)))
                    .view(DiscreteShard::catalog),
                model,
                windowSize)
            : Shuffles.onePerPartition(
                    Shuffles.only(exchange.messages(), first, first + 1),
                    (one, messages) ->
                        new DiscreteShard(first, layout, messages, rule, model, windowSize)
                            .verdicts[family - layout.firstFamily(first)])
                .collect()
                .get(0);
    return requireNonNull(verdict.criticalValues);
  }
}
