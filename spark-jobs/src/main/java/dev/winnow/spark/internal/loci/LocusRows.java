package dev.winnow.spark.internal.loci;

import dev.winnow.core.internal.loci.Clumps;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.spark.internal.table.ResultColumns;
import java.util.Arrays;

/** The results of a block's rows. NaN is an empty cell. */
record LocusRows(double[] keys, double[] locus, double[] lead, double[] rejected) {
  static LocusRows of(double[] keys, RowValues members) {
    double[] none = new double[keys.length];
    for (int row = 0; row < none.length; row++)
      none[row] = Double.isNaN(keys[row]) ? Double.NaN : 0;
    LocusRows rows = new LocusRows(keys, new double[keys.length], none, none.clone());
    Arrays.fill(rows.locus, Double.NaN);
    for (int i = 0; i < members.size(); i++) {
      int row = (int) members.rows[i];
      rows.locus[row] = members.column(Clumps.LOCUS)[i];
      rows.lead[row] = members.column(Clumps.LEADS)[i];
      rows.rejected[row] = 1;
    }
    return rows;
  }

  static ResultColumns<LocusRows> columns(boolean corrected) {
    ResultColumns<LocusRows> columns =
        new ResultColumns<LocusRows>()
            .count("locus", LocusRows::locus)
            .flag("lead", LocusRows::lead)
            .flag("rejected", LocusRows::rejected);
    return corrected ? columns.pValue("p_gc", LocusRows::keys) : columns;
  }
}
