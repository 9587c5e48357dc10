"""Sweeps on a real Dask scheduler and its workers, all on the loopback interface."""

import json
import os
import random
import select
import signal
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from harness import SMALL, STUDY, ProgramTest

SWEEP = ["sweep", "--db=mtc.db", "--runs=1"]
TABLES = ["parameters", "counters", "summary", "cells", "ues", "packets"]


def relay(listener, port):
    """Passes connections on to a port until all have closed. Returns the bytes that went there."""
    peers, clients, sent = {}, [], 0
    while peers or not clients:
        ready = select.select([listener, *peers], [], [], 120)[0]
        if not ready:
            raise TimeoutError
        if (source := ready[0]) is listener:
            near, far = listener.accept()[0], socket.create_connection(("127.0.0.1", port))
            peers.update({near: far, far: near})
            clients.append(near)
            continue
        with suppress(ConnectionError):
            if data := source.recv(1 << 16):
                peers[source].sendall(data)
                sent += len(data) * (source in clients)
                continue
        for end in [source, peers[source]]:
            del peers[end]
            end.close()
    return sent


class Cluster(ProgramTest):
    def setUp(self):
        super().setUp()
        self.elsewhere = self.folder / "elsewhere"
        self.elsewhere.mkdir()
        self.scheduler = self.start_dask("scheduler", "--port=0")
        contact = self.elsewhere / "dask.json"
        self.wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]

    def start_dask(self, role, *flags):
        process = subprocess.Popen(
            ["/usr/bin/python3", "-m", f"distributed.cli.dask_{role}", "--host=127.0.0.1",
             "--no-dashboard", "--dashboard-address=127.0.0.1:0", "--scheduler-file=dask.json",
             *flags], cwd=self.elsewhere, start_new_session=True, stderr=subprocess.DEVNULL,
            env={**os.environ, "TMPDIR": str(self.elsewhere)})
        self.addCleanup(process.wait)
        self.addCleanup(self.kill_with_children, process)
        return process

    def kill_with_children(self, process):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)

    def start_worker(self, threads=1):
        return self.start_dask("worker", f"--nthreads={threads}", "--no-nanny")

    def sweep(self, *flags):
        process = self.start(STUDY, *SWEEP, f"--scheduler={self.address}", *flags)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def expect_summary(self, process, summary):
        out, err = process.communicate(timeout=200)
        self.assertEqual((process.returncode, out), (0, f"{summary}, 0 failed: mtc.db\n"), err)
        return err

    def expect_line(self, process, text):
        self.assertTrue(select.select([process.stderr], [], [], 120)[0])
        self.assertIn(text, process.stderr.readline())

    def gated(self, points):
        """The flags of a sweep whose runs note their start, and then wait to be let through."""
        program = self.script(f"""n=${{1#--n=}}; label=$n; echo $n $$ >>'{self.folder}/starts'
            until [ -e '{self.folder}'/go$n ]; do sleep 0.05; done""")
        self.write("starts", "")
        return [program, "--vary", "n", *map(str, range(points))]

    def starts(self, count):
        """The point and the process of each run that has started, once there are that many."""
        path = self.folder / "starts"
        self.wait_for(lambda: path.read_text().count("\n") >= count)
        return [tuple(line.split()) for line in path.read_text().splitlines()]

    def let_through(self, *points):
        for point in points:
            self.write(f"go{point}", "")

    def expect_ended(self, starts):
        self.wait_for(lambda: not any(Path("/proc", pid).exists() for _, pid in starts))

    def rows_by_job(self):
        return {job: [self.rows_of_run(table, run) for table in TABLES]
                for run, job in self.query("SELECT run_id, job FROM sweep_runs")}

    def test_it_gives_the_same_rows_though_a_worker_is_killed(self):
        self.write("d.csv", "name,coupling_loss_db\n" +
                   "".join(f"m{i},{130 + i % 25}\n" for i in range(500)))
        sweep = ["--devices=d.csv", "--normalUes=2", "--duration=60s", "--ulPeriod=20s",
                 "--dlPeriod=0", "--runs=4", "--vary", "Narrowbands", "2", "4", "8"]
        self.succeed(STUDY, *SWEEP, *sweep)
        local = self.rows_by_job()
        self.db.unlink()

        workers = [self.start_worker() for _ in range(2)]
        process = self.sweep(*sweep)
        self.wait_for(lambda: subprocess.run(["pgrep", "-P", str(workers[0].pid), "mtc-sim"],
                                             capture_output=True).stdout)
        self.kill_with_children(workers[0])
        self.expect_summary(process, "12 run, 0 already there")
        self.assertEqual(self.rows_by_job(), local)

    def test_a_signal_ends_the_runs_and_starts_no_more(self):
        self.start_worker(threads=2)
        sweep = self.gated(12)
        for turn, how in enumerate([signal.SIGINT, signal.SIGTERM, signal.SIGKILL], 1):
            process = self.sweep(*sweep)
            starts = self.starts(2 * turn)
            self.assertEqual(len(starts), 2 * turn)
            process.send_signal(how)
            err = process.communicate(timeout=120)[1]
            if how != signal.SIGKILL:
                self.assertEqual(process.returncode, 128 + how)
                self.assertRegex(err, r"\A(The scheduler .*\n)*mtc-study: interrupted.*\n\Z")
            self.expect_ended(starts)
        self.let_through(*range(12))
        self.expect_summary(self.sweep(*sweep), "12 run, 0 already there")
        self.assertEqual(len(self.starts(0)), 3 * 2 + 12)

    def test_ctrl_c_keeps_the_results_that_are_still_on_the_cluster(self):
        self.start_worker()
        sweep = self.gated(6)
        process = self.sweep(*sweep)
        self.starts(1)
        # The last of the submissions must be through before the study is frozen.
        self.wait_for(lambda: self.db.exists() and self.query("SELECT * FROM sqlite_master"))
        subprocess.run(["/usr/bin/python3", "-c", "import distributed, sys, time\n"
                        "client = distributed.Client(sys.argv[1])\n"
                        "while len(client.who_has()) < 6: time.sleep(0.05)", self.address],
                       check=True, timeout=120)
        process.send_signal(signal.SIGSTOP)
        for count in [1, 2, 3]:
            self.let_through(self.starts(count)[-1][0])
        starts = self.starts(4)
        process.send_signal(signal.SIGINT)
        process.send_signal(signal.SIGCONT)
        process.communicate(timeout=120)
        kept = len(list(self.folder.glob("mtc.db-unstored/*")))
        self.assertIn(kept, [2, 3])  # The scheduler may not have heard of the third yet.
        self.expect_ended(starts)
        self.assertEqual(self.query("SELECT status, count(*) FROM sweep_missing GROUP BY 1"),
                         [("unfinished", 6)])

        self.let_through(*range(6))
        self.expect_summary(self.sweep(*sweep), f"{6 - kept} run, {kept} already there")
        self.assertEqual(self.query("SELECT label FROM runs ORDER BY 1"),
                         [(str(n),) for n in range(6)])
        self.assertEqual(self.query("SELECT * FROM sweep_missing"), [])

    def test_it_says_when_there_are_no_workers_and_waits(self):
        self.write("d.csv", "name")
        sweep = [*self.gated(2), "--send=d.csv"]
        process = self.sweep(*sweep, "--wait-for-workers=0")
        self.assertRegex(process.communicate(timeout=120)[1], r"\A.* has had no workers .*\n\Z")
        self.assertEqual(process.returncode, 1)

        process = self.sweep(*sweep)
        self.expect_line(process, f"{self.address} has no workers")
        worker = self.start_worker()
        self.expect_line(process, "has workers now")
        starts = self.starts(1)
        worker.terminate()
        self.expect_line(process, f"{self.address} has no workers")
        self.expect_ended(starts)
        self.let_through(0, 1)
        self.start_worker()
        self.expect_summary(process, "2 run, 0 already there")

    def test_a_lost_scheduler_ends_the_sweep_and_fails_no_run(self):
        process = self.sweep(*SMALL)
        self.expect_line(process, "has no workers")
        self.scheduler.kill()
        self.assertRegex(process.communicate(timeout=120)[1], r"\A.* has gone away .*\n\Z")
        self.assertEqual((process.returncode, self.query("SELECT status FROM sweep_missing")),
                         (1, [("unfinished",)]))

    def test_files_of_one_name_reach_the_workers_and_a_large_one_is_sent_once(self):
        self.start_worker()
        for folder, content in [("the sites", "name,x_m,y_m\nmast,0,0"),
                                ("the packets", "device,time_s,direction,bytes\nm,0.1,ul,77"),
                                ("near", "name,x_m,y_m\nm,100,0"),
                                ("far", "name,x_m,y_m\nm,300,0")]:
            (self.folder / folder).mkdir()
            self.write(f"{folder}/my list.csv", content)
        size = 3_000_000
        self.write("large", random.Random(1).randbytes(size))
        with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor() as threads:
            sent = threads.submit(relay, listener, int(self.address.rpartition(":")[2]))
            self.address = f"tcp://127.0.0.1:{listener.getsockname()[1]}"
            err = self.expect_summary(self.sweep(
                "--duration=2s", "--normalUes=0", "--runs=3", "--send=large",
                "--sites=the sites/my list.csv", "--packets=the packets/my list.csv",
                "--vary", "devices", "near/my list.csv", "far/my list.csv"),
                "6 run, 0 already there")
            self.assertEqual(sent.result() // size, 1)
        self.assertNotIn("UserWarning", err)
        self.assertEqual(self.query(
            "SELECT point, ues.x_m, count(DISTINCT run_id) FROM sweep_runs JOIN ues USING (run_id) "
            "JOIN packets USING (run_id, ue_id) JOIN cells USING (run_id) "
            "WHERE bytes = 77 AND cells.name LIKE 'mast%' GROUP BY 1, 2 ORDER BY 2"),
            [('{"devices": "near/my list.csv"}', 100, 3),
             ('{"devices": "far/my list.csv"}', 300, 3)])
