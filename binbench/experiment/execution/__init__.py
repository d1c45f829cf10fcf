"""Carrying out tasks: in this process, in workers, on islands or on MPI ranks."""
