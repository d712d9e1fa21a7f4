"""Tells real findings from noise, with a stated error guarantee.

    result = winnow.adjust(table, p_column="P", alpha=0.05)
    result.table

There is one function for each command, whose options are its keyword arguments. It takes a
PySpark, pandas, Polars or Arrow table or a NumPy array, and gives tables of the same kind. Bad
input raises ValueError.
"""

from winnow._commands import (
    adjust,
    cluster,
    compare,
    consensus,
    discrete,
    fixation,
    ggm,
    hierarchy,
    loci,
    network,
    permute,
    posthoc,
    simulate,
    weighted,
)
from winnow._errors import Check, FindingsChangedError, GuaranteeInDoubtError
from winnow._java import jar_path, spark_config
from winnow._read import read
from winnow._results import (
    Bound,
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

__all__ = [
    "Bound",
    "Check",
    "ClusterResult",
    "CompareResult",
    "FindingsChangedError",
    "FixationResult",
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
    "fixation",
    "ggm",
    "hierarchy",
    "jar_path",
    "loci",
    "network",
    "permute",
    "posthoc",
    "read",
    "simulate",
    "spark_config",
    "weighted",
]
