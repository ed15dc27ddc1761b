"""Runs every design on the same workloads. Makes the tables and the chart of docs/comparison.md."""

import os
import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Callable, NamedTuple

from _chart import Mark, draw_panels
from _common import (DATA, SCENARIOS, SNAP_GRAPHS, Statistics, Workload, on_real_data, print_header,
                     print_row)

CHART = Path("out/comparison.svg")

CPU = "CPU"
WHAT_IF = "GPU, ideal"
# The tries of the small FPGA designs lie in DRAM, since all the others must read theirs from there.
LEAPFROG = {"hardware.evaluator.inputs": "tuples", "hardware.memory.kind": "ddr4"}
GPU = {"engine": "gpulog", "hardware.inputs": "shuffled"}
# Each starts from shuffled rows in its DRAM, and stores every result there.
DESIGNS: dict[str, dict[str, Any]] = {
    "thesis": {**LEAPFROG, "hardware.pes": 16, "hardware.clock_mhz": 100},
    "fpga": {**LEAPFROG, "hardware.preset": "fpga"},
    "fpga_hbm": {"hardware.preset": "fpga_hbm", "hardware.evaluator.inputs": "tuples"},
    "TrieJax": {"engine": "triejax"},
    "Plasticine": {"engine": "plasticine", "hardware.inputs": "shuffled", "hardware.counting": "off"},
    "DB-Mesh": {"engine": "dbmesh"},
    "GPUlog": GPU,
    WHAT_IF: {**GPU, "hardware.kernels": "ideal"},
}
RECURSIVE = ["thesis", "fpga", "fpga_hbm", "GPUlog", WHAT_IF]
THREE_ATOMS = [*RECURSIVE, "TrieJax", "Plasticine"]


class Case(NamedTuple):
    """A workload, with the designs that run it."""

    group: str
    workload: Workload
    designs: list[str]
    is_large: bool = False


class Time(NamedTuple):
    indexing: float
    joining: float
    method: str  # empty if it was simulated whole

    @property
    def total(self) -> float:
        return self.indexing + self.joining


Times = dict[str, Time]


def cases() -> list[Case]:
    sparse = Workload("triangle, random 10^7", SCENARIOS / "graphs/triangle.dl",
                      {"workload.generate.edge": {"nodes": 10**6, "edges": 10**7}})
    recursive = [("reach", "OL.cedge.txt"), ("reach", "TG.cedge.txt"), ("reach", "ego-Facebook.txt"),
                 ("same_generation", "OL.cedge.txt"), ("same_generation", "TG.cedge.txt")]
    return [*[Case("triangle, SNAP", on_real_data("triangle", graph), THREE_ATOMS)
              for graph in SNAP_GRAPHS],
            Case("triangle, 10^7", sparse, [name for name in THREE_ATOMS if name != WHAT_IF], True),
            *[Case("path3, SNAP", on_real_data("path3", graph), list(DESIGNS)) for graph in SNAP_GRAPHS],
            *[Case("recursion", on_real_data(*one), RECURSIVE) for one in recursive]]


def simulate(case: Case, design: str, **options: Any) -> Statistics:
    keys = DESIGNS[design]
    if case.is_large:
        shortcut = {"hardware.method": "estimate"} if design == "Plasticine" else {"timing": "sampled"}
        keys = {**keys, **shortcut}
    return case.workload.run(keys, **options)


def time_of(run: Statistics, on_host: Time) -> Time:
    seconds = run["delivered_seconds"]
    method = "s" if run.get("sampling") else "e" if run["estimate"] else ""
    if run["engine"] == "triejax":  # its paper leaves the tries to a processor
        return Time(on_host.indexing, seconds, method + "h")
    if run["engine"] == "leapfrog":
        share = sum(one["cycles"]["indexing"] for one in run["per_iteration"]) / run["cycles"]
    else:
        share = run["breakdown"].get("index_inputs", 0) + run["breakdown"].get("partition", 0)
    indexing = share * run["simulated_seconds"]
    return Time(indexing, seconds - indexing, method)


def measure(all_cases: list[Case]) -> list[Times]:
    # Nothing else may run while the CPU is timed.
    firsts = [simulate(case, "fpga_hbm", baseline=True) for case in all_cases]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        pending = [{design: pool.submit(simulate, case, design, jobs=1)
                    for design in case.designs if design != "fpga_hbm"} for case in all_cases]
    table = []
    for case, first, others in zip(all_cases, firsts, pending):
        runs = {"fpga_hbm": first, **{design: run.result() for design, run in others.items()}}
        for design, run in runs.items():
            if run["check"] == "passed" and run["relations"] != first["relations"]:
                raise SystemExit(f"{design} disagrees on the sizes of {case.workload.name}")
        host = first["host"]
        cpu = Time(host["baseline_indexing_seconds"],
                   min(host["baseline_seconds"], host["baseline_all_cores_seconds"]), "h")
        table.append({CPU: cpu, **{name: time_of(runs[name], cpu) for name in DESIGNS if name in runs}})
    return table


def rounded(value: float, digits: int = 2) -> str:
    return f"{float(f'{value:.{digits}g}'):,.10g}"


def print_times(all_cases: list[Case], table: list[Times]) -> None:
    def cell(time: Time | None) -> str:
        if time is None:
            return ""
        method = f" <sup>{time.method}</sup>" if time.method else ""
        return f"{rounded(time.indexing * 1e3)} + {rounded(time.joining * 1e3)}{method}"

    print_header("indexing + joining, ms", CPU, *DESIGNS)
    for case, times in zip(all_cases, table):
        print_row(case.workload.name, *[cell(times.get(name)) for name in [CPU, *DESIGNS]])


def print_speed_ups(title: str, part: Callable[[Time], float], all_cases: list[Case],
                    table: list[Times]) -> None:
    print_header(title, *DESIGNS)
    for group in dict.fromkeys(case.group for case in all_cases):
        rows = [times for case, times in zip(all_cases, table) if case.group == group]
        print_row(group, *[
            rounded(statistics.geometric_mean(part(row[CPU]) / part(row[name]) for row in rows))
            if name in rows[0] else "" for name in DESIGNS])


def write_chart(all_cases: list[Case], table: list[Times]) -> None:
    panels = {case.workload.name: [Mark(name, time.indexing, time.total,
                                        bool(set(time.method) & set("se")) or name == WHAT_IF)
                                   for name, time in times.items()]
              for case, times in zip(all_cases, table)}
    CHART.parent.mkdir(exist_ok=True)
    CHART.write_text(draw_panels(panels, [CPU, *DESIGNS]), encoding="utf-8")
    print(f"\nThe chart is {CHART}.")


if __name__ == "__main__":
    print("\n## comparison")
    if not DATA:
        raise SystemExit("The comparison needs real graphs: set JOINSIM_DATA_DIR to their folder.")
    chosen = cases()
    measured = measure(chosen)
    print_times(chosen, measured)
    print_speed_ups("times the CPU's speed, in all", lambda time: time.total, chosen, measured)
    print_speed_ups("joining alone", lambda time: time.joining, chosen, measured)
    write_chart(chosen, measured)
