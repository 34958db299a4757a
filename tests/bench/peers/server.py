"""Times NumPy, Bottleneck, Polars and pandas for python.ts: one JSON request and reply a line."""

import importlib
import json
import sys
import timeit

import numpy as np

scope = {}
versions = {}
for alias, name in [("np", "numpy"), ("bn", "bottleneck"), ("pl", "polars"), ("pd", "pandas")]:
    try:
        scope[alias] = importlib.import_module(name)
        versions[name] = scope[alias].__version__
    except ImportError:
        pass


def load(path):
    """Each library gets the data in its own form, outside the timing. Polars' gaps are nulls."""
    x = np.fromfile(path)
    scope.update(x=x, y=x.copy())
    if "pl" in scope:
        scope["series"] = scope["pl"].Series(x, nan_to_null=True)
    if "pd" in scope:
        scope["frame"] = scope["pd"].Series(x)


def answer(expression, path):
    np.asarray(eval(expression, scope), dtype=np.float64).tofile(path)


def time(expression, repeats):
    return timeit.Timer(expression, globals=scope).timeit(repeats) * 1e9


requests = {"versions": lambda: versions, "load": load, "answer": answer, "time": time}
for line in sys.stdin:
    request, *arguments = json.loads(line)
    print(json.dumps(requests[request](*arguments)), flush=True)
