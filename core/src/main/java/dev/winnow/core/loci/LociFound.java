package dev.winnow.core.loci;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.loci.Clumps;
import dev.winnow.core.internal.loci.LocusList;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.RowValues;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The result of {@link Loci}. Immutable. */
public final class LociFound implements Checked {
  private final List<Locus> loci;
  private final int[] locusOf;
  private final long tested;
  private final String guarantee;
  private final Audit audit;

  LociFound(
      LocusList list, RowValues members, int rows, long tested, String guarantee, Audit audit) {
    this.tested = tested;
    this.guarantee = guarantee;
    this.audit = audit;
    loci =
        IntStream.range(0, list.size())
            .mapToObj(
                k ->
                    new Locus(
                        (int) list.row(k),
                        list.start(k),
                        list.end(k),
                        list.variants(k),
                        PKey.toDouble(list.adjusted(k))))
            .toList();
    locusOf = new int[rows];
    for (int i = 0; i < members.size(); i++)
      locusOf[(int) members.rows[i]] = (int) members.column(Clumps.LOCUS)[i];
  }

  /** The loci, the strongest first. */
  public List<Locus> loci() {
    return loci;
  }

  /**
   * The place among {@link #loci} of the locus of the variant at an index; empty if it is in none.
   */
  public OptionalInt locusOf(int index) {
    return locusOf[index] == 0 ? OptionalInt.empty() : OptionalInt.of(locusOf[index] - 1);
  }

  /** The number of p-values that are not missing. */
  public long tested() {
    return tested;
  }

  /** What deserves a look before the result is trusted. */
  public List<String> warnings() {
    return audit.warnings();
  }

  @Override
  public List<AssumptionCheck> checks() {
    return audit.checks();
  }

  /** What is controlled, under which assumption. */
  public String guarantee() {
    return guarantee;
  }
}
