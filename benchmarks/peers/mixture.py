"""Prints the seconds of one EM iteration of scikit-learn, on a CSV file of rows."""

import sys
import time
import warnings

import numpy as np
from sklearn.mixture import GaussianMixture

rows = np.loadtxt(sys.argv[1], delimiter=",")
warnings.simplefilter("ignore")


def seconds(iterations: int) -> float:
    model = GaussianMixture(5, tol=0, max_iter=iterations, init_params="random", random_state=1)
    start = time.perf_counter()
    model.fit(rows)
    return time.perf_counter() - start


seconds(1)
print((seconds(12) - seconds(2)) / 10, -1)
