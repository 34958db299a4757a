"""Prints the constants of lib/special/. Needs mpmath: python3 make_constants.py"""

from mpmath import cos, log, loggamma, matrix, mp, mpf, nint, pi, polyval, qr_solve

mp.dps = 80
DEGREE = 7


def split(value):
    """A multiple of 2^-42, and the rest."""
    high = nint(value * 2**42) / 2**42
    return float(high), float(value - high)


def remainder(x):
    return loggamma(x) - ((x - 0.5) * log(x) - x + log(2 * pi) / 2)


def nodes(count):
    """Values of x from 1 up, whose reciprocals are Chebyshev points."""
    return [2 / (1 + cos(pi * i / count)) for i in range(count)]


def fit_remainder():
    """P and Q with remainder(x) = (1/12 - t P(t) / Q(t)) / x for t = 1/x^2, highest power first.

    Each round solves the linearised least-squares problem, weighted by the last denominator.
    """
    samples = [(x, x**-2, (mpf(1) / 12 - x * remainder(x)) * x**2) for x in nodes(120)]
    powers = range(DEGREE, -1, -1)
    q = [1]
    for _ in range(8):
        rows, sides = [], []
        for x, t, y in samples:
            weight = t / x / polyval(q, t)
            terms = [t**k for k in powers] + [-y * t**k for k in powers[:-1]]
            rows.append([weight * term for term in terms])
            sides.append(weight * y)
        solution = list(qr_solve(matrix(rows), matrix(sides))[0])
        p, q = solution[: DEGREE + 1], solution[DEGREE + 1 :] + [1]
    return [float(c) for c in p], [float(c) for c in q]


p, q = fit_remainder()
error = max(
    abs((mpf(1) / 12 - polyval(p, x**-2) / polyval(q, x**-2) / x**2) / x - remainder(x))
    for x in nodes(2000)
)
print("P =", p)
print("Q =", q)
print(f"largest error of the fit = 2^{float(log(error, 2)):.1f}")
print("ln(2 pi) / 2 =", split(log(2 * pi) / 2))
high, low = zip(*(split(log(1 + mpf(j) / 32)) for j in range(33)))
print("LOG_HIGH =", list(high))
print("LOG_LOW =", list(low))
