"""Holds the GPU against its authors' measurements, and against itself, for docs/validation.md."""

import csv
import os
import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from _common import DATA, SCENARIOS, Statistics, Workload, on_real_data, print_header, print_row

Row = dict[str, str]

SAMPLED = {"engine": "gpulog", "timing": "sampled"}
# Each column of the logs, with the causes of the breakdown that it covers.
STEPS = {"allocation": ["merge_buffers"], "join": ["join", "sort", "deduplication"],
         "sort_within_join": ["sort"], "merge": ["merge"], "set_difference": ["populate_delta"]}
SMALL = [("reach", "OL.cedge.txt"), ("same_generation", "OL.cedge.txt"), ("cspa", "cspa"),
         ("reach", "ego-Facebook.txt"), ("triangle", "wiki-Vote.txt"), ("path3", "ego-Facebook.txt"),
         ("path3", "soc-sign-bitcoinalpha.csv"), ("cycle4", "p2p-Gnutella31.txt")]


def model(row: Row) -> Statistics:
    # The logs that do not name the setting spend as much on buffers as those without eager ones.
    run = on_real_data(row["program"], row["graph"]).run(
        {**SAMPLED, "hardware.preset": row["board"],
         "hardware.eager_buffers": "on" if row["eager_buffers"] == "on" else "off"})
    if run["relations"] != {row["program"]: int(row["size"])}:
        raise SystemExit(f"{row['graph']} gives {run['relations']}, and not {row['size']} tuples")
    return run


def name_of(row: Row) -> str:
    program = row["program"].removesuffix("_reflexive")
    eager = ", eager" if row["eager_buffers"] == "on" else ""
    return f"{program}, {Path(row['graph']).stem}{eager}"


def print_times(board: str, runs: list[tuple[Row, Statistics]]) -> None:
    print_header(f"on an {board.upper()}", "tuples", "measured, s", "modelled, s", "error",
                 "host, s", "host, GB")
    ratios = []
    for row, run in runs:
        if row["board"] != board:
            continue
        ratios.append(run["delivered_seconds"] / float(row["seconds"]))
        print_row(name_of(row), f"{int(row['size']):,}", row["seconds"],
                  f"{run['delivered_seconds']:.2f}", f"{ratios[-1] - 1:+.0%}",
                  f"{run['host']['total_seconds']:.0f}", f"{run['host']['peak_rss_bytes'] / 1e9:.1f}")
    print(f"\nThe mean error is {statistics.mean(abs(ratio - 1) for ratio in ratios):.1%},",
          f"and the worst factor {max(max(ratios), 1 / min(ratios)):.2f}.")


def print_shares(runs: list[tuple[Row, Statistics]]) -> None:
    print_header("measured / modelled", *[f"{step.replace('_', ' ')}, %" for step in STEPS], "watts")
    for row, run in runs:
        if row["source"] != "log":
            continue
        cells = ["" if row[step] == "-" else
                 f"{100 * float(row[step]) / float(row['seconds']):.0f} / "
                 f"{100 * sum(run['breakdown'][cause] for cause in causes):.0f}"
                 for step, causes in STEPS.items()]
        watts = run["cost"]["energy_joules"] / run["delivered_seconds"]
        print_row(name_of(row), *cells, "" if row["watts"] == "-" else f"{row['watts']} / {watts:.0f}")


def against_itself(workload: Workload) -> list[str]:
    whole = workload.run({"engine": "gpulog"})
    sampled = workload.run(SAMPLED)
    ideal = workload.run({"engine": "gpulog", "hardware.kernels": "ideal"})
    return [workload.name, f"{whole['delivered_seconds'] * 1e3:.3g}",
            f"{sampled['cycles'] / whole['cycles'] - 1:+z.1%}",
            f"{whole['host']['simulation_seconds'] / sampled['host']['simulation_seconds']:.1f}×",
            f"{ideal['delivered_seconds'] * 1e3:.3g}"]


if __name__ == "__main__":
    print("\n## gpulog")
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 2)) as pool:  # a run may take 5 GB
        if DATA:
            with open(Path(DATA, "gpulog_measured.tsv"), encoding="utf-8", newline="") as file:
                rows = list(csv.DictReader(file, delimiter="\t"))
            measured = list(zip(rows, pool.map(model, rows)))
            print_times("h100", measured)
            print_times("a100", measured)
            print_shares(measured)
        print_header("on an H100", "simulated whole, ms", "error of sampled", "its speed-up",
                     "ideal kernels, ms")
        small = [Workload("reach on a grid", SCENARIOS / "datalog/reach.yaml")]
        for cells in pool.map(against_itself, small + [on_real_data(*one) for one in SMALL if DATA]):
            print_row(*cells)
