"""Makes the small tables of docs/presets.md, docs/memory.md and docs/datalog.md."""

from pathlib import Path
from typing import Any

from _common import DATA, SCENARIOS, Statistics, Workload, print_header, print_row

TRIANGLE = Workload("triangle", SCENARIOS / "thesis/triangle.yaml")


def hardware(keys: dict[str, Any]) -> dict[str, Any]:
    return {f"hardware.{key}": value for key, value in keys.items()}


def luts_of(run: Statistics) -> str:
    return f"{round(run['cost']['luts'], -2):,}"


def print_neighbours_of_fpga() -> None:
    changes: dict[str, dict[str, Any]] = {
        "`fpga`": {},
        "with 12 PEs": {"pes": 12}, "with 20 PEs": {"pes": 20}, "with 24 PEs": {"pes": 24},
        "with 2 banks of SharedMem": {"shared_mem.banks": 2},
        "with 18 address bits": {"memory.address_bits": 18},
        "without streaming": {"pe.last_variable": "stall"}}
    print_header("design", "cycles per result", "LUTs")
    for name, keys in changes.items():
        run = TRIANGLE.run(hardware({"preset": "fpga", **keys}))
        print_row(name, f"{run['cycles_per_result']:.2f}", luts_of(run))


def print_cache_before_dram() -> None:
    print_header("clock", "cycles without a cache", "with 1 MiB")
    for megahertz in (200, 1000):
        keys = {"workload.benchmark.results": 10**5,
                **hardware({"clock_mhz": megahertz, "memory.kind": "ddr3", "page_cache.sets": 2,
                            "page_cache.page_nodes": 16})}
        runs = [TRIANGLE.run({**keys, "hardware.memory.cache.bytes": size}) for size in (0, 2**20)]
        print_row(f"{megahertz} MHz", *[f"{run['cycles']:,}" for run in runs])


def print_page_streams() -> None:
    workload = Workload("page stream", SCENARIOS / "memory/page_stream.yaml")
    print_header("memory", "200 MHz: cycles a page", "per result", "1 GHz: cycles a page", "per result")
    for kind in ("bram", "ddr3", "ddr4", "hbm2"):
        cells = []
        for megahertz in (200, 1000):
            run = workload.run(hardware({"memory.kind": kind, "clock_mhz": megahertz}))
            busy, *pages = (run["counters"][f"arbiter.streamer.{name}"]
                            for name in ("stream0.busy_cycles", "miss_streams", "prefetch_streams"))
            cells += [f"{busy / sum(pages):.0f}", f"{run['cycles_per_result']:.1f}"]
        print_row(f"`{kind}`", *cells)


def print_counting_against_listing(graph: Path) -> None:
    print_header("preset", "listing", "counting")
    for preset in ("thesis", "tuned", "fpga", "fpga_hbm"):
        runs = [Workload(name, SCENARIOS / f"graphs/{name}.dl", {"workload.facts.edge": graph})
                .run({"hardware.preset": preset}) for name in ("triangle", "triangles_at_node")]
        print_row(f"`{preset}`", *[f"{run['cycles']:,}" for run in runs])


def print_contexts() -> None:
    print_header("design", "cycles", "joins", "sorting", "merging", "PEs waiting for the host",
                 "with a host that takes no time", "LUTs")
    for preset, methods in (("tuned", 200), ("fpga_hbm", 200), ("fpga_hbm", 4000)):
        workload = Workload("contexts", SCENARIOS / "datalog/contexts.yaml",
                            {"hardware.preset": preset,
                             "workload.macros": [f"METHODS={methods}", "POLICY=TwoCallSites"]})
        run = workload.run({})
        ideal = workload.run(hardware({"host_calls.round_trip_ns": 0, "host_calls.service_ns": 0}))
        shares = [sum(one["cycles"][step] for one in run["per_iteration"]) / run["cycles"]
                  for step in ("join", "sort", "merge")]
        print_row(f"`{preset}`, {methods:,} methods", f"{run['cycles']:,}",
                  *[f"{share:.0%}" for share in shares], f"{run['breakdown']['host_call']:.1%}",
                  f"{ideal['cycles']:,}", luts_of(run))


def print_tiers() -> None:
    choices = ("at_fixpoint", "every_iteration")
    print_header("cycles of `scenarios/datalog/`", *[f"`{choice}`" for choice in choices])
    for name in ("incremental_reach.yaml", "reach.yaml"):
        runs = [Workload(name, SCENARIOS / "datalog" / name)
                .run({"hardware.evaluator.merge_into_full": choice}) for choice in choices]
        print_row(f"`{name}`", *[f"{run['cycles']:,}" for run in runs])


if __name__ == "__main__":
    print("\n## mechanisms")
    print_neighbours_of_fpga()
    print_cache_before_dram()
    print_page_streams()
    if DATA:
        print_counting_against_listing(Path(DATA, "graphs/ego-Facebook.txt"))
    print_contexts()
    print_tiers()
