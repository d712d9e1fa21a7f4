package dev.winnow.core.internal.bounds;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.internal.options.PValueOptions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of every method that bounds selections. */
public abstract class SelectionOptions<O extends SelectionOptions<O>> extends PValueOptions<O> {
  /** The name of the selection of every test. */
  public static final String ALL = "all";

  @Option(
      label = "NAME=SQL",
      help = "A selection: the tests that meet a condition. May be repeated.")
  public List<NamedCondition> select = List.of();

  @Option(label = "COL", help = "One selection for each value of a column.")
  public @Nullable String selectBy;

  @Option(label = "FILE", help = "One selection for each line of a BED file.")
  public @Nullable String selectBed;

  @Option(label = "COL", help = "For BED files: the tests' chromosomes. Default: detected.")
  public @Nullable String chromosomeColumn;

  @Option(
      label = "COL",
      help = "For BED files: the tests' positions, counted from 1. Default: detected.")
  public @Nullable String positionColumn;

  @Option(label = "FILE", help = "One selection for each gene set of a GMT file.")
  public @Nullable String sets;

  @Option(label = "COL", help = "For --sets: the names of the tests. Default: detected.")
  public @Nullable String idColumn;

  @Option(
      label = "X",
      help =
          "Marks the longest list of smallest p-values whose share of false ones is bounded by X.")
  public @Nullable Double maxFdp;

  /** Adds a selection to a copy that is being changed. */
  public final void select(String name, String sql) {
    select = Stream.concat(select.stream(), Stream.of(NamedCondition.of(name, sql))).toList();
  }

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    Set<String> names = new HashSet<>(Set.of(ALL));
    for (NamedCondition one : select)
      Checks.require(
          names.add(one.name()),
          "There is already a selection named %s. Give each --select another name.",
          one.name());
    Checks.require(
        idColumn == null || sets != null,
        "--id-column is for --sets. Give that too, or leave it out.");
    if (maxFdp != null) ShortList.requireShare(maxFdp);
  }
}
