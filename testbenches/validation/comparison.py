"""Runs every design on the same workloads. Makes the tables and the chart of docs/comparison.md."""

import os
import platform
import re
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
# Their controller is as slow as that of fpga_hbm.
LEAPFROG = {"hardware.evaluator.inputs": "tuples", "hardware.memory.kind": "ddr3",
            "hardware.memory.bus.latency_ps": 110_000}
GPU = {"engine": "gpulog", "hardware.inputs": "shuffled"}
# Each stores every result in its DRAM. All but TrieJax start from shuffled rows there.
DESIGNS: dict[str, dict[str, Any]] = {
    "thesis": {**LEAPFROG, "hardware.pes": 16, "hardware.clock_mhz": 100},
    "fpga": {**LEAPFROG, "hardware.preset": "fpga"},
    "fpga_hbm": {"hardware.preset": "fpga_hbm", "hardware.evaluator.inputs": "tuples"},
    "TrieJax": {"engine": "triejax"},
    "Plasticine": {"engine": "plasticine", "hardware.inputs": "shuffled", "hardware.counting": "off"},
    "DB-Mesh": {"engine": "dbmesh"},
    # No other design copies and indexes its results once they are complete.
    "GPUlog": {**GPU, "hardware.rebuild_full": "off"},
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
    marks: str  # how it was obtained; docs/comparison.md has the letters

    @property
    def total(self) -> float:
        return self.indexing + self.joining


Times = dict[str, Time]


def cases() -> list[Case]:
    sparse = Workload("triangle, random 10^7", SCENARIOS / "graphs/triangle.dl",
                      {"workload.generate.edge": {"nodes": 10**6, "edges": 10**7}})
    recursive = [("reach", "OL.cedge.txt"), ("reach", "TG.cedge.txt"), ("reach", "ego-Facebook.txt"),
                 ("same_generation", "OL.cedge.txt"), ("same_generation", "TG.cedge.txt")]
    # DB-Mesh's time, and the time to simulate it, grow with the square of the edges.
    small = ["ego-Facebook.txt", "ca-GrQc.txt", "p2p-Gnutella04.txt", "soc-sign-bitcoinalpha.csv"]
    return [*[Case("triangle, SNAP", on_real_data("triangle", graph), THREE_ATOMS)
              for graph in SNAP_GRAPHS],
            Case("triangle, 10^7", sparse, [name for name in THREE_ATOMS if name != WHAT_IF], True),
            *[Case("path3, SNAP", on_real_data("path3", graph), list(DESIGNS)) for graph in small],
            *[Case("small recursion", on_real_data(*one), RECURSIVE) for one in recursive],
            # Leapfrog's recursion cannot be sampled, so an input of GPUlog's paper is beyond it.
            Case("reach, SF.cedge", on_real_data("reach", "SF.cedge.txt"), ["GPUlog"], True)]


def simulate(case: Case, design: str, **options: Any) -> Statistics:
    keys = DESIGNS[design]
    if case.is_large:
        shortcut = {"hardware.method": "estimate"} if design == "Plasticine" else {"timing": "sampled"}
        keys = {**keys, **shortcut}
    return case.workload.run(keys, **options)


def marks_of(run: Statistics) -> str:
    loads = {load["block"]: load["share"] for load in run.get("utilisation", [])}
    applies = {"s": run.get("sampling", {}).get("windows", 0) > 0,
               "e": run["estimate"] and not run.get("sampling"),
               "h": run["engine"] == "triejax",
               "d": loads.get("launching and allocating", 0) > 0.5,
               "o": run.get("cost", {}).get("fits_device") is False}
    return "".join(mark for mark, holds in applies.items() if holds)


def time_of(run: Statistics, on_host: Time) -> Time:
    seconds = run["delivered_seconds"]
    if run["engine"] == "triejax":  # its paper leaves the tries to a processor
        return Time(on_host.indexing, seconds, marks_of(run))
    if run["engine"] == "leapfrog":
        share = sum(one["cycles"]["indexing"] for one in run["per_iteration"]) / run["cycles"]
    else:
        share = run["breakdown"].get("index_inputs", 0) + run["breakdown"].get("partition", 0)
    indexing = share * run["simulated_seconds"]
    return Time(indexing, seconds - indexing, marks_of(run))


def measure(all_cases: list[Case]) -> list[Times]:
    # Nothing else may run while the CPU is timed, which takes the run of some design.
    leaders = ["fpga_hbm" if "fpga_hbm" in case.designs else case.designs[0] for case in all_cases]
    firsts = [simulate(case, leader, baseline=True) for case, leader in zip(all_cases, leaders)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        pending = [{design: pool.submit(simulate, case, design, jobs=1)
                    for design in case.designs if design != leader}
                   for case, leader in zip(all_cases, leaders)]
    table = []
    for case, leader, first, others in zip(all_cases, leaders, firsts, pending):
        runs = {leader: first, **{design: run.result() for design, run in others.items()}}
        for design, run in runs.items():
            if run["check"] == "passed" and run["relations"] != first["relations"]:
                raise SystemExit(f"{design} disagrees on the sizes of {case.workload.name}")
        host = first["host"]
        cpu = Time(host["baseline_indexing_seconds"],
                   min(host["baseline_seconds"], host["baseline_all_cores_seconds"]), "")
        table.append({CPU: cpu, **{name: time_of(runs[name], cpu) for name in DESIGNS if name in runs}})
    return table


def describe_cpu() -> str:
    info = Path("/proc/cpuinfo").read_text(encoding="utf-8")
    model = re.search(r"model name\s*: (.*)", info)
    return f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}"


def rounded(value: float, digits: int = 2) -> str:
    return f"{float(f'{value:.{digits}g}'):,.10g}"


def print_times(all_cases: list[Case], table: list[Times]) -> None:
    def cell(time: Time | None) -> str:
        if time is None:
            return ""
        marks = f" <sup>{time.marks}</sup>" if time.marks else ""
        return f"{rounded(time.indexing * 1e3)} + {rounded(time.joining * 1e3)}{marks}"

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
                                        bool(time.marks) or name == WHAT_IF)
                                   for name, time in times.items()]
              for case, times in zip(all_cases, table)}
    CHART.parent.mkdir(exist_ok=True)
    CHART.write_text(draw_panels(panels, [CPU, *DESIGNS]), encoding="utf-8")
    print(f"\nThe chart is {CHART}.")


if __name__ == "__main__":
    print("\n## comparison")
    if not DATA:
        raise SystemExit("The comparison needs real graphs: set JOINSIM_DATA_DIR to their folder.")
    print(f"\nThe CPU is {describe_cpu()}. It indexes on one of them.")
    chosen = cases()
    measured = measure(chosen)
    print_times(chosen, measured)
    print_speed_ups("times the CPU's speed, in all", lambda time: time.total, chosen, measured)
    print_speed_ups("after indexing the inputs", lambda time: time.joining, chosen, measured)
    write_chart(chosen, measured)
