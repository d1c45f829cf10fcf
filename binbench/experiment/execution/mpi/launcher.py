"""Whether this process was started by an MPI launcher, told without loading any MPI library."""

import os
import warnings
from typing import NamedTuple

from binbench.model.errors import BinbenchError

VARIABLES = (
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),  # Open MPI
    ("PMI_RANK", "PMI_SIZE"),  # MPICH, Intel MPI, Slurm with PMI-2
    ("MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"),  # MVAPICH
    ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),  # srun, but not the batch script around it
)


class Launch(NamedTuple):
    rank: int
    size: int


def launch() -> Launch | None:
    """None for a process that is on its own."""
    if os.environ.get("BINBENCH_MPI") == "0":
        return None
    for names in VARIABLES:
        rank, size = (os.environ.get(name, "") for name in names)
        if rank.isdigit() and size.isdigit():
            return Launch(int(rank), int(size)) if int(size) > 1 else None
    return None


def initialise(expected: Launch) -> None:
    """Start MPI, and make sure that it sees the processes that the launcher started."""
    try:
        import mpi4py

        mpi4py.rc.initialize, mpi4py.rc.finalize = False, True
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        raise BinbenchError(
            f"a launcher started {expected.size} processes, but MPI cannot be loaded "
            f"({str(error).splitlines()[0]}). Install binbench's extra `mpi` to use this "
            "machine's MPI, or `mpich` for one of its own."
        ) from None
    vendor = MPI.get_vendor()[0]
    # Starting MPI under a foreign launcher can be fatal, so this common pair is refused first.
    foreign = vendor == "MPICH" and "OMPI_COMM_WORLD_SIZE" in os.environ
    if not foreign:
        with warnings.catch_warnings(action="ignore"):  # mpi4py warns of the same, on every rank
            MPI.Init_thread(MPI.THREAD_SERIALIZED)
    if foreign or MPI.COMM_WORLD.size == 1:
        raise BinbenchError(
            f"the launcher belongs to another MPI than the {vendor} that mpi4py loaded, so each "
            f"of its {expected.size} processes would be rank 0 of 1. Use {vendor}'s own mpirun, "
            "or set MPI4PY_LIBMPI to the launcher's library. See docs/mpi.md."
        )
