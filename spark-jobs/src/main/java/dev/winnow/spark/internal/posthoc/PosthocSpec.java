package dev.winnow.spark.internal.posthoc;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.posthoc.PosthocProcedure;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.RegionFamily;
import dev.winnow.spark.internal.hypotheses.TestsSpec;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options of {@code posthoc}. */
@Command(
    name = "posthoc",
    description = "Bounds the false positives in any selection, however it was picked.")
public final class PosthocSpec extends TestsSpec {
  @Option(
      names = "--bound",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public PosthocBound bound = PosthocProcedure.DEFAULT_BOUND;

  @Option(
      names = "--gamma",
      paramLabel = "SHARE",
      description =
          "For hybrid: the share of the level that regions get. Default: ${DEFAULT-VALUE}.")
  public double gamma = PosthocProcedure.DEFAULT_GAMMA;

  @Option(
      names = "--refine",
      description = "For holm: gives the level of wholly rejected regions to the others.")
  public boolean refine;

  @Option(
      names = "--leaf-size",
      paramLabel = "N",
      description = "Regions from leaves of so many consecutive tests.")
  public @Nullable Long leafSize;

  @Option(
      names = "--order-by",
      paramLabel = "COL",
      split = ",",
      description = "The order of the leaves. Default: that of the input.")
  public List<String> orderBy = List.of();

  @Option(
      names = "--family",
      paramLabel = "NAME",
      description = "The regions made from leaves: ${COMPLETION-CANDIDATES}. Default: tree.")
  public @Nullable RegionFamily family;

  @Option(
      names = "--region-by",
      paramLabel = "COL",
      split = ",",
      description = "Nested regions from labels, the widest first, such as CHR,gene.")
  public List<String> regionBy = List.of();

  @Option(
      names = "--regions",
      paramLabel = "FILE.bed",
      description = "Regions from a BED file. They must be nested or disjoint.")
  public @Nullable String regions;

  @Option(
      names = "--select",
      paramLabel = "NAME=SQL",
      description = "A selection: the tests that meet a condition. May be repeated.")
  public List<String> select = List.of();

  /** The same, where the API gave them, so that names may hold any character. */
  private List<Map.Entry<String, String>> named = List.of();

  @Option(
      names = "--select-by",
      paramLabel = "COL",
      description = "One selection for each value of a column.")
  public @Nullable String selectBy;

  @Option(
      names = "--select-bed",
      paramLabel = "FILE",
      description = "One selection for each line of a BED file.")
  public @Nullable String selectBed;

  @Option(
      names = "--chromosome-column",
      paramLabel = "COL",
      description = "For BED files: the tests' chromosomes. Default: detected.")
  public @Nullable String chromosomeColumn;

  @Option(
      names = "--position-column",
      paramLabel = "COL",
      description = "For BED files: the tests' positions, counted from 1. Default: detected.")
  public @Nullable String positionColumn;

  public void addSelection(String name, String sql) {
    named = Stream.concat(named.stream(), Stream.of(Map.entry(name, sql))).toList();
    select = named.stream().map(Object::toString).toList();
  }

  PosthocProcedure procedure() {
    return new PosthocProcedure(bound, alpha, gamma, refine);
  }

  @Override
  public void check() {
    long ways =
        Stream.of(leafSize != null, !regionBy.isEmpty(), regions != null)
            .filter(given -> given)
            .count();
    Checks.require(
        ways <= 1,
        "Regions are given in several ways. Keep one of --leaf-size, --region-by and --regions.");
    procedure().checkRegions(ways == 1);
    if (leafSize != null) Checks.atLeast("--leaf-size", leafSize, 1);
    else
      Checks.require(
          orderBy.isEmpty() && family == null,
          "--order-by and --family are for leaves. Give --leaf-size N too, or leave them out.");
    conditions();
  }

  /** The conditions of {@code --select}, by name. */
  Map<String, String> conditions() {
    List<Map.Entry<String, String>> all = new ArrayList<>(named);
    for (String selection : select.subList(named.size(), select.size())) {
      String[] parts = selection.split("=", 2);
      Checks.require(
          parts.length == 2 && parts[0].matches("[^<>!]*[^<>!\\s]\\s*") && !parts[1].isBlank(),
          "--select \""
              + selection
              + "\" lacks a name or a condition. Write it as \"hits=P < 5e-8\".");
      all.add(Map.entry(parts[0].strip(), parts[1]));
    }
    Map<String, String> conditions = new LinkedHashMap<>();
    for (Map.Entry<String, String> selection : all) {
      String name = selection.getKey();
      Checks.require(
          !name.equals(Selections.ALL) && conditions.put(name, selection.getValue()) == null,
          "There is already a selection named " + name + ". Give each --select another name.");
    }
    return conditions;
  }

  @Override
  public Outcome run(Table table) {
    return new PosthocRun(this, table).run();
  }
}
