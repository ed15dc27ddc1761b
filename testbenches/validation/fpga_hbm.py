"""Makes the tables of docs/fpga_hbm.md."""

import os
import random
import statistics
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from _common import DATA, SCENARIOS, SNAP_GRAPHS, Workload, on_real_data, print_header, print_row

TRIANGLES = SCENARIOS / "fpga_hbm/triangles.yaml"
PRESET = {"hardware.preset": "fpga_hbm"}
# The crossbar carries a burst a cycle for each channel, which is less than the stack could.
BURSTS_A_CYCLE = 16

# What each mechanism's removal sets under `hardware`.
REMOVALS: dict[str, dict[str, Any]] = {
    "interpolation": {"iterator.interpolation": "off"},
    "a streamer for each unit": {"arbiter.streamer": "shared", "arbiter.prefetch": "off"},
    "eight pages under way": {"arbiter.streams": 1},
    "the wide bus": {"memory.bus.lines": 1},
    "the splitter's reads in flight": {"evaluator.splitter.reads": 1},
    "the sorter's lanes": {"evaluator.sorter.lanes": 1},
    "sorting buffers in the tree": {"evaluator.sorter.buffer_sort": "two_way"},
    "the merger's lanes": {"evaluator.merger.lanes": 1},
    "the fused pass": {"evaluator.merger.fused": "off"},
    "bursts longer than a page": {"evaluator.block_nodes": 8, "evaluator.burst_lines": 4},
    "invalidating only what was read": {"evaluator.invalidation": "every_trie"},
}


def generated(name: str, graph: dict[str, Any], timing: str = "accurate") -> Workload:
    keys = {f"workload.generate.edge.{key}": value for key, value in graph.items()}
    return Workload(f"triangle, {name}", TRIANGLES, {"timing": timing, **keys})


def real(program: str, source: str) -> list[Workload]:
    return [on_real_data(program, source)] if DATA else []


SPARSE = generated("random, 10^6", {})
RECURSIVE = ([Workload(name, SCENARIOS / f"datalog/{name}.yaml")
              for name in ("reach", "same_generation", "points_to")]
             + real("reach", "ego-Facebook.txt") + real("same_generation", "OL.cedge.txt")
             + real("cspa", "cspa"))
JOINS = ([generated("random, 10^7", {"nodes": 10**6, "edges": 10**7}, "sampled"),
          generated("R-MAT, 10^7", {"shape": "rmat", "nodes": 2**20, "edges": 10**7}, "sampled")]
         + [workload for graph in SNAP_GRAPHS for workload in real("triangle", graph)])
# The design was not sized on these.
HELD_BACK = ([Workload("incremental_reach", SCENARIOS / "datalog/incremental_reach.yaml")]
             + real("reach", "TG.cedge.txt") + real("same_generation", "TG.cedge.txt")
             + real("reach_nonlinear", "OL.cedge.txt"))


def delivered(run: dict[str, Any]) -> int:
    return int(run["cycles"] + run["delivery_cycles"])


def milliseconds(seconds: float) -> str:
    """To three digits, and without an exponent."""
    return f"{float(f'{seconds * 1e3:.3g}'):,g}"


def with_scattered_ids(folder: str) -> Workload:
    """As SPARSE, but the ids are spread over 31 bits, so that a seek has to interpolate."""
    dice = random.Random(1)
    ids = dice.sample(range(2**31), 10**5)
    file = Path(folder, "edge.facts")
    file.write_text("".join(f"{dice.choice(ids)}\t{dice.choice(ids)}\n" for _ in range(10**6)))
    return Workload("triangle, random, 10^6, scattered ids", SCENARIOS / "graphs/triangle.dl",
                    {"workload.facts.edge": str(file)})


def print_times(workloads: list[Workload]) -> None:
    print_header("workload", "cycles with delivery", "times fewer than `tuned`", "ms at 200 MHz",
                 "one core, ms", "all cores, ms", "bandwidth used", "indexing")
    for workload in workloads:
        run = workload.run(PRESET, baseline=True)
        tuned = workload.run({"hardware.preset": "tuned"})
        indexed = workload.run({**PRESET, "hardware.evaluator.inputs": "tuples"})
        bursts = run["counters"]["dram.read_bursts"] + run["counters"]["dram.write_bursts"]
        print_row(workload.name, f"{delivered(run):,}", f"{tuned['cycles'] / delivered(run):.1f}",
                  milliseconds(run["delivered_seconds"]),
                  milliseconds(run["host"]["baseline_seconds"]),
                  milliseconds(run["host"]["baseline_all_cores_seconds"]),
                  f"{bursts / BURSTS_A_CYCLE / delivered(run):.0%}",
                  f"{indexed['per_iteration'][0]['cycles']['indexing']:,}")


def print_removals() -> None:
    groups = [[SPARSE], real("triangle", "ego-Facebook.txt"), RECURSIVE]

    def measure(keys: dict[str, Any]) -> tuple[list[float], dict[str, Any]]:
        changed = {**PRESET, **{f"hardware.{key}": value for key, value in keys.items()}}
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            pending = [[pool.submit(one.run, changed) for one in group] for group in groups]
        means = [statistics.geometric_mean([delivered(one.result()) for one in group] or [1])
                 for group in pending]
        return means, pending[0][0].result()["cost"]

    cycles, cost = measure({})
    print(f"\n{cost['luts']:,.0f} LUTs, {cost['flip_flops']:,.0f} flip-flops,",
          f"{cost['block_rams']:,.0f} block RAMs, {cost['on_chip_bytes'] / 2**20:.1f} MiB,",
          f"{cost['max_clock_mhz']:.0f} MHz")
    print_header("without", "sparse triangles", "ego-Facebook", "recursion", "LUTs saved",
                 "block RAMs saved")
    for name, keys in REMOVALS.items():
        other_cycles, other = measure(keys)
        print_row(name, *[f"{new / old:.2f}×" for new, old in zip(other_cycles, cycles)],
                  f"{round(cost['luts'] - other['luts'], -2):,.0f}",
                  f"{cost['block_rams'] - other['block_rams']:,.0f}")


if __name__ == "__main__":
    print("\n## fpga_hbm")
    with tempfile.TemporaryDirectory() as scratch:
        print_times([SPARSE, with_scattered_ids(scratch), *JOINS, *RECURSIVE, *HELD_BACK])
    print_removals()
