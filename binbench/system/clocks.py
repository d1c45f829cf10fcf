"""CPU time."""

import resource
import time


def cpu_time() -> float:
    """The CPU seconds of this process, with all its threads and its finished children."""
    return time.process_time() + cpu_time_of_children()


def cpu_time_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
