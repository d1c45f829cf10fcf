"""CPU time."""

import time

from binbench.system.host import cpu_time_of_children


def cpu_time() -> float:
    """The CPU seconds of this process, with all its threads and its finished children."""
    return time.process_time() + cpu_time_of_children()
