"""Draws times as an SVG: a panel for each workload, all on the same logarithmic axis."""

import math
from html import escape
from typing import Iterator, NamedTuple

COLUMNS = 3
LABEL_WIDTH, PLOT_WIDTH, GAP = 76, 210, 34
LINE, HEAD, FOOT, LEGEND = 14, 24, 26, 48
# Okabe and Ito's palette, which readers with any colour vision can tell apart, and two greys.
COLOURS = ["#222222", "#56b4e9", "#0072b2", "#009e73", "#e69f00", "#cc79a7", "#777777", "#d55e00",
           "#d55e00"]


class Mark(NamedTuple):
    design: str
    indexing: float
    total: float
    is_hollow: bool


def duration(seconds: float) -> str:
    seconds = float(f"{seconds:.2g}")
    unit, factor = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{seconds * factor:g} {unit}"


def text(x: float, y: float, words: str, attributes: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {attributes}>{escape(words)}</text>'


def line(x1: float, y1: float, x2: float, y2: float, colour: str, width: int = 1) -> str:
    return (f'<path d="M{x1:.1f} {y1:.0f}L{x2:.1f} {y2:.0f}" stroke="{colour}" '
            f'stroke-width="{width}"/>')


def dot(x: float, y: float, colour: str, is_hollow: bool) -> str:
    fill = "white" if is_hollow else colour
    return f'<circle cx="{x:.1f}" cy="{y:.0f}" r="4" fill="{fill}" stroke="{colour}" stroke-width="2"/>'


def draw_legend() -> Iterator[str]:
    yield text(8, 18, "Time from unsorted tuples to stored results. Further left is faster.",
               'font-size="14" font-weight="bold"')
    yield line(12, 31, 12, 41, COLOURS[0], 2) + text(20, 40, "inputs indexed")
    yield dot(126, 36, COLOURS[0], False) + text(136, 40, "done")
    yield dot(190, 36, COLOURS[0], True)
    yield text(200, 40, "done, but less sure: it has a mark in the table, or is a what-if")


def draw_panel(title: str, marks: list[Mark], designs: list[str], decades: range) -> Iterator[str]:
    def x_of(seconds: float) -> float:
        return LABEL_WIDTH + PLOT_WIDTH * (math.log10(seconds) - decades[0]) / (len(decades) - 1)

    bottom = HEAD + LINE * len(marks)
    yield text(8, HEAD - 8, title, 'font-weight="bold" font-size="12"')
    for decade in decades:
        x = x_of(10.0**decade)
        yield line(x, HEAD, x, bottom, "#e4e4e4")
        if decade % 3 == 0:
            yield text(x, bottom + 12, duration(10.0**decade), 'text-anchor="middle" fill="#666"')
    for place, mark in enumerate(marks):
        y = HEAD + LINE * (place + 0.5)
        colour = COLOURS[designs.index(mark.design)]
        end = x_of(mark.total)
        yield text(LABEL_WIDTH - 6, y + 4, mark.design, 'text-anchor="end"')
        if mark.indexing > 0:
            start = x_of(mark.indexing)
            yield line(start, y - 5, start, y + 5, colour, 2) + line(start, y, end, y, colour)
        yield dot(end, y, colour, mark.is_hollow) + text(end + 8, y + 4, duration(mark.total))


def draw_panels(panels: dict[str, list[Mark]], designs: list[str]) -> str:
    times = [time for marks in panels.values() for mark in marks
             for time in (mark.indexing, mark.total) if time > 0]
    decades = range(math.floor(math.log10(min(times))), math.ceil(math.log10(max(times))) + 1)
    width = LABEL_WIDTH + PLOT_WIDTH + GAP
    parts = list(draw_legend())
    top = LEGEND
    titles = list(panels)
    for first in range(0, len(titles), COLUMNS):
        row = titles[first:first + COLUMNS]
        for column, title in enumerate(row):
            parts += [f'<g transform="translate({column * width} {top})">',
                      *draw_panel(title, panels[title], designs, decades), "</g>"]
        top += HEAD + LINE * max(len(panels[title]) for title in row) + FOOT
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {COLUMNS * width + GAP} {top}" '
        'font-family="sans-serif" font-size="11">',
        '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"])
