"""Holds searches against whole sweeps and against random sampling, for docs/validation.md."""

import math
import statistics
import tempfile
from pathlib import Path
from typing import Any

import joinsim
from _common import SCENARIOS

SEEDS = range(1, 11)
NEAR = 1.05

# Each has a name, a workload, a budget of LUTs and axes.
SPACES: list[tuple[str, str, int, dict[str, list[Any]]]] = [
    ("the thesis's triangle, from `thesis`",
     "workload: {benchmark: {results: 5e4}}", 45_000,
     {"hardware.pes": [2, 4, 8, 12, 16, 24],
      "hardware.handlers": [1, 2, 4],
      "hardware.pe.last_variable": ["stall", "stream"],
      "hardware.page_cache.page_nodes": [64, 256, 1024],
      "hardware.page_cache.sets": [4, 16, 64],
      "hardware.arbiter.result_width": [1, 4]}),
    ("triangles on R-MAT in HBM2, from `tuned`",
     f"workload: {{program: {SCENARIOS}/graphs/triangle.dl,"
     " generate: {edge: {shape: rmat, nodes: 1024, edges: 6000}}}\n"
     "hardware: {preset: tuned, memory.kind: hbm2}", 90_000,
     {"hardware.units": [1, 2, 3, 4],
      "hardware.pes": [2, 4, 8, 16, 24],
      "hardware.arbiter.streams": [1, 2, 4, 8],
      "hardware.page_cache.sets": [2, 4, 8, 16],
      "hardware.shared_mem.banks": [1, 2]}),
    ("same_generation, from `tuned`",
     f"workload: {{program: {SCENARIOS}/datalog/same_generation.dl,"
     " generate: {edge: {shape: tree, nodes: 300}}}\n"
     "hardware: {preset: tuned}", 40_000,
     {"hardware.pes": [1, 2, 4, 8, 16],
      "hardware.evaluator.splits": [1, 16, 256],
      "hardware.evaluator.sorter.buffer_tuples": [16, 64, 256, 1024, 4096],
      "hardware.evaluator.sorter.ways": [2, 4, 16, 64],
      "hardware.evaluator.merge_into_full": ["at_fixpoint", "every_iteration"]}),
]


def random_sampling(ratios: list[float], draws: int) -> tuple[float, float]:
    """Of the best of so many of the sorted ratios: its mean, and its chance of being near 1."""
    ways = math.comb(len(ratios), draws)
    chances = [math.comb(len(ratios) - 1 - rank, draws - 1) / ways for rank in range(len(ratios))]
    return (sum(chance * ratio for chance, ratio in zip(chances, ratios)),
            sum(chance for chance, ratio in zip(chances, ratios) if ratio <= NEAR))


def row_for(name: str, scenario: str, luts: int, axes: dict[str, list[Any]], folder: Path) -> str:
    base = folder / "base.yaml"
    base.write_text(scenario, encoding="utf-8")
    rows = joinsim.sweep(base, axes, folder=folder)
    cycles = sorted(row["cycles"] for row in rows if row["status"] == "ok" and row["luts"] <= luts)
    points = len(rows) // 10
    found = []
    for seed in SEEDS:
        designs = joinsim.search(
            base, axes, subject_to={"luts": luts}, points=points, seed=seed, folder=folder)
        found.append(min(row["cycles"] for row in designs if row["within_bounds"]) / cycles[0])
    # Random sampling, too, spends no run on a design that is over the budget.
    mean, chance = random_sampling([count / cycles[0] for count in cycles], points)
    return (f"| {name} | {len(rows)} | {len(cycles)} | {sum(ratio <= NEAR for ratio in found)} of "
            f"{len(found)} | {statistics.mean(found) - 1:+.1%} | {chance:.0%} | {mean - 1:+.1%} |")


def main() -> None:
    print("\n## search\n\n| space | designs | in the budget | searches within 5% | their mean "
          "| random samples within 5% | their mean |\n" + "| --- " * 7 + "|")
    for space in SPACES:
        with tempfile.TemporaryDirectory() as folder:
            print(row_for(*space, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
