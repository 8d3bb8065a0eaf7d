#!/usr/bin/env python3
"""Times slp beside msolve, one thread each, and prints a Markdown table."""

from __future__ import annotations

import argparse
import json
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import plot
import systems

PRIME = 1073741827


@dataclass(frozen=True)
class Row:
    system: str
    characteristic: int = 0
    with_real: bool = False

    def field(self) -> str:
        return "mod p" if self.characteristic else "Q, real boxes too" if self.with_real else "Q"


@dataclass
class Result:
    solutions: int
    seconds: dict[str, float]


TABLE = [
    Row("katsura-10", with_real=True),
    *map(Row, ["katsura-11", "eco-12", "noon-6", "dense-9-2", "dense-3-8"]),
    *(Row(name, PRIME) for name in ["henon-14", "powers-3-24", "katsura-10", "katsura-13", "dense-4-8"]),
]
PLOTS = {
    "katsura over Q": [Row(f"katsura-{n}") for n in range(7, 12)],
    "katsura modulo a prime": [Row(f"katsura-{n}", PRIME) for n in range(9, 14)],
    "henon modulo a prime": [Row(f"henon-{n}", PRIME) for n in range(10, 15)],
}


def best_time(command: list[str | Path]) -> float:
    """The least wall time of three runs, or of fewer once they have taken five seconds."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 5:
        start = time.perf_counter()
        subprocess.run(command, check=True)
        times.append(time.perf_counter() - start)
    return min(times)


def race(row: Row, slp: Path, msolve: Path, folder: Path) -> Result:
    program, source, answer = systems.program(row.system), folder / "system.ms", folder / "answer"
    seconds = {}

    source.write_text(program.expanded_text(row.characteristic))
    flags = ["-t", "1", "-l", "44" if row.characteristic else "2", "-P", "1" if row.with_real else "2"]
    seconds["msolve"] = best_time([msolve, "-f", source, "-o", answer, *flags])
    # The answer starts with the dimension, the characteristic, the unknowns and the degree.
    degree = int(re.findall(r"\d+", answer.read_text()[:200])[3])

    source.write_text(program.text(row.characteristic))
    flags = ["--json", "--threads", "1"] + ([] if row.with_real else ["--no-real"])
    for name, method in [("slp", "geometric"), ("auto", "auto")]:
        seconds[name] = best_time([slp, "solve", source, "-o", answer, "--method", method, *flags])
        if json.loads(answer.read_text())["degrees"] != [degree]:
            raise SystemExit(f"{row.system}: the solvers disagree on the number of solutions")
    return Result(degree, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("msolve", type=Path, help="an msolve binary")
    parser.add_argument("--slp", type=Path, default=Path(__file__).parents[2] / "target/release/slp")
    parser.add_argument("--only", default="", help="only the rows whose system's name holds this")
    parser.add_argument("--plot", type=Path, help="also draw time against solutions into this SVG file")
    options = parser.parse_args()
    results: dict[Row, Result] = {}

    def result(row: Row) -> Result:
        if row not in results:
            with tempfile.TemporaryDirectory() as folder:
                results[row] = race(row, options.slp, options.msolve, Path(folder))
        return results[row]

    print("| System | Field | Solutions | msolve | Geometric | Lead | Default | Lead |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for row in (row for row in TABLE if options.only in row.system):
        solutions, seconds = result(row).solutions, result(row).seconds
        ours = " | ".join(f"{seconds[name]:.2f} s | {seconds['msolve'] / seconds[name]:.2f}" for name in ["slp", "auto"])
        print(f"| {row.system} | {row.field()} | {solutions:,} | {seconds['msolve']:.2f} s | {ours} |", flush=True)
    if options.plot:
        def curves(rows: list[Row]) -> dict[str, plot.Curve]:
            return {name: [(result(row).solutions, result(row).seconds[name]) for row in rows] for name in plot.COLOURS}

        options.plot.write_text(plot.image({title: curves(rows) for title, rows in PLOTS.items()}))


if __name__ == "__main__":
    main()
