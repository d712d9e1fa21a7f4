"""The functions that cluster rows and simulate them."""

from pyspark.sql import DataFrame, SparkSession

from winnow._bridge import Columns, File, Sizes, options_of, run
from winnow._results import ClusterResult, SimulatedData


def cluster(
    table: DataFrame,
    *,
    features: Columns | None = None,
    clusters: Sizes | None = None,
    family: str | None = None,
    df: float | None = None,
    covariance: str | None = None,
    procedure: str | None = None,
    bootstraps: int | None = None,
    restarts: int | None = None,
    model_file: File | None = None,
    alpha: float | None = None,
    seed: int | None = None,
) -> ClusterResult:
    """Clusters rows, and selects those whose labels can be trusted.

    Args:
        features: The columns to cluster by; by default the numeric ones, but for ids.
        clusters: A number of clusters, or the least and most to try; 1 to 6 by default.
        family: gaussian (the default) or student.
        df: For student: the degrees of freedom; 4 by default.
        covariance: auto (the default), full, tied, diagonal or spherical.
        procedure: auto (the default), plugin, parametric, nonparametric or fixed.
        bootstraps: The replicates of a bootstrap; 100 by default.
        restarts: The starts of each candidate model; 10 by default.
        model_file: An earlier model, to apply in place of a fit.
        alpha: The error level; 0.05 by default.
        seed: The seed of any random step; 1 by default.
    """
    return ClusterResult(run("cluster", table, options_of(locals())), table.sparkSession)


def simulate(
    spark: SparkSession,
    kind: str,
    *,
    size: int | None = None,
    seed: int | None = None,
    design: str | None = None,
    blocks: int | None = None,
    density: float | None = None,
    graph: str | None = None,
    samples: int | None = None,
    networks: int | None = None,
    features: int | None = None,
    clusters: int | None = None,
    separation: float | None = None,
) -> SimulatedData:
    """Makes data of a kind: gwas, counts, grouped, localized, network, ggm, networks or mixture.

    Args:
        size: The number of rows, or for graphs of nodes.
        seed: The seed of any random step; 1 by default.
        design: For counts: sequencing (the default), trial or biobank.
        blocks: For network and networks: the blocks of nodes.
        density: For network and networks: scales the chances of an edge.
        graph: For ggm: hub (the default), band, scale-free or blocks.
        samples: For ggm: the rows.
        networks: For networks: their number.
        features: For mixture: the features.
        clusters: For mixture: the clusters.
        separation: For mixture: the distance between means.
    """
    return SimulatedData(run("simulate", spark, options_of(locals())), spark)
