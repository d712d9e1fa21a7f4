package dev.winnow.spark.internal.engine;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.Dependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.Tuple2;
import scala.collection.immutable.List$;
import scala.reflect.ClassTag$;

/** The calls into Spark's planner, which is no public API. Each works on Spark 3.5 and 4. */
public final class SparkInternals {
  private SparkInternals() {}

  /** Whether this JVM has a live SparkContext. */
  public static boolean isRunning() {
    return org.apache.spark.SparkContext$.MODULE$.getActive().isDefined();
  }

  /**
   * The Hadoop settings of a session, by default the current one, which include what was set with
   * {@code spark.conf.set}. No session is started for this.
   */
  public static Configuration hadoop(SparkContext context, @Nullable SparkSession given) {
    Option<SparkSession> active = SparkSession.getActiveSession();
    Option<SparkSession> fallback = SparkSession.getDefaultSession();
    for (Option<SparkSession> session : List.of(Option.apply(given), active, fallback)) {
      if (session.isDefined() && session.get().sparkContext().equals(context))
        return session.get().sessionState().newHadoopConf();
    }
    return context.hadoopConfiguration();
  }

  /** All that is set in a session. */
  static Map<String, String> settings(SparkSession session) {
    Map<String, String> settings = new HashMap<>();
    session.conf().getAll().foreach(pair -> settings.put(pair._1(), pair._2()));
    return settings;
  }

  /** A numbered task for each list, which prefers to run on the hosts in that list. */
  @SuppressWarnings("unchecked")
  static JavaRDD<Integer> tasksOn(SparkContext context, List<List<String>> hosts) {
    List<Object> tasks = new ArrayList<>();
    for (List<String> preferred : hosts)
      tasks.add(new Tuple2<>(tasks.size(), scalaList(preferred)));
    Object tag = ClassTag$.MODULE$.apply(Integer.class);
    try {
      // Its first parameter is a Seq, which is another class in each version of Scala.
      Object rdd = MethodUtils.invokeMethod(context, "makeRDD", scalaList(tasks), tag);
      return ((RDD<Integer>) rdd).toJavaRDD();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Winnow does not support Spark " + context.version(), e);
    }
  }

  private static Object scalaList(List<?> items) {
    scala.collection.immutable.List<Object> list = List$.MODULE$.empty();
    for (int i = items.size() - 1; i >= 0; i--) list = list.$colon$colon(items.get(i));
    return list;
  }

  /** The rows in Spark's own form, without an object per cell. Each is valid until the next. */
  public static JavaRDD<InternalRow> rows(Dataset<Row> table) {
    QueryExecution query = table.queryExecution();
    return BatchRows.of(query).orElseGet(() -> query.toRdd().toJavaRDD());
  }

  @SuppressWarnings("unchecked")
  public static Dataset<Row> dataFrame(
      SparkSession session, JavaRDD<InternalRow> rows, StructType schema) {
    try {
      // The class that declares it differs between versions.
      Class<?> type = session.getClass();
      Method create =
          type.getMethod("internalCreateDataFrame", RDD.class, StructType.class, boolean.class);
      return (Dataset<Row>) create.invoke(session, rows.rdd(), schema, false);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Winnow does not support Spark " + session.version(), e);
    }
  }

  /**
   * Whether every pass, over any of its columns, meets a table's rows in the same partitions and
   * order, also after an executor is lost.
   */
  public static boolean isRepeatable(Dataset<Row> table) {
    QueryExecution query = table.queryExecution();
    return query
            .optimizedPlan()
            .find(plan -> plan instanceof Join || callsRandomFunction(plan))
            .isEmpty()
        && query.toRdd().outputDeterministicLevel().toString().equals("DETERMINATE");
  }

  private static boolean callsRandomFunction(LogicalPlan plan) {
    return parts(plan).stream()
        .anyMatch(part -> part instanceof UserDefinedExpression && !part.deterministic());
  }

  /** The stretches of files that some rows are read from, as far as Spark shows them. */
  public static List<String> filesOf(JavaRDD<?> rows) {
    List<String> files = new ArrayList<>();
    try {
      addFiles(rows.rdd(), files, new HashSet<>());
      return files;
    } catch (ReflectiveOperationException | LinkageError anotherSpark) {
      return List.of();
    }
  }

  private static void addFiles(RDD<?> rdd, List<String> files, Set<Integer> seen)
      throws ReflectiveOperationException {
    if (!seen.add(rdd.id())) return;
    List<RDD<?>> parents = new ArrayList<>();
    // It gives a Seq, which is another class in each version of Scala.
    ((scala.collection.Iterable<?>) MethodUtils.invokeMethod(rdd, "dependencies"))
        .foreach(own -> parents.add(((Dependency<?>) own).rdd()));
    for (RDD<?> parent : parents) addFiles(parent, files, seen);
    if (!parents.isEmpty()) return;
    for (Partition partition : rdd.partitions()) {
      if (!(partition instanceof FilePartition stretches)) continue;
      for (PartitionedFile file : stretches.files())
        files.add(partition.index() + " " + file + file.otherConstantMetadataColumnValues());
    }
  }

  /** The version of each Delta table that {@link #rows} reads, by its path. */
  public static Map<String, Long> versionsOf(Dataset<Row> table) {
    Map<String, Long> versions = new LinkedHashMap<>();
    table
        .queryExecution()
        .optimizedPlan()
        .find(
            plan -> {
              if (plan instanceof LogicalRelation leaf
                  && leaf.relation() instanceof HadoopFsRelation files) {
                try {
                  versions.put(
                      MethodUtils.invokeMethod(files.location(), "path").toString(),
                      (Long) MethodUtils.invokeMethod(files.location(), "version"));
                } catch (ReflectiveOperationException plainFiles) {
                  return false;
                }
              }
              return false;
            });
    return versions;
  }

  /** The names that a SQL expression refers to; for a field of a struct, the struct's. */
  public static Set<String> columnsOf(SparkSession session, String sql) throws ParseException {
    Set<String> names = new LinkedHashSet<>();
    Expression expression = session.sessionState().sqlParser().parseExpression(sql);
    for (Expression part : parts(expression)) {
      if (part instanceof UnresolvedAttribute attribute) names.add(attribute.name());
    }
    return names;
  }

  /**
   * The text columns that Spark would turn into numbers unasked, which cuts decimals and makes
   * other text null.
   */
  public static Set<String> textTakenForNumbers(Dataset<Row> selection) {
    Set<String> names = new LinkedHashSet<>();
    for (Expression part : parts(selection)) {
      if (takenForNumber(part) instanceof AttributeReference column) names.add(column.name());
    }
    return names;
  }

  /**
   * The columns of numbers that are compared with text that is no number, which Spark would make
   * null.
   */
  public static Set<String> numbersComparedWithText(
      Dataset<Row> selection, Predicate<String> isNumber) {
    Set<String> names = new LinkedHashSet<>();
    for (Expression part : parts(selection)) {
      if (!(part instanceof BinaryComparison comparison)) continue;
      for (Expression side : List.of(comparison.left(), comparison.right())) {
        if (!(takenForNumber(side) instanceof Literal text)) continue;
        if (text.value() == null || isNumber.test(text.value().toString())) continue;
        Option<Expression> column = part.find(inner -> inner instanceof AttributeReference);
        if (column.isDefined()) names.add(((AttributeReference) column.get()).name());
      }
    }
    return names;
  }

  /** The text that an expression turns into a number unasked; null if it is no such cast. */
  private static @Nullable Expression takenForNumber(Expression expression) {
    if (!(expression instanceof Cast cast && cast.dataType() instanceof NumericType)) return null;
    boolean unasked = cast.getTagValue(Cast.USER_SPECIFIED_CAST()).isEmpty();
    return unasked && cast.child().dataType() instanceof StringType ? cast.child() : null;
  }

  private static List<Expression> parts(Dataset<Row> selection) {
    return parts(selection.queryExecution().analyzed());
  }

  private static List<Expression> parts(LogicalPlan plan) {
    List<Expression> parts = new ArrayList<>();
    plan.mapExpressions(
        expression -> {
          parts.addAll(parts(expression));
          return expression;
        });
    return parts;
  }

  /** An expression and all that are inside it, each before its children. */
  private static List<Expression> parts(Expression expression) {
    List<Expression> parts = new ArrayList<>();
    expression.find(
        part -> {
          parts.add(part);
          return false;
        });
    return parts;
  }

  /** Loads the JSON mapper with which Spark labels every RDD, which takes a while. */
  public static void loadScopes() {
    new org.apache.spark.rdd.RDDOperationScope("", Option.empty(), "").toJson();
  }

  /** Whether a selection gives each row a value from that row alone, the same on every pass. */
  public static boolean isRowByRow(Dataset<Row> selection) {
    LogicalPlan plan = selection.queryExecution().analyzed();
    return plan instanceof Project project
        && project.child() instanceof LogicalRDD
        && plan.deterministic();
  }

  public static InternalRow join(InternalRow left, InternalRow right) {
    return new JoinedRow(left, right);
  }

  /** A function that hashes all the cells of a row. */
  public static ToLongFunction<InternalRow> rowHash(StructType schema) {
    UnsafeProjection flatten = UnsafeProjection.create(schema);
    return row -> {
      UnsafeRow flat = row instanceof UnsafeRow unsafe ? unsafe : flatten.apply(row);
      return XXH64.hashUnsafeBytes(
          flat.getBaseObject(), flat.getBaseOffset(), flat.getSizeInBytes(), 0);
    };
  }

  public static long hash(byte[] bytes, int from, int to) {
    return XXH64.hashUnsafeBytes(bytes, Platform.BYTE_ARRAY_OFFSET + (long) from, to - from, 0);
  }

  public static long hash(UTF8String text) {
    return XXH64.hashUTF8String(text, 0);
  }
}
