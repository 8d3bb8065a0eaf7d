#!/usr/bin/env python3
"""Times slp against itself, by size, threads, kernel and ranks, and prints a Markdown table."""

from __future__ import annotations

import argparse
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import systems

# A row sits out the later rounds once it has taken this many seconds.
PATIENCE = 30


@dataclass(frozen=True)
class Row:
    system: str
    threads: int = 1
    kernel: str = ""
    ranks: int = 1
    memory_limit: str = ""

    def setting(self) -> str:
        changes = [
            (self.threads > 1, f"{self.threads} threads"),
            (self.kernel, f"`SLP_KERNEL={self.kernel}`"),
            (self.ranks > 1, f"{self.ranks} MPI ranks"),
            (self.memory_limit, f"`--memory-limit {self.memory_limit}`"),
        ]
        return ", ".join(text for is_changed, text in changes if is_changed) or "1 thread"


# Each group's first row is the baseline of its ratios.
GROUPS = [
    [
        Row("katsura-11"),
        Row("katsura-11", threads=2),
        Row("katsura-11", kernel="avx2"),
        Row("katsura-11", kernel="portable"),
        Row("katsura-11", memory_limit="130M"),
        Row("katsura-12"),
        Row("katsura-13"),
    ],
    [Row("dense-9-2"), Row("dense-9-2", threads=2), Row("dense-9-2", ranks=2)],
    [Row("dense-2-2")],
]


def measure(row: Row, slp: Path, folder: Path) -> tuple[float, float]:
    """Seconds and the largest process's megabytes."""
    source = folder / "system.ms"
    source.write_text(systems.program(row.system).text(0))
    command = ["mpirun", "-n", str(row.ranks), "--bind-to", "none", "--oversubscribe"] * (row.ranks > 1)
    command += [str(slp), "solve", str(source), "--json", "--no-real", "--method", "geometric"]
    command += ["--threads", str(row.threads)]
    command += ["--memory-limit", row.memory_limit] * bool(row.memory_limit)
    with (folder / "answer").open("w") as answer:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=answer, env=os.environ | {"SLP_KERNEL": row.kernel})
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if status:
        raise SystemExit(f"{row.system}, {row.setting()}: slp failed")
    return seconds, usage.ru_maxrss * 1024 / 1e6


def best_runs(rows: list[Row], rounds: int, slp: Path, folder: Path) -> list[tuple[float, float]]:
    """The rows take turns, so that a machine whose speed drifts treats them alike."""
    runs: dict[Row, list[tuple[float, float]]] = {row: [] for row in rows}
    for row in rows * rounds:
        if sum(seconds for seconds, _ in runs[row]) < PATIENCE:
            runs[row].append(measure(row, slp, folder))
    return [min(runs[row]) for row in rows]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("slp", type=Path, help="a release build of the command")
    parser.add_argument("--rounds", type=int, default=7, help="the best of so many counts")
    parser.add_argument("--mpi", action="store_true", help="also on two ranks, if it has the feature mpi")
    options = parser.parse_args()
    print("| System | Setting | Time | Ratio | Peak memory |")
    print("|---|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for rows in GROUPS:
            group = [row for row in rows if options.mpi or row.ranks == 1]
            best = best_runs(group, options.rounds, options.slp, Path(folder))
            for row, (seconds, megabytes) in zip(group, best):
                figures = f"{seconds:.3g} s | {seconds / best[0][0]:.2f} | {megabytes:,.0f} MB"
                print(f"| {row.system} | {row.setting()} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
