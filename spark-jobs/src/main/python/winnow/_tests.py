"""The functions on tables of tests."""

from collections.abc import Mapping

from pyspark.sql import DataFrame

from winnow._bridge import Columns, File, options_of, run
from winnow._results import PosthocResult, TestsResult


def adjust(
    table: DataFrame,
    *,
    method: str | None = None,
    alpha: float | None = None,
    p_column: str | None = None,
    p_scale: str | None = None,
    where: str | None = None,
    by: Columns | None = None,
    total_tests: int | None = None,
    weight_column: str | None = None,
    lambda_: float | None = None,
    log_output: bool = False,
) -> TestsResult:
    """Adjusts p-values, for the false discovery rate or the family-wise error rate.

    Args:
        method: bh (the default), by, bky, storey, qvalue, gbs, br, bl, bonferroni, sidak, holm,
            hochberg or hommel.
        alpha: The error level; 0.05 by default.
        p_column: The column of p-values; detected by default.
        p_scale: p, neglog10, log10, ln or z; detected by default.
        where: A SQL condition: only the rows that meet it are tests.
        by: Columns whose groups are each a family of their own.
        total_tests: The size of the family, where the table holds only its smallest p-values.
        weight_column: Prior weights, for bh, holm and bonferroni.
        lambda_: The tuning value of storey, qvalue and br.
        log_output: Whether to add a column of -log10, for values too small for a double.
    """
    return TestsResult(run("adjust", table, options_of(locals())), table.sparkSession)


def discrete(
    table: DataFrame,
    *,
    test: str | None = None,
    counts: Columns | None = None,
    trials: int | str | None = None,
    probability: float | None = None,
    expected: str | None = None,
    support_column: str | None = None,
    alternative: str | None = None,
    mid_p: bool = False,
    method: str | None = None,
    lambda_: float | None = None,
    critical_values: bool = False,
    alpha: float | None = None,
    seed: int | None = None,
    p_column: str | None = None,
    p_scale: str | None = None,
    where: str | None = None,
    by: Columns | None = None,
    log_output: bool = False,
) -> TestsResult:
    """Runs exact tests on counts, with procedures that use their discreteness.

    Args:
        test: fisher, fisher-vs-rest, binomial, poisson or custom.
        counts: The columns of counts.
        trials: For binomial: a number of trials, or their column.
        probability: For binomial: the chance of a success under the null; 0.5 by default.
        expected: For poisson: the column of expected counts.
        support_column: For custom: the column of attainable p-values.
        alternative: two-sided (the default), greater or less.
        mid_p: Whether to use mid-p values.
        method: ahsu (the default), ahsd, hsu, hsd, hbr, rbh, heyse, dby, dbl, tarone, gilbert,
            plugin-hsu, randomized-bh or bh.
        lambda_: The tuning value of hbr and plugin-hsu.
        critical_values: Whether to make the table of critical values.
        alpha: The error level; 0.05 by default.
        seed: The seed of any random step; 1 by default.
        p_column: The column of p-values; detected by default.
        p_scale: p, neglog10, log10, ln or z; detected by default.
        where: A SQL condition: only the rows that meet it are tests.
        by: Columns whose groups are each a family of their own.
        log_output: Whether to add a column of -log10, for values too small for a double.
    """
    return TestsResult(run("discrete", table, options_of(locals())), table.sparkSession)


def weighted(
    table: DataFrame,
    *,
    group_column: str | None = None,
    covariate: str | None = None,
    bins: int | None = None,
    method: str | None = None,
    pi0: str | None = None,
    folds: int | None = None,
    fold_by: str | None = None,
    beta: float | None = None,
    replicates: int | None = None,
    alpha: float | None = None,
    seed: int | None = None,
    p_column: str | None = None,
    p_scale: str | None = None,
    where: str | None = None,
) -> TestsResult:
    """Controls the false discovery rate with weights learnt from a covariate.

    Args:
        group_column: Labels whose groups are weighted. Give this or covariate.
        covariate: A number whose quantile bins are weighted.
        bins: The bins of the covariate.
        method: cross (the default), addow, addow-lcm, saddow, hzz, pro1, pro2 or abh.
        pi0: storey (the default) or one.
        folds: For cross: the number of folds; 5 by default.
        fold_by: For cross: tests with one value here share a fold.
        beta: For saddow: the level of the pre-test.
        replicates: For saddow: the null replicates of the pre-test.
        alpha: The error level; 0.05 by default.
        seed: The seed of any random step; 1 by default.
        p_column: The column of p-values; detected by default.
        p_scale: p, neglog10, log10, ln or z; detected by default.
        where: A SQL condition: only the rows that meet it are tests.
    """
    return TestsResult(run("weighted", table, options_of(locals())), table.sparkSession)


def posthoc(
    table: DataFrame,
    *,
    bound: str | None = None,
    gamma: float | None = None,
    refine: bool = False,
    leaf_size: int | None = None,
    order_by: Columns | None = None,
    family: str | None = None,
    region_by: Columns | None = None,
    regions: File | None = None,
    select: Mapping[str, str] | None = None,
    select_by: str | None = None,
    select_bed: File | None = None,
    chromosome_column: str | None = None,
    position_column: str | None = None,
    alpha: float | None = None,
    p_column: str | None = None,
    p_scale: str | None = None,
    where: str | None = None,
) -> PosthocResult:
    """Calibrates bounds on the false positives in any selection, however it is picked.

    Args:
        bound: ari (the default), simes, bonferroni, dkw, holm, hybrid or fisher.
        gamma: For hybrid: the share of the level that regions get; 0.02 by default.
        refine: For holm: whether to pass on the level of wholly rejected regions.
        leaf_size: Regions from leaves of so many consecutive tests.
        order_by: The order of the leaves; by default that of the table.
        family: The regions made from leaves: tree (the default) or partition.
        region_by: Nested regions from labels, the widest first.
        regions: Regions from a BED file.
        select: Selections, as SQL conditions by name.
        select_by: One selection for each value of this column.
        select_bed: One selection for each line of a BED file.
        chromosome_column: For BED files: the tests' chromosomes; detected by default.
        position_column: For BED files: their positions, from 1; detected by default.
        alpha: The error level; 0.05 by default.
        p_column: The column of p-values; detected by default.
        p_scale: p, neglog10, log10, ln or z; detected by default.
        where: A SQL condition: only the rows that meet it are tests.
    """
    return PosthocResult(run("posthoc", table, options_of(locals())), table.sparkSession)
