"""Tells real findings from noise, with a stated error guarantee, on PySpark DataFrames.

    spark = SparkSession.builder.config(map=winnow.spark_config()).getOrCreate()
    result = winnow.adjust(table, p_column="P", alpha=0.05)
    result.table.where("rejected").show()

There is one function for each command, whose options are its keyword arguments. An argument
left as None has the command's default. Bad input raises ValueError.
"""

from winnow._bridge import (
    Check,
    FindingsChangedError,
    GuaranteeInDoubtError,
    jar_path,
    spark_config,
)
from winnow._commands import (
    adjust,
    cluster,
    compare,
    consensus,
    discrete,
    ggm,
    hierarchy,
    loci,
    network,
    permute,
    posthoc,
    simulate,
    weighted,
)
from winnow._results import (
    Bound,
    ClusterResult,
    CompareResult,
    GraphResult,
    LociResult,
    PosthocResult,
    Result,
    SimulatedData,
    TestsResult,
)

__all__ = [
    "Bound",
    "Check",
    "ClusterResult",
    "CompareResult",
    "FindingsChangedError",
    "GraphResult",
    "GuaranteeInDoubtError",
    "LociResult",
    "PosthocResult",
    "Result",
    "SimulatedData",
    "TestsResult",
    "adjust",
    "cluster",
    "compare",
    "consensus",
    "discrete",
    "ggm",
    "hierarchy",
    "jar_path",
    "loci",
    "network",
    "permute",
    "posthoc",
    "simulate",
    "spark_config",
    "weighted",
]
