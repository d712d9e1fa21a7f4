"""BH in memory. Takes a file of big-endian doubles; prints median seconds and rejections."""

import statistics
import sys
import timeit

import numpy as np
from scipy.stats import false_discovery_control


def main(file: str) -> None:
    p = np.fromfile(file, dtype=">f8").astype(np.float64)
    seconds = timeit.repeat(lambda: false_discovery_control(p), number=1, repeat=3)
    print(statistics.median(seconds), np.count_nonzero(false_discovery_control(p) <= 0.05))


if __name__ == "__main__":
    main(sys.argv[1])
