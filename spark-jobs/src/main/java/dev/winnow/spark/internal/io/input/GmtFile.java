package dev.winnow.spark.internal.io.input;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.table.RowProblem;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * The gene sets of a GMT file. Each line has a set's name, a description and its members, separated
 * by tabs.
 */
public final class GmtFile implements Serializable {
  public final String file;
  public final ArrayList<String> names = new ArrayList<>();

  /** The number of each gene, and by that the sets that it is in. */
  private final HashMap<String, Integer> genes = new HashMap<>();

  private final int[][] sets;

  private GmtFile(String file, List<String> lines) {
    this.file = file;
    List<IntArrayList> members = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (int line = 0; line < lines.size(); line++) {
      if (lines.get(line).isBlank() || lines.get(line).startsWith("#")) continue;
      List<String> cells = Stream.of(lines.get(line).split("\t", -1)).map(String::strip).toList();
      Checks.require(
          cells.size() > 1 && !cells.get(0).isEmpty(),
          "%s line %s is no gene set. Give its name, a description and its genes, separated by"
              + " tabs.",
          file,
          line + 1);
      Checks.require(
          taken.add(cells.get(0)),
          "%s line %s: there is already a set named %s. Give each its own name.",
          file,
          line + 1,
          RowProblem.show(cells.get(0)));
      for (String gene :
          cells.stream().skip(2).filter(cell -> !cell.isEmpty()).distinct().toList()) {
        if (genes.putIfAbsent(gene, genes.size()) == null) members.add(new IntArrayList());
        members.get(numberOf(gene)).add(names.size());
      }
      names.add(cells.get(0));
    }
    Checks.require(
        !genes.isEmpty(),
        "%s holds no gene. Give lines of a name, a description and genes, separated by tabs.",
        file);
    sets = members.stream().map(IntArrayList::toIntArray).toArray(int[][]::new);
  }

  /** Reads a file, plain or packed, that an option names. */
  public static GmtFile read(String option, String file, Configuration hadoop) {
    return new GmtFile(file, SideFile.lines(option, file, hadoop));
  }

  /** −1 for a gene that is in no set. */
  public int numberOf(String gene) {
    return genes.getOrDefault(gene, -1);
  }

  public int genes() {
    return sets.length;
  }

  /** One of the genes, for a message. */
  public String example() {
    return Collections.min(genes.keySet());
  }

  public int[] setsOf(int gene) {
    return sets[gene];
  }
}
