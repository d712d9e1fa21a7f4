package dev.winnow.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual has no dead link, no placeholder, and no flag that does not exist. */
class ManualTest {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final String FLAG = "(?<![\\w-])(--[a-z][a-z0-9-]*)";

  /** Flags of the launcher without a command, and of the other programs that the manual names. */
  private static final Set<String> OTHERS =
      Set.of(
          "--clump",
          "--completion",
          "--deploy-mode",
          "--jars",
          "--long",
          "--properties-file",
          "--user");

  private static List<String> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static String withoutListings(String page) {
    return page.replaceAll("(?s)```.*?```", "");
  }

  private static Set<String> flags(Stream<String> commands) {
    Set<String> flags = new HashSet<>();
    commands.forEach(
        command ->
            ReleasedInterface.options(command)
                .forEach(option -> flags.addAll(List.of(option.names()))));
    return flags;
  }

  private static List<String> faults(Path page) throws IOException {
    String text = Files.readString(page);
    String prose = withoutListings(text).replaceAll("`[^`]*`", "code");
    List<String> faults = new ArrayList<>();
    for (String link : find("]\\(([^)\\s]+)\\)", prose)) {
      if (!link.matches("https?://.*") && !leadsSomewhere(page, link))
        faults.add("dead link " + link);
    }
    for (String word :
        find("(?m)(^[A-Z_]{4,}$|\\b(?:TODO|TBD|FIXME|XXX|PLACEHOLDER|HEADLINE|SIZING)\\b)", prose))
      faults.add("placeholder " + word);
    for (String heading :
        find(
            "(?m)^(#+) .*\\n+(?=\\1 |\\z)",
            withoutListings(text.replace("```\n", "```\nlisting\n"))))
      faults.add("empty section at " + heading);

    String subject = page.getFileName().toString().replace(".md", "");
    // What compare does depends on the options of the runs that it is given.
    boolean ofOneCommand =
        ReleasedInterface.COMMANDS.contains(subject) && !subject.equals("compare");
    Set<String> known =
        flags(
            ReleasedInterface.COMMANDS.stream()
                .filter(
                    command ->
                        !ofOneCommand || command.equals(subject) || command.equals("simulate")));
    for (String flag : find(FLAG, text)) {
      if (!known.contains(flag) && !OTHERS.contains(flag)) faults.add("no flag " + flag);
    }
    for (String command : ReleasedInterface.COMMANDS) {
      for (String options : find("winnow(?:\\.jar)? " + command + " ([^&`\\n]*)", text)) {
        for (String flag : find(FLAG, options)) {
          if (!flags(Stream.of(command)).contains(flag)) faults.add(command + " has no " + flag);
        }
      }
    }
    return faults;
  }

  private static boolean leadsSomewhere(Path page, String link) throws IOException {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    return Files.exists(target)
        && (parts.length == 1
            || find("(?m)^#+ (.*)", withoutListings(Files.readString(target))).stream()
                .map(
                    heading ->
                        heading
                            .toLowerCase(Locale.ROOT)
                            .replaceAll("[^\\p{L}\\d _-]", "")
                            .replace(' ', '-'))
                .anyMatch(parts[1]::equals));
  }

  @Test
  void everyPageIsWhole() throws IOException {
    List<String> faults = new ArrayList<>();
    try (Stream<Path> top = Files.list(ROOT);
        Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      List<Path> pages =
          Stream.of(top, docs, Stream.of(ROOT.resolve("reference/README.md")))
              .flatMap(files -> files)
              .filter(file -> file.toString().endsWith(".md"))
              .toList();
      assertThat(pages).hasSizeGreaterThan(15);
      for (Path page : pages)
        faults(page).forEach(fault -> faults.add(ROOT.relativize(page) + ": " + fault));
    }
    assertThat(faults).isEmpty();
  }

  @Test
  void eachKindOfFaultIsFound(@TempDir Path folder) throws IOException {
    Path page =
        Files.writeString(
            folder.resolve("adjust.md"),
            """
            # A page, with `code`

            [Here](#a-page-with-code), [not here](#speed), and [nowhere](gone.md).

            FIGURES

            ## Nothing
            ## Flags

            `--alpha` and `--size` exist, `--leaf-size` is another command's: `winnow adjust x --size 1`.
            """);
    assertThat(faults(page))
        .containsExactly(
            "dead link #speed",
            "dead link gone.md",
            "placeholder FIGURES",
            "empty section at ##",
            "no flag --leaf-size",
            "adjust has no --size");
  }
}
