"""Calls the program, and turns its failures into exceptions."""

from __future__ import annotations

import json
import os
import subprocess
from typing import Any, Mapping, Sequence, Union

PathName = Union[str, "os.PathLike[str]"]
Statistics = dict[str, Any]

_BAD_INPUT = 2


class Error(Exception):
    """joinsim has failed. The text is joinsim's error message."""

    def __init__(self, message: str, exit_status: int | None = None) -> None:
        super().__init__(message)
        self.exit_status = exit_status


class InputError(Error):
    """joinsim has refused a scenario, a program, a file or a key."""


class RunError(Error):
    """A run has stopped early, or has given a wrong answer."""

    #: The statistics up to the stop, if the run wrote any.
    statistics: Statistics | None = None


def _plain(value: object) -> object:
    """Converts the types that JSON lacks: paths, ranges, and NumPy's numbers and arrays."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Sequence):
        return list(value)
    raise TypeError(f"joinsim takes no value of the type {type(value).__name__}")


def yaml_of(value: object) -> str:
    return json.dumps(value, default=_plain, ensure_ascii=False)


def text_of(value: object) -> str:
    """Formats a value for the right side of --set KEY=VALUE."""
    plain = json.loads(yaml_of(value))
    return plain if isinstance(plain, str) else yaml_of(plain)


def operand(path: PathName) -> str:
    """Returns the path in a form that cannot be mistaken for an option."""
    name = os.fspath(path)
    return os.path.join(os.curdir, name) if name.startswith("-") else name


def options(**values: object) -> list[str]:
    """Formats each as --NAME=VALUE, or as --NAME for True. None and False are left out."""
    return [
        "--" + name.replace("_", "-") + ("" if value is True else "=" + text_of(value))
        for name, value in values.items()
        if value is not None and value is not False
    ]


def call(arguments: Sequence[str]) -> str:
    """Runs joinsim, and returns its standard output."""
    program = os.environ.get("JOINSIM_PROGRAM") or "joinsim"
    try:
        process = subprocess.run(
            [program, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
    except OSError as error:
        raise Error(
            f"cannot start {program}: {error.strerror}; install joinsim, or set JOINSIM_PROGRAM"
        ) from None
    if process.returncode == 0:
        return process.stdout
    lines = [
        line.removeprefix("error: ")
        for line in process.stderr.splitlines()
        if not line.startswith(("note: ", "host: ", "["))
    ]
    message = "\n".join(lines) or process.stdout or f"joinsim ended with {process.returncode}"
    kind = InputError if process.returncode == _BAD_INPUT else RunError
    raise kind(message.strip(), process.returncode)
