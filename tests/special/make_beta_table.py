"""Writes the reference values of beta. Needs mpmath: python3 make_beta_table.py > beta_table.csv

A row is a group, a, b, the double nearest to B(a, b), and how many units in that double's last
place the true value lies above it.
"""

import math
import random
import sys

from mpmath import exp, log, loggamma, mp, mpf


def log_beta(a, b):
    # The log-gammas are about as large as the arguments, so that many bits cancel.
    mp.prec = 160 + max(0, math.frexp(max(a, b))[1])
    return loggamma(a) + loggamma(b) - loggamma(mpf(a) + b)


def reference(a, b):
    exact = exp(log_beta(a, b))
    unit = mpf(math.ulp(0.0))
    # float() alone would round a subnormal twice.
    nearest = float(mp.nint(exact / unit) * unit if exact < sys.float_info.min else exact)
    return nearest, 0 if math.isinf(nearest) else float((exact - nearest) / math.ulp(nearest))


def spread(low, high):
    """A random double between two powers of two, with every exponent as likely."""
    return math.ldexp(1 + random.random(), random.randrange(low, high))


def reaching(value, b):
    """The a in (0, 600) at which B(a, b) is about `value`."""
    low, high = 0, 600
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if log_beta(middle, b) > log(value) else (low, middle)
    return low


def near(x):
    return x * (1 + random.choice([-1, 1]) * spread(-53, -20))


GROUPS = {
    "tiny": lambda: (spread(-1020, -10), spread(random.choice([-1020, -60]), 4)),
    "small": lambda: (random.uniform(0, 2), random.uniform(0, 2)),
    "moderate": lambda: (random.uniform(0, 100), random.uniform(0, 100)),
    "large": lambda: (random.uniform(100, 500), random.uniform(100, 520)),
    "lopsided": lambda: (spread(-8, 4), spread(6, 62)),
    "huge": lambda: (spread(-40, 0), spread(60, 1024)),
    "integer": lambda: (random.randint(1, 60), random.randint(1, 400)),
    "near-one": lambda: (near(random.choice([0.5, 1])), near(random.choice([0.5, 1, 2]))),
    "ratio-seam": lambda: (a := spread(-20, 5), near(a * 2 ** random.choice([6, 30]))),
    "least-normal": lambda: (reaching(spread(-1023, -1019), b := spread(9, 40)), b),
    "underflow": lambda: (reaching(mpf(2) ** random.uniform(-1078, -1066), b := spread(9, 12)), b),
    "overflow": lambda: (spread(-1026, -1021), spread(random.choice([-1024, -4]), 4)),
}

if __name__ == "__main__":
    random.seed(1)
    for group, draw in GROUPS.items():
        for _ in range(40):
            a, b = draw()
            nearest, excess = reference(a, b)
            print(f"{group},{a!r},{b!r},{nearest!r},{excess:.3f}".replace("inf", "Infinity"))
