"""Files, streams and processes that do not behave in the usual way."""

import os
import signal
import subprocess
import time
import unittest
from pathlib import Path

import workspace
from workspace import BIN, DOUBLE, GOOD_COMPILER

ENDLESS = "void main(void) { while (1) output(1); }\n"


def wait_until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("it never happened")


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class Files(workspace.Workspace):
    def setUp(self):
        super().setUp()
        self.write("p.cm", DOUBLE)

    def test_lost_output_ends_the_run(self):
        self.write("endless.cm", ENDLESS)
        for way in ("--engine=reference", "--engine=threaded", "", "--sanitize", "--stop-after=to-tac"):
            self.assertIn("cannot write", self.shell(f"cminus --run {way} endless.cm >/dev/full", status=2).stderr)
        self.shell("trap '' PIPE; set -o pipefail; cminus --run endless.cm | true", status=2)
        self.shell("cminus --stats p.cm 2>/dev/full", status=2)

    def test_a_source_on_standard_input_is_not_overwritten(self):
        self.shell("cminus - -o p.cm <p.cm", status=2)
        self.assertEqual(self.read("p.cm"), DOUBLE)

    def test_a_name_for_a_descriptor_adds_to_it(self):
        for command in ("-o /dev/fd/1 >>log", "-o /dev/fd/5 5>>log", "--run --profile-output=/dev/stderr 2>>log <<<1"):
            self.write("log", "earlier\n")
            self.shell(f"cminus p.cm {command}")
            self.assertRegex(self.read("log"), r"(?s)^earlier\n.*OUT")

    def test_links_are_written_through(self):
        self.shell("ln -s new dangling; touch old; ln old hard; cminus p.cm -o dangling; cminus p.cm -o hard")
        self.assertTrue((self.folder / "dangling").is_symlink())
        self.assertIn("OUT", self.read("new"))
        self.assertIn("OUT", self.read("old"))

    @unittest.skipIf(os.geteuid() == 0, "root may write anywhere")
    def test_a_file_in_a_read_only_folder_is_written(self):
        self.write("locked/p.tm", "")
        self.shell("chmod a-w locked; cminus p.cm -o locked/p.tm")
        self.assertIn("OUT", self.read("locked/p.tm"))

    def test_input_that_cannot_be_read_is_not_its_end(self):
        self.assertIn("cannot read 'standard input'", self.shell("cminus --run p.cm </", status=2).stderr)

    def test_a_non_blocking_pipe_is_waited_for(self):
        self.write("ask.cm", "void main(void) { output(1); output(input()); }")
        reader, writer = os.pipe()
        os.set_blocking(reader, False)
        with subprocess.Popen([BIN / "cminus", "--run", "ask.cm"], cwd=self.folder, stdin=reader,
                              stdout=subprocess.PIPE) as process:
            self.assertEqual(process.stdout.readline(), b"1\n")
            time.sleep(0.1)
            os.write(writer, b"5\n")
            self.assertEqual(process.stdout.read(), b"5\n")
        os.close(reader)
        os.close(writer)

    def test_more_memory_is_never_worse(self):
        if self.shell("ulimit -v 200000; cminus --version || echo refused").stdout == "refused\n":
            self.skipTest("a sanitizer needs more address space")
        for limit in range(200_000, 500_000, 50_000):
            self.assertEqual(self.shell(f"ulimit -v {limit}; cminus --run p.cm <<<21").stdout, "42\n")


@unittest.skipUnless(Path("/proc/self/stat").exists(), "these look for processes in /proc")
class Processes(workspace.Workspace):
    def setUp(self):
        super().setUp()
        self.write("tests/p.cm", DOUBLE)
        self.write("tests/p.stdout", "42\n")
        self.write("slow", "#!/bin/sh\ntimeout 200 sh -c 'echo $$ >id.new; mv id.new id; exec sleep 200'\nexit 1\n")
        (self.folder / "scratch").mkdir()

    def start_grading(self, *options):
        def restore_signals():
            for number in (signal.SIGINT, signal.SIGQUIT):
                signal.signal(number, signal.SIG_DFL)

        (self.folder / "id").unlink(missing_ok=True)
        process = subprocess.Popen([BIN / "cminus-golden", *options, "tests"], cwd=self.folder,
                                   env={**os.environ, "TMPDIR": "scratch"}, stdout=subprocess.DEVNULL,
                                   preexec_fn=restore_signals)
        self.addCleanup(process.kill)
        wait_until((self.folder / "id").exists)
        return process, int(self.read("id"))

    def test_a_signal_leaves_nothing_behind(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGQUIT):
            process, sleeper = self.start_grading("--compiler=./slow {source}")
            process.send_signal(number)
            self.assertEqual(process.wait(), -number)
            self.assertEqual(os.listdir(self.folder / "scratch"), [])
            wait_until(lambda: not is_running(sleeper))

    def test_a_timeout_stops_other_process_groups_too(self):
        process, sleeper = self.start_grading("--compiler=./slow {source}", "--timeout=2")
        self.assertEqual(process.wait(), 1)
        wait_until(lambda: not is_running(sleeper))

    def test_time_spent_suspended_does_not_count(self):
        command = GOOD_COMPILER.format(source='"$1"', output="-")
        self.write("waits", "#!/bin/sh\necho $$ >id.new; mv id.new id\n"
                            f"until [ -e go ]; do sleep 0.01; done\n{command}\n")
        process, compiler = self.start_grading("--compiler=./waits {source}", "--timeout=4")
        process.send_signal(signal.SIGSTOP)
        self.write("go", "")
        wait_until(lambda: not is_running(compiler))
        time.sleep(4.2)
        process.send_signal(signal.SIGCONT)
        self.assertEqual(process.wait(), 0)

    def test_statuses_survive_an_ignored_sigchld(self):
        self.write("fails", f"#!/bin/sh\n{GOOD_COMPILER.format(source='$1', output='-')}\nexit 1\n")
        result = self.shell("trap '' CHLD; exec cminus-golden --compiler='./fails {source}' tests", status=1)
        self.assertIn("exited with status 1", result.stdout)
