"""Time against the number of solutions, as an SVG image with logarithmic axes."""

from __future__ import annotations

import math
from xml.sax.saxutils import escape

Curve = list[tuple[int, float]]
WIDTH, HEIGHT, LEFT, TOP, RIGHT, BOTTOM = 300, 300, 52, 34, 22, 46
COLOURS = {"msolve": "#c2570c", "slp": "#1d5fbf"}


def label(x: float, y: float, text: str, anchor: str = "middle", colour: str = "#333") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{escape(text)}</text>'


def panel(title: str, curves: dict[str, Curve], decades: range) -> list[str]:
    counts = sorted({count for curve in curves.values() for count, _ in curve})

    def across(count: int) -> float:
        share = math.log(count / counts[0]) / math.log(counts[-1] / counts[0])
        return LEFT + share * (WIDTH - LEFT - RIGHT)

    def down(seconds: float) -> float:
        return TOP + (decades[-1] - math.log10(seconds)) / (len(decades) - 1) * (HEIGHT - TOP - BOTTOM)

    middle = (LEFT + WIDTH - RIGHT) / 2
    parts = [label(middle, 18, title), label(middle, HEIGHT - 8, "solutions")]
    for seconds in (10.0**decade for decade in decades):
        parts.append(f'<path d="M{LEFT} {down(seconds):.1f}H{WIDTH - RIGHT}" stroke="#ddd"/>')
        parts.append(label(LEFT - 7, down(seconds) + 4, f"{seconds:g} s", "end"))
    parts += [label(across(count), HEIGHT - BOTTOM + 17, str(count)) for count in counts]
    for index, (solver, curve) in enumerate(curves.items()):
        points, colour = [(across(count), down(seconds)) for count, seconds in curve], COLOURS[solver]
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        parts.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3" fill="{colour}"/>' for x, y in points]
        parts.append(label(LEFT + 6, TOP + 16 * (index + 1), solver, "start", colour))
    return parts


def image(panels: dict[str, dict[str, Curve]]) -> str:
    logs = [math.log10(seconds) for curves in panels.values() for curve in curves.values() for _, seconds in curve]
    decades, width = range(math.floor(min(logs)), math.ceil(max(logs)) + 1), WIDTH * len(panels)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{HEIGHT}" font-family="sans-serif" font-size="12">',
        f'<rect width="{width}" height="{HEIGHT}" fill="white"/>',
    ]
    for index, (title, curves) in enumerate(panels.items()):
        lines += [f'<g transform="translate({index * WIDTH})">', *panel(title, curves, decades), "</g>"]
    return "\n".join([*lines, "</svg>", ""])
