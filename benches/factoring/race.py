#!/usr/bin/env python3
"""Times `slp factor` against Singular's absFactorize and FLINT's factoring, on one thread each.

Needs Singular and python-flint. Inputs are expanded polynomials from a fixed seed, and both
programs must find the same number of factors. A rival's time is that of the call alone; ours is
that of the whole process, with reading and printing. Each is the best of the runs that start
within a second.
"""

import argparse
import json
import random
import subprocess
import time
from collections.abc import Callable
from itertools import product
from math import prod

import flint

Polynomial = flint.fmpz_poly | flint.fmpz_mpoly | flint.nmod_poly
Result = tuple[float, int] | None

SINGULAR = """
LIB "absfact.lib";
system("--ticks-per-sec", 1000000);
ring r = 0, ({names}), dp;
poly f = {text};
int start = rtimer;
def s = absFactorize(f);
int spent = rtimer - start;
setring s;
print(string(spent) + " " + string(absolute_factors[4]));
quit;
"""


def ring(names: str) -> flint.fmpz_mpoly_ctx:
    return flint.fmpz_mpoly_ctx.get(tuple(names), "lex")


def dense(names: str, degree: int) -> flint.fmpz_mpoly:
    monomials = (m for m in product(range(degree + 1), repeat=len(names)) if sum(m) <= degree)
    return ring(names).from_dict({m: random.randint(-9, 9) for m in monomials})


def sparse(names: str, degree: int, terms: int) -> flint.fmpz_mpoly:
    variables = ring(names).gens()
    monomials = (prod(random.choices(variables, k=random.randint(1, degree))) for _ in range(terms))
    return sum(random.randint(1, 99) * monomial for monomial in monomials) + 1


def norm(names: str, conjugates: int, degree: int, terms: int = 0) -> flint.fmpz_mpoly:
    """The product of the conjugates of a polynomial over Q[t]/(t^conjugates - t - 1).

    It is dense, or has a power of each variable and so many other terms.
    """
    extended = ring(names + "t")
    *variables, t = extended.gens()
    if terms:
        monomials = (prod(random.choices(variables, k=random.randrange(1, degree))) for _ in range(terms))
        g = sum(x**degree for x in variables) + sum(t**k * m for k, m in enumerate(monomials)) + 1
    else:
        g = sum(dense(names, degree).compose(*variables) * t**k for k in range(conjugates))
    found = (t**conjugates - t - 1).resultant(g, "t").to_dict()
    return ring(names).from_dict({monomial[:-1]: c for monomial, c in found.items()})


def long(degree: int, bits: int) -> flint.fmpz_poly:
    return flint.fmpz_poly([random.getrandbits(bits) - 2 ** (bits - 1) for _ in range(degree + 1)])


def swinnerton_dyer(primes: int, shift: int) -> flint.fmpz_poly:
    return flint.fmpz_poly.swinnerton_dyer(primes)(flint.fmpz_poly([shift, 1]))


def modular(degree: int, prime: int) -> flint.nmod_poly:
    return flint.nmod_poly([random.randrange(prime) for _ in range(degree)] + [1], prime)


# A name that starts with "norm" is factored absolutely.
CASES: dict[str, Callable[[], Polynomial]] = {
    "norm-3x4": lambda: norm("xy", 3, 4),
    "norm-sparse-2x30": lambda: norm("xy", 2, 30, 3),
    "norm-sparse-6x10": lambda: norm("xy", 6, 10, 3),
    "norm-2x30": lambda: norm("xy", 2, 30),
    "norm-6x10": lambda: norm("xy", 6, 10),
    "norm-20x3": lambda: norm("xy", 20, 3),
    "norm-xyz-4x5": lambda: norm("xyz", 4, 5),
    "irreducible-1000": lambda: long(1000, 4000),
    "product-1000": lambda: long(500, 2000) * long(500, 2000),
    "swinnerton-dyer-64": lambda: swinnerton_dyer(6, 1),
    "swinnerton-dyer-256": lambda: swinnerton_dyer(8, 1),
    "modular-2000": lambda: modular(2000, 2**31 - 1),
    "dense-xy-120": lambda: dense("xy", 60) * dense("xy", 60),
    "dense-xyz-30": lambda: dense("xyz", 15) * dense("xyz", 15),
    "sparse-10-variables": lambda: sparse("abcdfghjkl", 6, 40) * sparse("abcdfghjkl", 6, 40),
}


def written(f: Polynomial) -> tuple[str, str]:
    if isinstance(f, flint.fmpz_mpoly):
        return ",".join(f.context().names()), str(f)
    return "x", " + ".join(f"({c})*x^{k}" for k, c in enumerate(f.coeffs()))


def output(command: list[str], text: str, limit: float) -> str | None:
    try:
        return subprocess.run(
            command, input=text, capture_output=True, text=True, timeout=limit, check=True
        ).stdout
    except subprocess.TimeoutExpired:
        return None


def ours(slp: str, f: Polynomial, flags: list[str], limit: float) -> Result:
    names, text = written(f)
    system = f"{names}\n{f.modulus() if isinstance(f, flint.nmod_poly) else 0}\n{text}\n"
    start = time.perf_counter()
    answer = output([slp, "factor", "-", "--json", "--threads", "1", *flags], system, limit)
    spent = time.perf_counter() - start
    return None if answer is None else (spent, sum(g["conjugates"] for g in json.loads(answer)["factors"]))


def singular(f: Polynomial, limit: float) -> Result:
    names, text = written(f)
    answer = output(["Singular", "-q"], SINGULAR.format(names=names, text=text), limit)
    if answer is None:
        return None
    spent, count = answer.split()[-2:]
    return int(spent) / 1e6, int(count)


def library(f: Polynomial) -> Result:
    start = time.perf_counter()
    factors = f.factor()[1]
    return time.perf_counter() - start, len(factors)


def best(run: Callable[[], Result]) -> Result:
    start, results = time.perf_counter(), [run()]
    while results[-1] and time.perf_counter() < start + 1 and len(results) < 5:
        results.append(run())
    return min(filter(None, results), default=None)


def race(name: str, slp: str, limit: float) -> str:
    random.seed(1)
    f, is_absolute = CASES[name](), name.startswith("norm")
    own = best(lambda: ours(slp, f, ["--absolute"] * is_absolute, limit))
    rival = best(lambda: singular(f, limit) if is_absolute else library(f))
    if own and rival and own[1] != rival[1]:
        raise SystemExit(f"{name}: {own[1]} factors against {rival[1]}")
    times = " | ".join(f"{r[0]:.3f} s" if r else f"over {limit:g} s" for r in (own, rival))
    return f"| {name} | {times} | {'Singular' if is_absolute else 'FLINT'} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("slp", help="the binary")
    parser.add_argument("cases", nargs="*", help=f"any of {', '.join(CASES)}; by default all")
    parser.add_argument("--limit", type=float, default=30, help="seconds for one process")
    arguments = parser.parse_args()
    for name in arguments.cases or CASES:
        print(race(name, arguments.slp, arguments.limit), flush=True)


if __name__ == "__main__":
    main()
