"""The simulator on a pseudo-terminal and on pipes, where the order of reads and writes matters."""

import os
import pty
import select
import signal
import subprocess

import workspace
from workspace import BIN

PATIENCE = 60


class Conversation(workspace.Workspace):
    def read_until(self, descriptor: int, expected: str) -> None:
        seen = b""
        while not seen.endswith(expected.encode()):
            self.assertTrue(select.select([descriptor], [], [], PATIENCE)[0], f"waited for {expected!r} after {seen!r}")
            seen += os.read(descriptor, 1)

    def start(self, *arguments: str, stdin: int, stdout: int) -> "subprocess.Popen[bytes]":
        process = subprocess.Popen([BIN / "tm", *arguments], cwd=self.folder, stdin=stdin, stdout=stdout,
                                   env=os.environ | {"TERM": "xterm"})
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def test_control_c_returns_to_the_prompt(self) -> None:
        self.write("loop.tm", "0: OUT 0,0,0\n1: LDA 7,-1(7) spin\n")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        process = self.start("loop", stdin=theirs, stdout=theirs)
        self.read_until(ours, "Enter command: ")
        os.write(ours, b"g\n")
        self.read_until(ours, "prints: 0\r\n")
        process.send_signal(signal.SIGINT)
        self.read_until(ours, "Interrupted\r\n    1:    LDA  7, -1(7)     spin\r\n")
        self.read_until(ours, "Enter command: ")
        os.write(ours, b"q\n")
        self.read_until(ours, "Simulation done.")
        self.assertEqual(process.wait(PATIENCE), 0)

    def test_a_pasted_minus_sign_is_not_dropped(self) -> None:
        self.write("echo.tm", "0: IN 0,0,0\n1: OUT 0,0,0\n")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        self.start("echo", stdin=theirs, stdout=theirs)
        self.read_until(ours, "Enter command: ")
        os.write(ours, b"g\n")
        self.read_until(ours, "IN instruction: ")
        os.write(ours, "\N{MINUS SIGN}12\n".encode())
        self.read_until(ours, "Illegal value")

    def test_output_is_flushed_before_waiting_for_input(self) -> None:
        self.write("ask.tm", "0: OUT 7,0,0\n1: IN 0,0,0\n2: OUT 0,0,0\n")
        process = self.start("--run", "ask.tm", stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert process.stdin and process.stdout
        self.read_until(process.stdout.fileno(), "1\n")
        os.write(process.stdin.fileno(), b"5\n")
        self.read_until(process.stdout.fileno(), "5\n")
