"""The functions that find graphs."""

from pyspark.sql import DataFrame

from winnow._bridge import Columns, File, Sizes, options_of, run
from winnow._results import GraphResult


def network(
    table: DataFrame,
    *,
    source_column: str | None = None,
    target_column: str | None = None,
    value_column: str | None = None,
    value_scale: str | None = None,
    samples: int | None = None,
    directed: bool = False,
    unsigned_blocks: bool = False,
    algorithm: str | None = None,
    blocks: Sizes | None = None,
    model: str | None = None,
    null_sd: float | str | None = None,
    restarts: int | None = None,
    all_pairs: bool = False,
    checkpoint: File | None = None,
    resume: bool = False,
    alpha: float | None = None,
    seed: int | None = None,
) -> GraphResult:
    """Recovers a graph and its blocks from pairs with noisy scores, or a square matrix of them.

    Args:
        source_column: One end of each pair; detected by default.
        target_column: The other end; detected by default.
        value_column: The value of a pair; detected by default.
        value_scale: z (the default), p or correlation.
        samples: The number of samples behind each correlation.
        directed: Whether the two directions of a pair have values of their own.
        unsigned_blocks: Whether blocks are found from the sizes of the scores alone, as scores
            made from the same samples need.
        algorithm: vem (the default) or greedy.
        blocks: A number of blocks, or the least and most to try; searched for by default.
        model: auto (the default), equal-variance, free-variance or gamma.
        null_sd: The spread of the scores without an edge, or "estimate"; 1 by default.
        restarts: The random starts.
        all_pairs: Whether the edges list every pair, with rejected.
        checkpoint: A folder where the fit saves its stages until it is done.
        resume: Whether to continue from that checkpoint.
        alpha: The error level; 0.05 by default.
        seed: The seed of any random step; 1 by default.
    """
    return GraphResult(run("network", table, options_of(locals())), table.sparkSession)


def ggm(
    table: DataFrame,
    *,
    statistic: str | None = None,
    test: str | None = None,
    transpose: bool = False,
    name_columns: Columns | None = None,
    algorithm: str | None = None,
    blocks: Sizes | None = None,
    model: str | None = None,
    null_sd: float | str | None = None,
    restarts: int | None = None,
    all_pairs: bool = False,
    checkpoint: File | None = None,
    resume: bool = False,
    alpha: float | None = None,
    seed: int | None = None,
) -> GraphResult:
    """Finds the conditional dependences among the variables of a table of samples.

    Args:
        statistic: ren (the default), nodewise, glasso, liu-lasso, liu-scaled, z-transform or
            correlation.
        test: nsbm (the default), bh or liu.
        transpose: Whether the variables are in rows.
        name_columns: Columns that are no data, of which the first names the rows.
        algorithm: greedy (the default up to 2,000 variables) or vem.
        blocks: A number of blocks, or the least and most to try; searched for by default.
        model: auto (the default), equal-variance, free-variance or gamma.
        null_sd: The spread of the scores without an edge, or "estimate"; 1 by default.
        restarts: The random starts.
        all_pairs: Whether the edges list every pair, with rejected.
        checkpoint: A folder where the fit saves its stages until it is done.
        resume: Whether to continue from that checkpoint.
        alpha: The error level; 0.05 by default.
        seed: The seed of any random step; 1 by default.
    """
    return GraphResult(run("ggm", table, options_of(locals())), table.sparkSession)


def consensus(
    table: DataFrame,
    *,
    rule: str | None = None,
    threshold: float | None = None,
    blocks: int | None = None,
    network_column: str | None = None,
    source_column: str | None = None,
    target_column: str | None = None,
    value_column: str | None = None,
    all_pairs: bool = False,
    alpha: float | None = None,
    seed: int | None = None,
) -> GraphResult:
    """Estimates one network from the edges of several noisy ones.

    Args:
        rule: fdr (the default), lrt, map or majority.
        threshold: An edge is observed where the size of the value is above this.
        blocks: The number of communities; estimated by default.
        network_column: What tells the networks apart; detected by default.
        source_column: One end of each pair; detected by default.
        target_column: The other end; detected by default.
        value_column: The value of a pair; detected by default.
        all_pairs: Whether the edges list every pair, with rejected.
        alpha: The error level; 0.05 by default.
        seed: The seed of any random step; 1 by default.
    """
    return GraphResult(run("consensus", table, options_of(locals())), table.sparkSession)
