"""pcap files as tshark reads them, and runs that ConfigStore repeats."""

import subprocess
from collections import Counter

from harness import BUILD, ROOT, ProgramTest

EXAMPLE = "mtc-trace-example"


class Traces(ProgramTest):
    def frames(self, name):
        fields = ["frame.protocols", "udp.length", "_ws.malformed"]
        command = ["tshark", "-r", self.folder / name, "-T", "fields", "--disable-protocol",
                   "discard", *(word for field in fields for word in ["-e", field])]
        lines = subprocess.run(command, capture_output=True, text=True).stdout.splitlines()
        return Counter(tuple(line.split()) for line in lines)

    def test_tshark_finds_every_report_and_reply(self):
        for flag, ip in [("--Ipv6=false", "ip"), ("--Ipv6=true", "ipv6")]:
            self.succeed(EXAMPLE, flag)
            stack = f"eth:ethertype:{ip}:udp:data"
            for node, count in [(4, 6), (1, 2)]:
                self.assertEqual(self.frames(f"mtc-trace-{node}-0.pcap"),
                                 {(stack, "40"): count, (stack, "37"): count})

    def test_a_saved_run_repeats_exactly(self):
        def run(*flags):
            self.succeed(EXAMPLE, *flags)
            return {path.name: path.read_bytes() for path in self.folder.glob("*.pcap")}

        store = ["--ns3::ConfigStore::Filename=run.txt"]
        flags = ["--Ipv6=true", "--RngRun=5", "--Connection=Setup"]
        saved = run(*store, "--ns3::ConfigStore::Mode=Save", "--narrow", *flags)
        self.assertEqual(len(saved), 4)
        self.assertNotEqual(run(*flags), saved)
        self.assertEqual(run(*store, "--ns3::ConfigStore::Mode=Load"), saved)

    def test_the_manual_has_the_attributes_of_the_code(self):
        self.assertEqual(subprocess.check_output([BUILD / "mtc-print-attributes"], text=True),
                         (ROOT / "doc" / "attributes.md").read_text(), "run ./mtc doc")

    def test_the_manual_has_the_warnings_of_the_code(self):
        page = subprocess.check_output([BUILD / "mtc-print-attributes", "warnings"], text=True)
        self.assertEqual(page, (ROOT / "doc" / "warnings.md").read_text(), "run ./mtc doc")
