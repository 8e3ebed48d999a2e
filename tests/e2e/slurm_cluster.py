"""The job-array script on a private one-node Slurm, which listens on loopback only: `make test-slurm`."""

import os
import socket
import subprocess
import time

import test_batch
from support import PATIENCE, ROOT

CONFIGURATION = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES
"""


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        return one.getsockname()[1], other.getsockname()[1]


class Slurm(test_batch.BatchCase):
    def wait_until(self, ready, daemons):
        for _ in range(PATIENCE):
            for daemon in daemons:
                if daemon.poll() is not None:
                    self.fail(f"{daemon.args} ended: {daemon.communicate()}")
            if ready():
                return
            time.sleep(0.2)
        self.fail("Slurm did not start")

    def node_is_idle(self):
        return subprocess.run(["sinfo", "-ho%T"], env=self.env, capture_output=True).stdout == b"idle\n"

    def start_on_loopback(self, *command):
        """The daemons listen on the address of the host's name, so they get a name of their own."""
        return self.start("unshare", "--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh", *command)

    def setUp(self):
        super().setUp()
        home = self.home
        (home / "slurm.conf").write_text(CONFIGURATION.format(folder=home, ports=free_ports()))
        self.env["SLURM_CONF"] = str(home / "slurm.conf")
        (home / "munge.key").write_bytes(os.urandom(128))
        files = [f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "pid", "seed")]
        daemons = [self.start("munged", "--foreground", "--force", f"--socket={home}/munge.socket", *files)]
        self.wait_until((home / "munge.socket").exists, daemons)
        daemons += [self.start_on_loopback("slurmctld", "-D"), self.start_on_loopback("slurmd", "-D")]
        for daemon in daemons[1:]:
            self.addCleanup(daemon.wait, PATIENCE)
            self.addCleanup(daemon.terminate)
        self.wait_until(self.node_is_idle, daemons)

    def test_an_array_covers_the_tree_and_a_task_can_be_repeated(self):
        names = self.make_files()
        job = [ROOT / "share/cluster/fzndom-slurm.sh", "in", "out"]
        self.call("sbatch", "--wait", "--array=1-3", *job)
        self.assert_shared_out(names, 3)
        (self.folder / "out/summary-2-of-3.csv").unlink()
        self.call("env", "SHARDS=3", "sbatch", "--wait", "--array=2", *job)
        self.assert_shared_out(names, 3)
