"""The commands that run many points."""

from __future__ import annotations

import csv
import json
import os
import re
import tempfile
from pathlib import Path
from typing import Any, Iterable, Mapping, Sequence

from ._command import PathName, RunError, call, options, yaml_of

Row = dict[str, Any]

_FAULT = 1
_PATH_KEY = re.compile(r"workload\.(program|fact_dir|facts\.[^.]+(\.file)?)")


def _value_of(cell: str) -> object:
    """Parses a CSV cell, and removes the quote that keeps a spreadsheet from running it."""
    if re.fullmatch(r"true|false|-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?", cell):
        return json.loads(cell)
    return re.sub(r"^'(?=[-=+@\t\r])", "", cell) or None


def _anchored(key: str, value: object) -> object:
    """Makes paths absolute, since the file that holds them lies in a temporary folder."""
    if isinstance(value, Mapping):
        return {name: _anchored(f"{key}.{name}", below) for name, below in value.items()}
    is_path = _PATH_KEY.fullmatch(key.removeprefix("scenario."))
    return os.path.abspath(value) if is_path and isinstance(value, (str, os.PathLike)) else value


def _study(
    command: str,
    table: str,
    scenario: PathName,
    axes: Mapping[str, Iterable[object]],
    keys: Mapping[str, object],
    folder: PathName | None,
    more: list[str],
) -> list[Row]:
    for key, values in axes.items():
        if isinstance(values, (str, Mapping)) or not isinstance(values, Iterable):
            raise TypeError(f"the axis {key} needs a list of values")
    with tempfile.TemporaryDirectory(prefix="joinsim-") as temporary:
        base = Path(scenario).absolute()
        if base.suffix == ".dl":
            # As for `joinsim run`, its facts are looked for in the current folder.
            workload = {"program": base, "fact_dir": Path.cwd()}
            base = Path(temporary, "base.yaml")
            base.write_text(yaml_of({"workload": workload}), encoding="utf-8")
        anchored = {key: [_anchored(key, value) for value in axes[key]] for key in axes}
        file = Path(temporary, f"{Path(scenario).stem}.{command}.yaml")
        file.write_text(yaml_of({"base": base, "axes": anchored, **keys}), encoding="utf-8")
        results = Path(folder) if folder is not None else Path(temporary, "results")
        try:
            call([command, str(file), *options(output=results), *more])
        except RunError as error:
            # A point that has stopped is a row with its status.
            if error.exit_status == _FAULT or not (results / "results.csv").exists():
                raise
        with open(results / table, newline="", encoding="utf-8") as rows:
            return [{name: _value_of(row[name]) for name in row} for row in csv.DictReader(rows)]


def sweep(
    scenario: PathName,
    axes: Mapping[str, Iterable[object]],
    *,
    seeds: int = 1,
    folder: PathName | None = None,
    check: bool = True,
    jobs: int | None = None,
    slurm: bool = False,
) -> list[Row]:
    """Runs every combination of the axes' values, and returns the rows of results.csv.

    With `folder`, the results stay there, and a later call runs only what is missing.
    """
    more = options(no_check=not check, jobs=jobs, slurm=slurm)
    return _study("sweep", "results.csv", scenario, axes, {"seeds": seeds}, folder, more)


def search(
    scenario: PathName,
    axes: Mapping[str, Iterable[object]],
    *,
    minimise: Sequence[str] = ("cycles",),
    subject_to: Mapping[str, float | str] | None = None,
    points: int = 50,
    seed: int = 1,
    seeds: int = 1,
    folder: PathName | None = None,
    check: bool = True,
    jobs: int | None = None,
    slurm: bool = False,
) -> list[Row]:
    """Searches the axes, and returns the rows of designs.csv. The best have "on_front" set."""
    keys: dict[str, object] = {"minimise": minimise, "points": points, "seed": seed, "seeds": seeds}
    if subject_to:
        keys["subject_to"] = subject_to
    more = options(no_check=not check, jobs=jobs, slurm=slurm)
    return _study("search", "designs.csv", scenario, axes, keys, folder, more)
