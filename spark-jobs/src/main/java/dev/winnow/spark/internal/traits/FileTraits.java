package dev.winnow.spark.internal.traits;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.RowProblem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Names the trait of each file. */
final class FileTraits {
  private FileTraits() {}

  /**
   * By path: a pattern's first group, or else what is left without the start and the end that all
   * paths share.
   */
  static Map<String, String> of(List<String> paths, @Nullable String pattern) {
    Map<String, String> traits = new HashMap<>();
    if (pattern != null) {
      for (String path : paths) traits.put(path, matched(path, Pattern.compile(pattern)));
      return traits;
    }
    // The parts of a table are named after no trait, but their folder is.
    List<String> names =
        paths.stream().map(path -> path.replaceFirst("/part-\\d[^/]*$", "")).toList();
    String[] distinct = names.stream().distinct().toArray(String[]::new);
    int start = distinct.length == 1 ? distinct[0].lastIndexOf('/') + 1 : shared(distinct);
    String[] rests =
        Stream.of(distinct)
            .map(name -> StringUtils.reverse(name.substring(start)))
            .toArray(String[]::new);
    int end = distinct.length == 1 ? rests[0].lastIndexOf('.') + 1 : shared(rests);
    for (int f = 0; f < paths.size(); f++) {
      String trait = names.get(f).substring(start, names.get(f).length() - end);
      traits.put(
          paths.get(f),
          trait.isEmpty() ? StringUtils.substringAfterLast("/" + names.get(f), '/') : trait);
    }
    return traits;
  }

  /** The length of the whole words that all names start with: hdl and ldl do not end in "dl". */
  private static int shared(String[] names) {
    return StringUtils.getCommonPrefix(names).replaceFirst("[\\p{L}\\d]+$", "").length();
  }

  private static String matched(String path, Pattern pattern) {
    Matcher match = pattern.matcher(StringUtils.substringAfterLast("/" + path, '/'));
    boolean found = match.find() || match.reset(path).find();
    Checks.require(
        found && !StringUtils.isEmpty(match.group(1)),
        "--trait-pattern %s finds no trait in %s. Correct it, or leave that file out.",
        pattern,
        path);
    return match.group(1);
  }

  /** Files of one chromosome each would be families that are too small. */
  static void warnOfChromosomes(List<String> traits, Engine engine) {
    List<String> parts =
        traits.stream()
            .filter(
                trait -> trait.matches("(?i)(.*[^a-z])?(chr|chrom|c)_?(\\d{1,2}|X)([^a-z\\d].*)?"))
            .toList();
    if (parts.size() > 1)
      engine.warn(
          Wording.format(
              "Traits such as %s and %s look like chromosomes. If they are, name the trait's part"
                  + " of the file names with --trait-pattern.",
              RowProblem.show(parts.get(0)), RowProblem.show(parts.get(1))));
  }
}
