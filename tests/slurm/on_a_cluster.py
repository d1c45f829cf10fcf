"""`make test-slurm`: a real Slurm cluster of one node.

It needs root, slurmctld, slurmd and munge.
"""

import json
import os
import shlex
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.support import (
    BINBENCH,
    FAULTY,
    binbench,
    packings,
    rows_written,
    stored,
    wait_until,
    write_instance,
)

MPIRUN = str(Path(sys.executable).with_name("mpirun"))
CONFIGURATION = """
ClusterName=test
SlurmctldHost={node}(127.0.0.1)
SlurmUser=root
AuthInfo=socket={folder}/munge
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
MpiDefault=none
FirstJobId={first_job}
NodeName={node} NodeAddr=127.0.0.1 CPUs=8
PartitionName=all Nodes=ALL Default=YES State=UP
"""


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=60).stdout.strip()


@pytest.fixture(scope="module", autouse=True)
def cluster():
    assert [name for _, name in socket.if_nameindex() if name[:2] in ("et", "en", "wl")] == [], (
        "Slurm listens on every address, so run this through `make test-slurm`"
    )
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        node = socket.gethostname().partition(".")[0]
        # A cancelled job leaves MPICH's shared memory behind, which breaks a later one of its id.
        first_job = int(time.time()) % 60_000_000 + 1
        settings = CONFIGURATION.format(node=node, folder=folder, first_job=first_job)
        (folder / "slurm.conf").write_text(settings)
        (folder / "key").write_bytes(os.urandom(128))
        patch = stack.enter_context(pytest.MonkeyPatch.context())
        patch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
        files = {"socket": "munge", "key-file": "key", "pid-file": "pid", "seed-file": "seed"}
        munge = ["munged", "-F", "--force", *(f"--{k}={folder / v}" for k, v in files.items())]
        for daemon in (munge, ["slurmctld", "-D"], ["slurmd", "-D"]):
            stack.callback(stack.enter_context(subprocess.Popen(daemon)).terminate)
            wait_until((folder / "munge").exists)
        wait_until(lambda: output_of("sinfo", "-h", "-o", "%t") == "idle")
        yield


def submit(*lines):
    Path("job.sh").write_text("\n".join(["#!/bin/sh", "#SBATCH --ntasks=3", *lines, ""]))
    return output_of("sbatch", "--parsable", "--output=job.out", "job.sh")


def ending_of(job):
    wait_until(lambda: not output_of("squeue", "-h", "-j", job))
    return set(output_of("squeue", "-h", "-j", job, "-t", "all", "-o", "%T").split())


def srun(*options):
    return ["srun", "-n", "3", *options, *BINBENCH]


@pytest.mark.parametrize("launcher", [MPIRUN, f"{MPIRUN} -pmi-port", "srun --mpi=pmi2"])
def test_a_batch_job_gives_the_local_packings(launcher):
    commands = ["island --set u_120 --sample 3", "run --algo ffd --set t_60"]
    job = submit("set -e", *(f"{launcher} {shlex.join(BINBENCH)} {c}" for c in commands))
    assert ending_of(job) == {"COMPLETED"}, Path("job.out").read_text()
    binbench(f"{commands[0]} --islands 2 --out local")
    binbench(f"{commands[1]} --out local")
    assert len(stored()) == 23
    assert packings("results") == packings("local")


def test_srun_with_pmi2_needs_no_batch_script():
    binbench("island --set u_120 --sample 1", program=srun("--mpi=pmi2"))
    assert json.loads(stored()[0]["details"])["hosts"] == 2


@pytest.mark.parametrize("command", ["island", "run --algo ffd --set t_60"])
def test_a_plain_srun_is_told_what_works(command):
    said = binbench(command, 1, srun()).stderr
    assert said.count("srun --mpi=pmi2") == said.count("BINBENCH_MPI=0") == 1
    assert not Path("results").exists()


def test_a_task_farm_does_every_task():
    write_instance("a.txt", [5, 5, 5], 10)
    command = shlex.join(BINBENCH)
    solve = f"{command} solve a.txt --output plan-$SLURM_PROCID.json"
    run = f"BINBENCH_MPI=0 {command} run --algo ffd --set t_60 --jobs 1 --seed $SLURM_PROCID"
    job = submit("set -e", *(f"srun sh -c {shlex.quote(line)}" for line in (solve, run)))
    assert ending_of(job) == {"COMPLETED"}, Path("job.out").read_text()
    assert len(list(Path().glob("plan-?.json"))) == 3
    assert len({row["run_id"] for row in stored()}) == len(stored()) == 60


@pytest.mark.parametrize("launcher", [MPIRUN, "srun --mpi=pmi2"])
def test_a_cancelled_job_resumes(launcher, three_files):
    line = f"{launcher} {shlex.join(FAULTY)} run --algo hangs {three_files}"
    job = submit(line)
    wait_until(lambda: rows_written() == 2 and Path("hanging").exists())
    output_of("scancel", job)
    assert ending_of(job) == {"CANCELLED"}
    assert len(stored()) == 2
    Path("go-on").touch()
    assert ending_of(submit(line)) == {"COMPLETED"}
    assert "Skipping 2 of 3" in Path("job.out").read_text()
    assert len(stored()) == 3
    binbench("verify")
