"""Benchmark systems, as programs for slp and expanded for msolve."""

from __future__ import annotations

import itertools
import random
from collections import defaultdict
from dataclasses import dataclass
from typing import Callable

Terms = dict[tuple[int, ...], int]


@dataclass
class Program:
    """Definitions and equations in the unknowns x0, x1, ..., in Python's syntax."""

    unknowns: int
    equations: list[str]
    definitions: tuple[tuple[str, str], ...] = ()

    def text(self, characteristic: int) -> str:
        statements = [f"{name} := {value}" for name, value in self.definitions]
        return self.file(characteristic, statements + self.equations)

    def expanded_text(self, characteristic: int) -> str:
        axes = range(self.unknowns)
        names = {f"x{i}": Polynomial({tuple(int(i == j) for j in axes): 1}, characteristic) for i in axes}
        for name, value in self.definitions:
            names[name] = eval(value, {}, names)
        return self.file(characteristic, [str(eval(f, {}, names)) for f in self.equations])

    def file(self, characteristic: int, statements: list[str]) -> str:
        variables = ",".join(f"x{i}" for i in range(self.unknowns))
        return f"{variables}\n{characteristic}\n" + ",\n".join(statements) + "\n"


class Polynomial:
    """Just enough arithmetic to multiply a program out."""

    def __init__(self, terms: Terms, characteristic: int) -> None:
        reduced = {m: c % characteristic if characteristic else c for m, c in terms.items()}
        self.terms: Terms = {m: c for m, c in reduced.items() if c}
        self.characteristic = characteristic

    def terms_of(self, other: Polynomial | int) -> Terms:
        if isinstance(other, Polynomial):
            return other.terms
        return {(0,) * len(next(iter(self.terms))): other}

    def __add__(self, other: Polynomial | int) -> Polynomial:
        total: Terms = defaultdict(int, self.terms)
        for monomial, coefficient in self.terms_of(other).items():
            total[monomial] += coefficient
        return Polynomial(total, self.characteristic)

    def __mul__(self, other: Polynomial | int) -> Polynomial:
        total: Terms = defaultdict(int)
        for (m, c), (n, d) in itertools.product(self.terms.items(), self.terms_of(other).items()):
            total[tuple(map(int.__add__, m, n))] += c * d
        return Polynomial(total, self.characteristic)

    def __sub__(self, other: Polynomial | int) -> Polynomial:
        return self + other * -1

    def __pow__(self, exponent: int) -> Polynomial:
        return self if exponent == 1 else self ** (exponent - 1) * self

    __radd__, __rmul__ = __add__, __mul__

    def __str__(self) -> str:
        def term(monomial: tuple[int, ...], coefficient: int) -> str:
            return f"{coefficient:+}" + "".join(f"*x{i}^{e}" for i, e in enumerate(monomial) if e)

        return "".join(term(m, c) for m, c in self.terms.items()).removeprefix("+")


def byte(rng: random.Random) -> int:
    return rng.choice([c for c in range(-127, 128) if c])


def combination(factors: list[str], rng: random.Random) -> str:
    return "".join(f"{byte(rng):+}*{factor}" for factor in factors) + f"{byte(rng):+}"


def katsura(rng: random.Random, n: int) -> Program:
    def convolution(m: int) -> str:
        return "+".join(f"x{abs(i)}*x{abs(m - i)}" for i in range(m - n + 1, n))

    total = "x0" + "".join(f"+2*x{i}" for i in range(1, n))
    return Program(n, [f"{total}-1"] + [f"{convolution(m)}-x{m}" for m in range(n - 1)])


def eco(rng: random.Random, n: int) -> Program:
    def balance(k: int) -> str:
        products = "".join(f"+x{j - k - 1}*x{j}" for j in range(k + 1, n - 1))
        return f"(x{k}{products})*x{n - 1}-{k + 1}"

    return Program(n, [balance(k) for k in range(n - 1)] + ["+".join(f"x{i}" for i in range(n - 1)) + "+1"])


def noon(rng: random.Random, n: int) -> Program:
    def cell(i: int) -> str:
        return f"10*x{i}*(" + "+".join(f"x{j}**2" for j in range(n) if j != i) + f")-11*x{i}+10"

    return Program(n, [cell(i) for i in range(n)])


def dense(rng: random.Random, n: int, degree: int) -> Program:
    choices = (itertools.combinations_with_replacement(range(n), d) for d in range(1, degree + 1))
    monomials = ["*".join(f"x{i}" for i in choice) for choice in itertools.chain(*choices)]
    return Program(n, [combination(monomials, rng) for _ in range(n)])


def henon(rng: random.Random, period: int) -> Program:
    """An orbit of (u, v) -> (v, v^2 + c - u), followed both ways until its ends meet."""
    constant, orbit, definitions = byte(rng), ["x0", "x1"], []
    for step in range(period):
        definitions.append((f"u{step}", f"{orbit[-1]}**2{constant:+}-{orbit[-2]}"))
        orbit = [f"u{step}", *reversed(orbit)]
    return Program(2, [f"{orbit[0]}-{orbit[-2]}", f"{orbit[1]}-{orbit[-1]}"], tuple(definitions))


def powers(rng: random.Random, n: int, degree: int) -> Program:
    x, u = ([f"{letter}{i}" for i in range(n)] for letter in "xu")
    definitions = tuple((name, f"({combination(x, rng)})**{degree}") for name in u)
    return Program(n, [combination(x + u, rng) for _ in range(n)], definitions)


FAMILIES: dict[str, Callable[..., Program]] = {f.__name__: f for f in (katsura, eco, noon, dense, henon, powers)}


def program(name: str) -> Program:
    """The system with a name such as katsura-10 or dense-9-2."""
    family, *sizes = name.split("-")
    return FAMILIES[family](random.Random(name), *map(int, sizes))
