package dev.winnow.spark.internal.graph;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.engine.Suggestion;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.RowProblem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns of a table of pairs; −1 for one that is absent. */
public record PairColumns(int source, int target, int value, int network) implements Serializable {
  /** Finds the columns that are not named. {@code network} is known, or −1. */
  public static PairColumns find(
      Columns columns,
      @Nullable String source,
      @Nullable String target,
      @Nullable String value,
      int network) {
    boolean valueless = "none".equals(value) && columns.find("none") < 0;
    int[] found = {
      named(
          columns,
          "--source-column",
          source,
          "source|from|node_?(1|a)|gene_?(1|a)|var1|(__index_)?level_0(__)?"),
      named(
          columns,
          "--target-column",
          target,
          "target|to|node_?(2|b)|gene_?(2|b)|var2|(__index_)?level_1(__)?"),
      valueless ? -1 : named(columns, "--value-column", value, "value")
    };
    for (int role = 0; role < found.length; role++) {
      int[] left =
          columns.matching(
              c ->
                  c != network
                      && (columns.isNumbered() || !columns.given(c).isEmpty())
                      && Arrays.stream(found).noneMatch(taken -> taken == c));
      if (found[role] >= 0 || (role == 2 && (valueless || left.length == 0))) continue;
      if (left.length == 0 || left.length > Arrays.stream(found).filter(c -> c < 0).count())
        throw ask(columns, found, left);
      found[role] = left[0];
    }
    int[] used = IntStream.of(found[0], found[1], found[2], network).filter(c -> c >= 0).toArray();
    Checks.require(
        Arrays.stream(used).distinct().count() == used.length,
        "One column is named for two purposes. Give each option its own.");
    return new PairColumns(found[0], found[1], found[2], network);
  }

  /** Suggests the columns that are left, in their order. */
  private static InvalidInputException ask(Columns columns, int[] found, int[] left) {
    String message =
        "It is not clear which columns hold the pairs. Give --source-column, --target-column and"
            + " --value-column, from: "
            + columns.listAll()
            + ".";
    List<String> flags = new ArrayList<>();
    List<String> taken = new ArrayList<>();
    for (int role = 0; role < found.length && left.length > 0; role++) {
      String name = columns.choice(found[role] >= 0 ? found[role] : left[flags.size()]);
      taken.add(RowProblem.show(name));
      if (found[role] < 0)
        flags.add(
            List.of("--source-column=", "--target-column=", "--value-column=").get(role) + name);
    }
    return flags.isEmpty()
        ? new InvalidInputException(message)
        : Suggestion.ask(message, "take " + String.join(", ", taken), flags.toArray(String[]::new));
  }

  /** Whether the header names the ends of a pair. */
  public static boolean isNamed(Columns columns) {
    return named(columns, "", null, "source|from|node_?(1|a)|gene_?a|var1|(__index_)?level_0(__)?")
            >= 0
        && named(columns, "", null, "target|to|node_?(2|b)|gene_?b|var2|(__index_)?level_1(__)?")
            >= 0;
  }

  private static int named(Columns columns, String option, @Nullable String given, String usual) {
    if (given != null) return columns.require(option, given);
    int[] found = columns.matching(c -> Columns.fold(columns.given(c)).matches(usual));
    return found.length == 1 ? found[0] : -1;
  }
}
