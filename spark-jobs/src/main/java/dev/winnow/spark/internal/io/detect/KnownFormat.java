package dev.winnow.spark.internal.io.detect;

import dev.winnow.core.PScale;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result files of well-known programs. The first that fits a header is taken.
 *
 * <p>Names are patterns on {@link Columns#fold folded} column names, separated by spaces.
 */
public enum KnownFormat {
  GWAS_VCF("GWAS-VCF", "chrom pos id ref alt qual filter info format", "", "id"),
  PLINK_MODEL("PLINK 1.9 .model", "test aff unaff", "p", "snp"),
  PLINK_REGRESSION("PLINK 1.9 regression", "test nmiss", "p", "snp"),
  PLINK_ASSOC("PLINK 1.9 .assoc", "chr snp bp a1 f_a f_u", "p", "snp"),
  PLINK_2("PLINK 2", "chrom obs_ct", "p (neg_)?log10_p", "id"),
  REGENIE("REGENIE", "genpos log10p(\\..+)?", "log10p(\\..+)?", "id"),
  SAIGE("SAIGE", "p\\.value tstat", "p\\.value", "markerid|snpid"),
  BOLT("BOLT-LMM", "p_bolt_lmm_inf", "p_bolt_lmm p_bolt_lmm_inf", "snp"),
  METAL("METAL", "markername direction", "p.?value log\\(p\\)", "markername"),
  FAST_GWA("fastGWA", "chr snp pos a1 a2 n af1", "p", "snp"),
  GWAS_SSF("GWAS-SSF", "base_pair_location", "p_value neg_log_10_p_value", "variant_id|rsid"),
  FINNGEN("FinnGen", "chrom mlogp", "pval mlogp", "rsids"),
  QTL_SIGNIFICANT(
      "GTEx, significant pairs",
      "min_pval_nominal",
      "pval_(nominal|beta)",
      "phenotype_id|gene_id variant_id"),
  QTL_PER_GENE("tensorQTL, per gene", "pval_beta", "pval_beta", "phenotype_id|gene_id"),
  QTL_PAIRS(
      "GTEx or tensorQTL, all pairs",
      "pval_nominal",
      "pval_nominal",
      "phenotype_id|gene_id variant_id"),
  DESEQ2("DESeq2", "basemean pvalue", "pvalue", "|gene|gene_id|id"),
  EDGER("edgeR", "logfc pvalue", "pvalue", "|gene|genes|gene_id|id"),
  LIMMA("limma", "logfc|aveexpr p\\.value", "p\\.value", "|gene|gene_id|id"),
  UNKNOWN("", "", "", "");

  private final String title;
  private final String signature;
  private final String pValues;
  private final String ids;

  KnownFormat(String title, String signature, String pValues, String ids) {
    this.title = title;
    this.signature = signature;
    this.pValues = pValues;
    this.ids = ids;
  }

  public static KnownFormat of(Table table) {
    for (KnownFormat format : values()) {
      if (format == GWAS_VCF
          && table.preamble().stream().noneMatch(line -> line.startsWith("##FORMAT=<ID=LP,"))
          && table.columns().size() != 10) continue;
      if (find(table.columns(), format.signature).allMatch(found -> found.length > 0))
        return format;
    }
    return UNKNOWN;
  }

  private static Stream<int[]> find(Columns columns, String patterns) {
    return Arrays.stream(patterns.split(" "))
        .filter(pattern -> !pattern.isEmpty())
        .map(pattern -> Pattern.compile(pattern).asMatchPredicate())
        .map(fits -> ColumnNames.find(columns, name -> fits.test(Columns.fold(name))));
  }

  /** The name that users know the format by; empty for an unknown one. */
  public String title() {
    return title;
  }

  /** The columns of the most preferred kind of p-value that is there. */
  int[] pValueColumns(Columns columns) {
    if (this == GWAS_VCF)
      return IntStream.range(columns.find("format") + 1, columns.size()).toArray();
    return find(columns, pValues).filter(found -> found.length > 0).findFirst().orElse(new int[0]);
  }

  /** The scale that this program means by a name that says "log"; null if it has no such column. */
  @Nullable PScale logScale(String name) {
    String folded = Columns.fold(name);
    return switch (this) {
      case PLINK_2 -> folded.endsWith("log10_p") ? PScale.NEGLOG10 : null;
      case REGENIE -> folded.startsWith("log10p") ? PScale.NEGLOG10 : null;
      case FINNGEN -> folded.equals("mlogp") ? PScale.NEGLOG10 : null;
      case METAL -> folded.equals("log(p)") || folded.equals("loghetp") ? PScale.LOG10 : null;
      default -> null;
    };
  }

  /** The column of −log10 p that stands in where a p-value has underflowed; −1 if none does. */
  int backup(Columns columns, int pColumn) {
    if (this == FINNGEN && pColumn == columns.find("pval")) return columns.find("mlogp");
    boolean ssf = this == GWAS_SSF && pColumn == columns.find("p_value");
    return ssf ? columns.find("neg_log_10_p_value") : -1;
  }

  /** The columns that together identify a test; none if that is not known. */
  public int[] idColumns(Columns columns) {
    if (this == UNKNOWN) {
      if (columns.isNumbered()) return new int[0];
      return Arrays.stream(ColumnNames.find(columns, ColumnNames::isId)).limit(1).toArray();
    }
    return find(columns, ids)
        .filter(found -> found.length > 0)
        .mapToInt(found -> found[0])
        .toArray();
  }

  /** Whether the tests are of variants and one trait, where true signal is rare. */
  public boolean isAssociationStudy(Columns columns) {
    return switch (this) {
      case QTL_SIGNIFICANT, QTL_PER_GENE, QTL_PAIRS, DESEQ2, EDGER, LIMMA -> false;
      case UNKNOWN -> {
        boolean placed =
            ColumnNames.find(columns, ColumnNames::isChromosome).length > 0
                && ColumnNames.positions(columns).length > 0;
        yield (placed || ColumnNames.find(columns, ColumnNames::isVariantId).length > 0)
            && ColumnNames.find(columns, ColumnNames::isMolecular).length == 0;
      }
      default -> true;
    };
  }

  /** Whether the program has a TEST column that names each row's term of the model. */
  boolean hasTerms() {
    return this == PLINK_MODEL || this == PLINK_REGRESSION || this == PLINK_2 || this == REGENIE;
  }
}
