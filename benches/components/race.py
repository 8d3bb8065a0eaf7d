#!/usr/bin/env python3
"""Times `slp components` against Singular's minAssGTZ, on one thread each.

It always runs the adjacent 2x2 minors of 2xN matrices, then the system files that are named, in
msolve's or PHCpack's format. Both programs must find the same dimensions and degrees over the base
field. Singular's time is that of the call alone; ours is that of the whole process.
"""

import argparse
import json
import re
import subprocess
import time
from fractions import Fraction
from pathlib import Path

Shape = list[tuple[int, int]]

SCRIPT = """
LIB "primdec.lib";
system("--ticks-per-sec", 1000000);
ring r = {characteristic}, (x(1..{count})), dp;
ideal i = {equations};
int start = rtimer;
list found = minAssGTZ(i);
rtimer - start;
for (int k = 1; k <= size(found); k++) {{
    ideal j = std(found[k]);
    if (dim(j) >= 0) {{ print(string(dim(j)) + " " + string(mult(j))); }}
    kill j;
}}
quit;
"""


def adjacent_minors(columns: int) -> str:
    names = [f"{row}{column}" for row in "ab" for column in range(columns)]
    minors = [f"a{k}*b{k + 1} - a{k + 1}*b{k}" for k in range(columns - 1)]
    return ",".join(names) + "\n0\n" + ",\n".join(minors) + "\n"


def equations_of(text: str) -> list[str]:
    """The equations of a file that has no definitions, `=` signs or inequations."""
    first, rest = text.strip().split("\n", 1)
    if first.split()[0].isdigit():
        return rest.replace("**", "^").split(";")[: int(first.split()[0])]
    return rest.split("\n", 1)[1].split(",")


def singular_script(text: str, variables: list[str], characteristic: str) -> str:
    def token(match: re.Match[str]) -> str:
        if match["name"]:
            return f"x({variables.index(match['name']) + 1})"
        return match[0] if match[0].isdigit() else f"({Fraction(match[0])})"

    pattern = r"(?P<name>[A-Za-z_]\w*(\[\d+\])?)|\d+\.?\d*([eE][-+]?\d+)?"
    equations = ",".join(re.sub(pattern, token, equation) for equation in equations_of(text))
    return SCRIPT.format(characteristic=characteristic, count=len(variables), equations=equations)


def run(command: list[str], text: str, limit: float) -> str:
    call = subprocess.run(command, input=text, capture_output=True, text=True, timeout=limit, check=True)
    return call.stdout


def race(slp: str, text: str, runs: int, limit: float) -> list[str]:
    """The count of components, then the best time of each program."""
    ours, theirs = [], []
    for seed in range(runs):
        start = time.perf_counter()
        output = run([slp, "components", "-", "--json", "--threads", "1", "--seed", str(seed)], text, limit)
        ours.append(time.perf_counter() - start)
    answer = json.loads(output)
    shape: Shape = sorted((c["dimension"], c["degree"] * c["conjugates"]) for c in answer["components"])
    cells = [str(len(shape)), f"{min(ours) * 1000:.1f} ms"]
    script = singular_script(text, answer["variables"], answer["characteristic"])
    while len(theirs) < runs and sum(theirs) < limit:
        try:
            microseconds, *lines = run(["Singular", "-q"], script, limit).splitlines()
        except subprocess.TimeoutExpired:
            return [*cells, f"over {limit:g} s"]
        found = sorted(tuple(map(int, line.split())) for line in lines)
        if found != shape:
            raise SystemExit(f"Singular finds {found}, and slp {shape}")
        theirs.append(int(microseconds) / 1e6)
    return [*cells, f"{min(theirs) * 1000:.1f} ms"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("slp", help="a release build of the command")
    parser.add_argument("files", nargs="*", type=Path, help="such as PHCpack's Demo/butcher")
    parser.add_argument("--columns", nargs="*", type=int, default=[6], help="the values of N")
    parser.add_argument("--runs", type=int, default=5, help="the best of so many counts")
    parser.add_argument("--seconds", type=float, default=20, help="the limit for one run")
    options = parser.parse_args()
    systems = [(f"adjacent minors, 2×{n}", adjacent_minors(n)) for n in options.columns]
    systems += [(path.stem, path.read_text()) for path in options.files]
    print("| System | Components | `slp components` | `minAssGTZ` |\n|---|---|---|---|")
    for name, text in systems:
        cells = race(options.slp, text, options.runs, options.seconds)
        print("| " + " | ".join([name, *cells]) + " |", flush=True)


if __name__ == "__main__":
    main()
