"""One function for each command. OptionsTest writes this file from the options in core."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

from winnow._options import Column, Columns, File, Session, Sizes, Table, only_given, options_of
from winnow._results import (
    ClusterResult,
    CompareResult,
    FixationResult,
    GraphResult,
    LociResult,
    PosthocResult,
    Result,
    SimulatedData,
    TestsResult,
)


@only_given
def adjust(
    table: Table,
    *,
    alpha: float = 0.05,
    strict: bool = False,
    accept: Columns | None = None,
    p_column: Column | None = None,
    p_scale: Literal["p", "neglog10", "log10", "ln", "z"] | None = None,
    where: Column | None = None,
    column_prefix: str | None = None,
    genomic_control: float | str | None = None,
    p_columns: str | None = None,
    trait_from_file: bool = False,
    trait_pattern: str | None = None,
    family: Literal["pooled", "trait"] | None = None,
    only_rejected: bool = False,
    total_tests_column: Column | None = None,
    pairs: Columns | None = None,
    method: Literal[
        "bh",
        "by",
        "bky",
        "storey",
        "qvalue",
        "gbs",
        "br",
        "bl",
        "bonferroni",
        "sidak",
        "holm",
        "hochberg",
        "hommel",
    ] = "bh",
    by: Columns | None = None,
    total_tests: int | None = None,
    weight_column: Column | None = None,
    lambda_: float | None = None,
    log_output: bool = False,
) -> TestsResult:
    """Adjusts p-values for multiple testing, exactly.

    Args:
        alpha: The error level. Default: 0.05.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        p_column: The column of p-values. Default: detected.
        p_scale: p, neglog10, log10, ln, z; z is two-sided. Default: detected.
        where: Only the rows that meet this condition are tests.
        column_prefix: Stands before the name of each column that is appended, as for a second
            method on a result.
        genomic_control: Divides the chi-square statistics by X, such as an LD score intercept,
            or by their own lambda. Default: off.
        p_columns: Each matching column holds the p-values of a trait, which is named by what *
            matches.
        trait_from_file: Adds the column trait: what differs between the names of the files.
        trait_pattern: With trait_from_file: the trait is this pattern's first group in the
            file's name, or else in its path.
        family: pooled for one family of all traits, or trait for one each.
        only_rejected: The results hold only the findings.
        total_tests_column: The number of tests in each row's group, of which the input has the
            smallest p-values.
        pairs: Two columns that name an unordered pair. Each counts once, and the diagonal is no
            test. For a square matrix, two names for its rows and columns.
        method: bh, by, bky, storey, qvalue, gbs, br, bl, bonferroni, sidak, holm, hochberg,
            hommel. Default: bh.
        by: Makes each group of rows a family of its own.
        total_tests: The input is the smallest p-values of N tests.
        weight_column: Weights chosen in advance, for bh, holm and bonferroni.
        lambda_: The cut of storey (default 0.5), br (default: the level) or qvalue (default:
            smoothed).
        log_output: Also writes neg_log10_p_adjusted, as input on a log scale does.
    """
    return TestsResult._run("adjust", table, options_of(locals()))


@only_given
def loci(
    table: Table,
    *,
    alpha: float = 0.05,
    strict: bool = False,
    accept: Columns | None = None,
    p_column: Column | None = None,
    p_scale: Literal["p", "neglog10", "log10", "ln", "z"] | None = None,
    where: Column | None = None,
    column_prefix: str | None = None,
    genomic_control: float | str | None = None,
    p_columns: str | None = None,
    trait_from_file: bool = False,
    trait_pattern: str | None = None,
    family: Literal["pooled", "trait"] | None = None,
    only_rejected: bool = False,
    total_tests_column: Column | None = None,
    pairs: Columns | None = None,
    distance: int = 500000,
    threshold: float | None = None,
    chain: bool = False,
    annotate: File | None = None,
    chromosome_column: Column | None = None,
    position_column: Column | None = None,
    total_tests: int | None = None,
) -> LociResult:
    """Finds lead variants and their loci, with the false discovery rate over loci.

    Args:
        alpha: The error level. Default: 0.05.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        p_column: The column of p-values. Default: detected.
        p_scale: p, neglog10, log10, ln, z; z is two-sided. Default: detected.
        where: Only the rows that meet this condition are tests.
        column_prefix: Stands before the name of each column that is appended, as for a second
            method on a result.
        genomic_control: Divides the chi-square statistics by X, such as an LD score intercept,
            or by their own lambda. Default: off.
        p_columns: Each matching column holds the p-values of a trait, which is named by what *
            matches.
        trait_from_file: Adds the column trait: what differs between the names of the files.
        trait_pattern: With trait_from_file: the trait is this pattern's first group in the
            file's name, or else in its path.
        family: pooled for one family of all traits, or trait for one each.
        only_rejected: The results hold only the findings.
        total_tests_column: The number of tests in each row's group, of which the input has the
            smallest p-values.
        pairs: Two columns that name an unordered pair. Each counts once, and the diagonal is no
            test. For a square matrix, two names for its rows and columns.
        distance: A lead takes the candidates that are less than so many bases away. Default:
            500000.
        threshold: The candidates have p-values up to this, such as 5e-8. Default: the FDR over
            loci at alpha.
        chain: With threshold: a locus goes on until a gap above distance, as in GWASLab.
        annotate: A BED file, whose feature nearest to each lead is named.
        chromosome_column: Each test's chromosome. Default: detected.
        position_column: Each test's position, from 1. Default: detected.
        total_tests: The input is the smallest p-values of N variants.
    """
    return LociResult._run("loci", table, options_of(locals()))


@only_given
def hierarchy(
    table: Table,
    *,
    alpha: float = 0.05,
    strict: bool = False,
    accept: Columns | None = None,
    p_column: Column | None = None,
    p_scale: Literal["p", "neglog10", "log10", "ln", "z"] | None = None,
    where: Column | None = None,
    column_prefix: str | None = None,
    genomic_control: float | str | None = None,
    p_columns: str | None = None,
    trait_from_file: bool = False,
    trait_pattern: str | None = None,
    family: Literal["pooled", "trait"] | None = None,
    only_rejected: bool = False,
    total_tests_column: Column | None = None,
    pairs: Columns | None = None,
    levels: Columns | None = None,
    regions: File | None = None,
    window: int | None = None,
    combine: Literal["simes", "bonferroni"] = "simes",
    group_p_column: Column | None = None,
    chromosome_column: Column | None = None,
    position_column: Column | None = None,
) -> TestsResult:
    """Selects genes, windows or traits first, and then the tests within them.

    Args:
        alpha: The error level. Default: 0.05.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        p_column: The column of p-values. Default: detected.
        p_scale: p, neglog10, log10, ln, z; z is two-sided. Default: detected.
        where: Only the rows that meet this condition are tests.
        column_prefix: Stands before the name of each column that is appended, as for a second
            method on a result.
        genomic_control: Divides the chi-square statistics by X, such as an LD score intercept,
            or by their own lambda. Default: off.
        p_columns: Each matching column holds the p-values of a trait, which is named by what *
            matches.
        trait_from_file: Adds the column trait: what differs between the names of the files.
        trait_pattern: With trait_from_file: the trait is this pattern's first group in the
            file's name, or else in its path.
        family: pooled for one family of all traits, or trait for one each.
        only_rejected: The results hold only the findings.
        total_tests_column: The number of tests in each row's group, of which the input has the
            smallest p-values.
        pairs: Two columns that name an unordered pair. Each counts once, and the diagonal is no
            test. For a square matrix, two names for its rows and columns.
        levels: The columns that name each test's groups, the widest first. Default with many
            traits: trait.
        regions: The groups are the intervals of a BED file, such as genes. They may overlap.
        window: The groups are windows of so many bases.
        combine: How a group gets its p-value: simes, bonferroni. Default: simes.
        group_p_column: A ready p-value for each of the narrowest groups, such as pval_beta.
        chromosome_column: Each test's chromosome, for regions and window. Default: detected.
        position_column: Each test's position, from 1. Default: detected.
    """
    return TestsResult._run("hierarchy", table, options_of(locals()))


@only_given
def weighted(
    table: Table,
    *,
    alpha: float = 0.05,
    seed: int = 1,
    strict: bool = False,
    accept: Columns | None = None,
    p_column: Column | None = None,
    p_scale: Literal["p", "neglog10", "log10", "ln", "z"] | None = None,
    where: Column | None = None,
    column_prefix: str | None = None,
    genomic_control: float | str | None = None,
    group_column: Column | None = None,
    covariate: Column | None = None,
    bins: int | None = None,
    method: Literal[
        "cross", "addow", "addow-lcm", "saddow", "hzz", "pro1", "pro2", "abh"
    ] = "cross",
    pi0: Literal["storey", "one"] = "storey",
    folds: int = 5,
    fold_by: str | None = None,
    beta: float = 0.01,
    replicates: int = 999,
) -> TestsResult:
    """Controls the false discovery rate with weights learnt from a covariate.

    Args:
        alpha: The error level. Default: 0.05.
        seed: The seed of any random step. Default: 1.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        p_column: The column of p-values. Default: detected.
        p_scale: p, neglog10, log10, ln, z; z is two-sided. Default: detected.
        where: Only the rows that meet this condition are tests.
        column_prefix: Stands before the name of each column that is appended, as for a second
            method on a result.
        genomic_control: Divides the chi-square statistics by X, such as an LD score intercept,
            or by their own lambda. Default: off.
        group_column: Labels whose groups are weighted.
        covariate: A number whose quantile bins are weighted.
        bins: The bins of the covariate. Default: one for every 1,500 tests, from 2 to 40.
        method: cross, addow, addow-lcm, saddow, hzz, pro1, pro2, abh. Default: cross.
        pi0: The groups' shares of nulls: storey, one. Default: storey.
        folds: For cross: the number of folds. Default: 5.
        fold_by: For cross: tests with one value share a fold; none draws a fold for each row.
            Default: the chromosome, else the id, else the row's values.
        beta: For saddow: the level of the pre-test. Default: 0.01.
        replicates: For saddow: the pre-test's null replicates. Default: 999.
    """
    return TestsResult._run("weighted", table, options_of(locals()))


@only_given
def posthoc(
    table: Table,
    *,
    alpha: float = 0.05,
    strict: bool = False,
    accept: Columns | None = None,
    p_column: Column | None = None,
    p_scale: Literal["p", "neglog10", "log10", "ln", "z"] | None = None,
    where: Column | None = None,
    column_prefix: str | None = None,
    genomic_control: float | str | None = None,
    select: Mapping[str, Column] | None = None,
    select_by: Column | None = None,
    select_bed: File | None = None,
    chromosome_column: Column | None = None,
    position_column: Column | None = None,
    sets: File | None = None,
    id_column: Column | None = None,
    max_fdp: float | None = None,
    bound: Literal["ari", "simes", "bonferroni", "dkw", "holm", "hybrid", "fisher"] = "ari",
    gamma: float = 0.02,
    refine: bool = False,
    leaf_size: int | None = None,
    order_by: Columns | None = None,
    family: Literal["tree", "partition"] | None = None,
    region_by: Columns | None = None,
    regions: File | None = None,
    overlapping: bool = False,
    method: Literal["ari", "simes", "bonferroni", "dkw", "holm", "hybrid", "fisher"] | None = None,
    region_family: Literal["tree", "partition"] | None = None,
) -> PosthocResult:
    """Bounds the false positives in any selection, however it was picked.

    Args:
        alpha: The error level. Default: 0.05.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        p_column: The column of p-values. Default: detected.
        p_scale: p, neglog10, log10, ln, z; z is two-sided. Default: detected.
        where: Only the rows that meet this condition are tests.
        column_prefix: Stands before the name of each column that is appended, as for a second
            method on a result.
        genomic_control: Divides the chi-square statistics by X, such as an LD score intercept,
            or by their own lambda. Default: off.
        select: A selection: the tests that meet a condition. Give a dict of SQL conditions by
            name.
        select_by: One selection for each value of a column.
        select_bed: One selection for each line of a BED file.
        chromosome_column: For BED files: the tests' chromosomes. Default: detected.
        position_column: For BED files: the tests' positions, counted from 1. Default: detected.
        sets: One selection for each gene set of a GMT file.
        id_column: For sets: the names of the tests. Default: detected.
        max_fdp: Marks the longest list of smallest p-values whose share of false ones is
            bounded by X.
        bound: ari, simes, bonferroni, dkw, holm, hybrid, fisher. Default: ari.
        gamma: For hybrid: the share of the level that regions get. Default: 0.02.
        refine: For holm: gives the level of wholly rejected regions to the others.
        leaf_size: Regions from leaves of so many consecutive tests.
        order_by: The order of the leaves. Default: that of the input.
        family: The regions made from leaves: tree, partition. Default: tree.
        region_by: Nested regions from labels, the widest first, such as CHR,gene.
        regions: Regions from a BED file. They must be nested or disjoint, unless overlapping is
            given.
        overlapping: Lets the intervals of regions overlap in any way.
        method: Another name for bound.
        region_family: Another name for family.
    """
    return PosthocResult._run("posthoc", table, options_of(locals()))


@only_given
def discrete(
    table: Table,
    *,
    alpha: float = 0.05,
    seed: int = 1,
    strict: bool = False,
    accept: Columns | None = None,
    p_column: Column | None = None,
    p_scale: Literal["p", "neglog10", "log10", "ln", "z"] | None = None,
    where: Column | None = None,
    column_prefix: str | None = None,
    test: Literal["fisher", "fisher-vs-rest", "binomial", "poisson", "custom"] | None = None,
    counts: Columns | None = None,
    trials: int | Columns | None = None,
    probability: float | None = None,
    dispersion: float | str | None = None,
    expected: Column | None = None,
    support_column: Column | None = None,
    alternative: Literal["two-sided", "greater", "less"] = "two-sided",
    mid_p: bool = False,
    method: Literal[
        "ahsu",
        "ahsd",
        "hsu",
        "hsd",
        "hbr",
        "rbh",
        "heyse",
        "dby",
        "dbl",
        "tarone",
        "gilbert",
        "plugin-hsu",
        "randomized-bh",
        "bh",
    ] = "ahsu",
    lambda_: float | None = None,
    critical_values: bool = False,
    by: Columns | None = None,
    log_output: bool = False,
) -> TestsResult:
    """Runs exact tests on counts, and a procedure that uses their discreteness.

    Args:
        alpha: The error level. Default: 0.05.
        seed: The seed of any random step. Default: 1.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        p_column: The column of p-values. Default: detected.
        p_scale: p, neglog10, log10, ln, z; z is two-sided. Default: detected.
        where: Only the rows that meet this condition are tests.
        column_prefix: Stands before the name of each column that is appended, as for a second
            method on a result.
        test: fisher, fisher-vs-rest, binomial, poisson, custom. Default: what the other options
            imply.
        counts: A,B,C,D for fisher; X,Y for fisher-vs-rest and binomial; X for poisson, or with
            trials.
        trials: For binomial: the column of trials, or one number for all rows. For fisher: two,
            as N1,N2.
        probability: For binomial: the chance of success under the null. Default: 0.5.
        dispersion: For binomial: a beta-binomial null, whose trials have this correlation.
            Default: none.
        expected: For poisson: the expected counts.
        support_column: For custom: the p-values that each test can give, as in 0.02;0.3;1.
        alternative: two-sided, greater, less. Default: two-sided.
        mid_p: Uses mid-p values, with their true null distributions.
        method: ahsu, ahsd, hsu, hsd, hbr, rbh, heyse, dby, dbl, tarone, gilbert, plugin-hsu,
            randomized-bh, bh. Default: ahsu.
        lambda_: The cut of hbr (default: the level) or plugin-hsu (default 0.5).
        critical_values: Also writes the table critical_values.
        by: Makes each group of rows a family of its own.
        log_output: Also writes neg_log10_p_value, which keeps its size in any format.
    """
    return TestsResult._run("discrete", table, options_of(locals()))


@only_given
def permute(
    table: Table,
    *,
    alpha: float = 0.05,
    seed: int = 1,
    strict: bool = False,
    accept: Columns | None = None,
    p_column: Column | None = None,
    p_scale: Literal["p", "neglog10", "log10", "ln", "z"] | None = None,
    where: Column | None = None,
    select: Mapping[str, Column] | None = None,
    select_by: Column | None = None,
    select_bed: File | None = None,
    chromosome_column: Column | None = None,
    position_column: Column | None = None,
    sets: File | None = None,
    id_column: Column | None = None,
    max_fdp: float | None = None,
    design_column: Column | None = None,
    design_file: File | None = None,
    transpose: bool = False,
    name_columns: Columns | None = None,
    strata: Column | None = None,
    statistic: Literal["welch", "student", "wilcoxon", "pearson", "one-sample"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] = "two-sided",
    permutations: int | None = None,
    permutation_file: File | None = None,
    null_columns: str | None = None,
    template: Literal["linear", "beta"] = "linear",
    k_max: int | None = None,
    single_step: bool = False,
    replicates: int | None = None,
) -> PosthocResult:
    """Learns the dependence from shuffles: maxT, and calibrated post hoc bounds.

    Args:
        alpha: The error level. Default: 0.05.
        seed: The seed of any random step. Default: 1.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        p_column: The column of p-values. Default: detected.
        p_scale: p, neglog10, log10, ln, z; z is two-sided. Default: detected.
        where: Only the rows that meet this condition are tests.
        select: A selection: the tests that meet a condition. Give a dict of SQL conditions by
            name.
        select_by: One selection for each value of a column.
        select_bed: One selection for each line of a BED file.
        chromosome_column: For BED files: the tests' chromosomes. Default: detected.
        position_column: For BED files: the tests' positions, counted from 1. Default: detected.
        sets: One selection for each gene set of a GMT file.
        id_column: For sets: the names of the tests. Default: detected.
        max_fdp: Marks the longest list of smallest p-values whose share of false ones is
            bounded by X.
        design_column: Each sample's group or number, in the input or in design_file.
        design_file: A sample sheet, with a row for each sample.
        transpose: The rows are the features, and the columns are the samples.
        name_columns: The columns that are no data. The first names the rows. Default: detected.
        strata: Shuffles only among samples with the same label in this column.
        statistic: welch, student, wilcoxon, pearson, one-sample. Default: welch for two groups,
            and otherwise pearson.
        alternative: two-sided, greater, less. Default: two-sided.
        permutations: The number of shuffles. Default: 1000, or all if there are no more.
        permutation_file: The shuffles themselves: a header of samples, and then one design a
            row.
        null_columns: The input is a table of tests, and each matching column has their p-values
            after one shuffle.
        template: The shape of the thresholds: linear, beta. Default: linear.
        k_max: The number of thresholds. Default: for linear all, or 1000 above 100,000
            features; for beta 100.
        single_step: Calibrates once, and does not step down.
        replicates: Another name for permutations.
    """
    return PosthocResult._run("permute", table, options_of(locals()))


@only_given
def ggm(
    table: Table,
    *,
    alpha: float = 0.05,
    seed: int = 1,
    strict: bool = False,
    accept: Columns | None = None,
    blocks: Sizes | None = None,
    algorithm: Literal["vem", "greedy"] | None = None,
    model: Literal["auto", "equal-variance", "free-variance", "gamma"] = "auto",
    null_sd: float | str = 1,
    restarts: int | None = None,
    all_pairs: bool = False,
    checkpoint: File | None = None,
    resume: bool = False,
    statistic: Literal[
        "ren", "nodewise", "glasso", "liu-lasso", "liu-scaled", "z-transform", "correlation"
    ] = "ren",
    test: Literal["nsbm", "bh", "liu"] | None = None,
    transform: Literal["auto", "none", "normal-scores", "counts"] = "auto",
    batch_column: Column | None = None,
    transpose: bool = False,
    name_columns: Columns | None = None,
    method: Literal["nsbm", "bh", "liu"] | None = None,
) -> GraphResult:
    """Finds the conditional dependences among variables, from a table of samples.

    Args:
        alpha: The error level. Default: 0.05.
        seed: The seed of any random step. Default: 1.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        blocks: The numbers of blocks to try. Default: from 1 until two more bring no gain. Give
            a number, or the least and the most as a pair.
        algorithm: vem, greedy. Default: vem for network; for ggm, greedy up to 2,000 variables.
        model: The scores of edges: auto, equal-variance, free-variance, gamma. Default: auto.
        null_sd: The spread of the scores without an edge. Default: 1.
        restarts: Random starts. Default: 4 for each number of blocks in vem, 6 in greedy.
        all_pairs: Writes every observed pair, with the column rejected.
        checkpoint: Where the fit saves its stages until it is done.
        resume: Continues an interrupted fit from its checkpoint, if there is one.
        statistic: ren, nodewise, glasso, liu-lasso, liu-scaled, z-transform, correlation.
            Default: ren.
        test: nsbm, bh, liu. Default: nsbm; for correlations bh, unless an option of the block
            model is given.
        transform: auto, none, normal-scores, counts. Default: auto, which leaves Gaussian data
            alone.
        batch_column: Names each sample's batch, within which the variables are centred. With
            transpose, a row of numbers.
        transpose: The variables are in rows, and the samples in columns.
        name_columns: Columns that are no data, of which the first names the rows. Default: the
            first column, if it looks so.
        method: Another name for test.
    """
    return GraphResult._run("ggm", table, options_of(locals()))


@only_given
def cluster(
    table: Table,
    *,
    alpha: float = 0.05,
    seed: int = 1,
    strict: bool = False,
    accept: Columns | None = None,
    features: Columns | None = None,
    clusters: Sizes = "1..6",
    family: Literal["gaussian", "student", "auto"] = "auto",
    df: float = 4.0,
    covariance: Literal["auto", "full", "tied", "diagonal", "spherical"] = "auto",
    procedure: Literal["auto", "plugin", "parametric", "nonparametric", "fixed"] = "auto",
    bootstraps: int = 100,
    restarts: int = 10,
    model_file: File | None = None,
    distribution: Literal["gaussian", "student", "auto"] | None = None,
    method: Literal["auto", "plugin", "parametric", "nonparametric", "fixed"] | None = None,
    replicates: int | None = None,
) -> ClusterResult:
    """Clusters rows, and selects those whose labels can be trusted.

    Args:
        alpha: The error level. Default: 0.05.
        seed: The seed of any random step. Default: 1.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        features: The columns to cluster by. Default: the numeric ones, but for ids.
        clusters: The numbers of clusters among which BIC chooses. Default: 1..6. Give a number,
            or the least and the most as a pair.
        family: gaussian, student, auto. Default: auto.
        df: For student: the degrees of freedom. Default: 4.0.
        covariance: auto, full, tied, diagonal, spherical. Default: auto.
        procedure: auto, plugin, parametric, nonparametric, fixed. Default: auto.
        bootstraps: The replicates of a bootstrap. Default: 100.
        restarts: The starts of each candidate model. Default: 10.
        model_file: Applies the model.json of an earlier run, in place of a fit.
        distribution: Another name for family.
        method: Another name for procedure.
        replicates: Another name for bootstraps.
    """
    return ClusterResult._run("cluster", table, options_of(locals()))


@only_given
def network(
    table: Table,
    *,
    alpha: float = 0.05,
    seed: int = 1,
    strict: bool = False,
    accept: Columns | None = None,
    blocks: Sizes | None = None,
    algorithm: Literal["vem", "greedy"] | None = None,
    model: Literal["auto", "equal-variance", "free-variance", "gamma"] = "auto",
    null_sd: float | str = 1,
    restarts: int | None = None,
    all_pairs: bool = False,
    checkpoint: File | None = None,
    resume: bool = False,
    source_column: Column | None = None,
    target_column: Column | None = None,
    value_column: Column | None = None,
    value_scale: Literal["z", "p", "correlation"] = "z",
    samples: int | None = None,
    test: Literal["nsbm", "bh"] | None = None,
    directed: bool = False,
    unsigned_blocks: bool = False,
    method: Literal["nsbm", "bh"] | None = None,
) -> GraphResult:
    """Recovers a graph and its blocks from a noisy score for each pair of nodes.

    Args:
        alpha: The error level. Default: 0.05.
        seed: The seed of any random step. Default: 1.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        blocks: The numbers of blocks to try. Default: from 1 until two more bring no gain. Give
            a number, or the least and the most as a pair.
        algorithm: vem, greedy. Default: vem for network; for ggm, greedy up to 2,000 variables.
        model: The scores of edges: auto, equal-variance, free-variance, gamma. Default: auto.
        null_sd: The spread of the scores without an edge. Default: 1.
        restarts: Random starts. Default: 4 for each number of blocks in vem, 6 in greedy.
        all_pairs: Writes every observed pair, with the column rejected.
        checkpoint: Where the fit saves its stages until it is done.
        resume: Continues an interrupted fit from its checkpoint, if there is one.
        source_column: One end of each pair. Default: detected.
        target_column: The other end. Default: detected.
        value_column: The pair's value. Default: detected.
        value_scale: z, p, correlation. Default: z.
        samples: The number of samples behind each correlation.
        test: nsbm, bh. Default: nsbm; for correlations bh, unless an option of the block model
            is given.
        directed: The two directions of a pair have values of their own.
        unsigned_blocks: Finds blocks from the sizes of the scores alone, as scores made from
            the same samples need. Always so for correlations.
        method: Another name for test.
    """
    return GraphResult._run("network", table, options_of(locals()))


@only_given
def consensus(
    table: Table,
    *,
    alpha: float = 0.05,
    seed: int = 1,
    strict: bool = False,
    accept: Columns | None = None,
    rule: Literal["fdr", "lrt", "map", "majority"] = "fdr",
    threshold: float | None = None,
    blocks: int | None = None,
    network_column: Column | None = None,
    source_column: Column | None = None,
    target_column: Column | None = None,
    value_column: Column | None = None,
    all_pairs: bool = False,
    method: Literal["fdr", "lrt", "map", "majority"] | None = None,
) -> GraphResult:
    """Estimates one network from many noisy ones.

    Args:
        alpha: The error level. Default: 0.05.
        seed: The seed of any random step. Default: 1.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        rule: fdr, lrt, map, majority. Default: fdr.
        threshold: An edge is observed where the size of the value is above this. Default: 0.
        blocks: The number of communities. Default: estimated.
        network_column: What tells the networks apart. Default: detected.
        source_column: One end of each edge. Default: detected.
        target_column: The other end. Default: detected.
        value_column: The value to threshold, or none. Default: detected, if there is one.
        all_pairs: Writes every pair of nodes, with the column rejected.
        method: Another name for rule.
    """
    return GraphResult._run("consensus", table, options_of(locals()))


@only_given
def compare(
    old: Result | File,
    new: Result | File,
    *,
    alpha: float = 0.05,
    strict: bool = False,
    accept: Columns | None = None,
    key: Columns | None = None,
    fail_on: Literal["lost", "gained", "any"] | None = None,
) -> CompareResult:
    """Shows what changed between two results, and how much of it is real.

    Args:
        alpha: The error level. Default: 0.05.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        key: The columns that name a test in both runs. Default: its id, or else its place and
            alleles; and its trait.
        fail_on: Fails the run if findings were lost, gained, or any of the two.
    """
    return CompareResult._of(old, new, options_of(locals()))


@only_given
def fixation(
    spark: Session = None,
    *,
    alpha: float = 0.05,
    seed: int = 1,
    strict: bool = False,
    accept: Columns | None = None,
    mutant: Literal["trait", "preference"] = "trait",
    trait: Literal["costly", "beneficial"] = "costly",
    recombination: float | str = 1,
    preference_strength: float = 1.0,
    frequency: float = 0.5,
    sigma: float = 0.1,
    order: int = 3,
    population: int | None = None,
    replicates: int | None = None,
) -> FixationResult:
    """Gives the chance that a mutant takes over a population under sexual selection.

    Args:
        alpha: The error level. Default: 0.05.
        seed: The seed of any random step. Default: 1.
        strict: Fails the run if a check puts the guarantee in doubt.
        accept: Checks that may fail without doubt or a warning. A run in doubt names them.
        mutant: Where the single mutant arises: trait, preference. Default: trait.
        trait: The preferred trait's effect on survival: costly, beneficial. Default: costly.
        recombination: The rate of recombination over that of selection; or strong, for unlinked
            loci. Default: 1.
        preference_strength: The strength of sexual selection over that of selection by
            survival. Default: 1.0.
        frequency: The frequency of the preference, for a mutant trait; of the trait, for a
            mutant preference. Default: 0.5.
        sigma: The selection coefficient times the population's size. Default: 0.1.
        order: The highest power of sigma, up to 20. Default: 3.
        population: Also simulates populations of this size.
        replicates: The number of simulated populations. Default: 1000000.
    """
    return FixationResult._run("fixation", spark, options_of(locals()))


@only_given
def simulate(
    spark: Session,
    kind: Literal[
        "gwas",
        "counts",
        "alleles",
        "grouped",
        "localized",
        "network",
        "ggm",
        "networks",
        "mixture",
        "loci",
        "traits",
        "expression",
    ],
    *,
    size: int | None = None,
    seed: int = 1,
    linkage: int | None = None,
    correlation: float | None = None,
    inflation: float | None = None,
    dispersion: float | None = None,
    design: Literal["trial", "sequencing", "biobank"] | None = None,
    blocks: int | None = None,
    density: float | None = None,
    graph: Literal["hub", "band", "scale-free", "blocks", "modules"] | None = None,
    samples: int | None = None,
    networks: int | None = None,
    features: int | None = None,
    clusters: int | None = None,
    separation: float | None = None,
    spread: float | None = None,
    df: float | None = None,
    skew: float | None = None,
    mean_count: float | None = None,
    batches: int | None = None,
    noisy_share: float | None = None,
    traits: int | None = None,
    growth: float | None = None,
) -> SimulatedData:
    """Writes simulated data and its ground truth.

    Args:
        kind: gwas, counts, alleles, grouped, localized, network, ggm, networks, mixture, loci,
            traits, expression.
        size: The number of rows, by default 100,000; for graphs, of nodes, by default 100, or
            300 for networks; for expression, of features, by default 2,000.
        seed: The same seed gives the same data. Default: 1.
        linkage: For gwas: the variants in a block, which are linked and share their allele
            frequency; by default 1. For expression: the features in one, by default 50.
        correlation: For gwas, loci and traits: the correlation of linked variants' scores, by
            default 0.9. For mixture: that of neighbouring features, and for ggm of consecutive
            samples, by default 0. For expression: that within a block, by default 0.5.
        inflation: For gwas: multiplies the null's chi-square statistics. Default: 1.
        dispersion: For counts and alleles: the correlation of one sample's trials. Default: 0.
        design: For counts: trial, sequencing, biobank. Default: sequencing.
        blocks: For network and networks: the blocks of nodes. Default: 2 and 3.
        density: For network and networks: scales the chances of an edge. Default: 1.
        graph: For ggm: hub, band, scale-free, blocks, modules. Default: hub.
        samples: For ggm and expression: the rows. Default: 200 and 40.
        networks: For networks: their number. Default: 10.
        features: For mixture: the features. Default: 2, or one for each cluster.
        clusters: For mixture: the clusters. Default: 2.
        separation: For mixture: the distance between means. Default: 2.
        spread: For network: the sd of the edges' scores. For mixture: that of the last cluster,
            where the first has 1. Default: 1.
        df: For ggm and mixture: the degrees of freedom of Student's tails. Default: normal
            tails.
        skew: For ggm and mixture: gives each value x as exp(X times x). Default: 0, which
            leaves it; for counts 0.5.
        mean_count: For ggm: makes Poisson counts of about this size, with a depth for each
            sample. Default: no counts.
        batches: For ggm: the batches, each with its own shifts. Default: 1.
        noisy_share: For networks: the share of the nodes whose pairs err 1.6 times as often.
            Default: 0.
        traits: For traits: the columns of p-values. Default: 20.
        growth: For gwas: the same study with so large a share more samples, as 0.1 for a tenth.
            Default: 0.
    """
    return SimulatedData._run("simulate", spark, options_of(locals()))
