"""What the studies share: their inputs, and Markdown tables."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import joinsim

SCENARIOS = Path(__file__).resolve().parents[2] / "scenarios"
DATA = os.environ.get("JOINSIM_DATA_DIR")
SNAP_GRAPHS = ["ego-Facebook.txt", "ca-GrQc.txt", "wiki-Vote.txt", "loc-Brightkite.txt",
               "p2p-Gnutella04.txt", "p2p-Gnutella31.txt", "soc-sign-bitcoinalpha.csv"]

Statistics = dict[str, Any]


class Workload(NamedTuple):
    name: str
    input: Path
    keys: dict[str, Any] = {}

    def run(self, keys: dict[str, Any], **options: Any) -> Statistics:
        return joinsim.run(self.input, set={**self.keys, **keys}, **options)


def on_real_data(program: str, source: str) -> Workload:
    """A program of JOINSIM_DATA_DIR, on one of its graphs or on a folder of facts."""
    file = Path(f"{DATA}/programs/{program}.dl")
    if not Path(source).suffix:
        return Workload(program, file, {"workload.fact_dir": f"{DATA}/{source}"})
    return Workload(f"{program}, {Path(source).stem}", file,
                    {"workload.facts.edge": f"{DATA}/graphs/{source}"})


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*columns: str) -> None:
    print()
    print_row(*columns)
    print_row(*["---"] * len(columns))
