"""Drives joinsim, the simulator of database-join hardware, through its command line.

    stats = joinsim.run("triangle.yaml", set={"hardware.pes": 8})
    rows = joinsim.sweep("triangle.yaml", axes={"hardware.pes": [1, 2, 4]})

Each call starts a process, so calls may run side by side in threads. The program is the one that
JOINSIM_PROGRAM names, or else `joinsim` on the PATH.
"""

from ._command import Error, InputError, RunError
from ._runs import advise, diff, run, schema
from ._studies import search, sweep

__all__ = ["Error", "InputError", "RunError", "advise", "diff", "run", "schema", "search", "sweep"]
