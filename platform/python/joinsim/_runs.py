"""The commands that take one scenario."""

from __future__ import annotations

import json
import tempfile
from pathlib import Path
from typing import Any, Mapping

from ._command import PathName, RunError, Statistics, call, operand, options, text_of


def _statistics_of(
    command: str,
    scenario: PathName,
    keys: Mapping[str, object] | None,
    facts: Mapping[str, PathName] | None,
    more: list[str],
) -> Statistics:
    arguments = [command, operand(scenario), *more]
    arguments += [f"--set={key}={text_of(value)}" for key, value in (keys or {}).items()]
    arguments += [f"--facts={name}={text_of(file)}" for name, file in (facts or {}).items()]
    with tempfile.TemporaryDirectory(prefix="joinsim-") as folder:
        file = Path(folder, "statistics.json")
        try:
            call([*arguments, f"--stats={file}"])
        except RunError as error:
            error.statistics = json.loads(file.read_bytes()) if file.exists() else None
            raise
        statistics: Statistics = json.loads(file.read_bytes())
        return statistics


def run(
    scenario: PathName,
    set: Mapping[str, object] | None = None,
    *,
    facts: Mapping[str, PathName] | None = None,
    output_dir: PathName | None = None,
    report: PathName | None = None,
    baseline: bool = False,
    check: bool = True,
    jobs: int | None = None,
) -> Statistics:
    """Simulates a scenario (.yaml) or a Datalog program (.dl), and returns its statistics."""
    more = options(
        output_dir=output_dir, report=report, baseline=baseline, no_check=not check, jobs=jobs
    )
    return _statistics_of("run", scenario, set, facts, more)


def advise(
    scenario: PathName,
    set: Mapping[str, object] | None = None,
    *,
    facts: Mapping[str, PathName] | None = None,
    seeds: int | None = None,
    report: PathName | None = None,
    check: bool = True,
    jobs: int | None = None,
) -> list[dict[str, Any]]:
    """Simulates the changes that could help, and returns them, the best first.

    To apply a change, pass its "set" entry to run().
    """
    more = options(seeds=seeds, report=report, no_check=not check, jobs=jobs)
    return list(_statistics_of("advise", scenario, set, facts, more)["advice"])


def diff(first: Statistics, second: Statistics, *, report: PathName | None = None) -> str:
    """Returns the text that says what differs between two runs."""
    with tempfile.TemporaryDirectory(prefix="joinsim-") as folder:
        files = [Path(folder, "first.json"), Path(folder, "second.json")]
        for file, statistics in zip(files, (first, second)):
            file.write_text(json.dumps(statistics), encoding="utf-8")
        return call(["diff", *map(str, files), *options(output=report)]).replace(folder + "/", "")


def schema() -> dict[str, Any]:
    """Returns the JSON Schema of a scenario, which has every key with its range."""
    return dict(json.loads(call(["params", "--schema"])))
