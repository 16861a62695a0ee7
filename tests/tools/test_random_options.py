"""Random programs under the options that are no part of a pipeline, and that `cminus-fuzz` therefore never gives.

For a longer hunt, set CMINUS_SEEDS to a range such as 1000:3000.
"""

import os
import random
import subprocess

import workspace
from workspace import NATIVE_TARGETS, with_random_counts

SEEDS = range(*map(int, os.environ.get("CMINUS_SEEDS", "0:24").split(":")))
LANGUAGES = ["louden", "guelph", "michigan", "cminor", "sysy", "cminusf", "bminor", "tiny"]


class RandomOptions(workspace.Workspace):
    def on_the_input(self, *command):
        return subprocess.run(command, cwd=self.folder, input=self.input, capture_output=True, check=False, timeout=120)

    def cminus(self, *options):
        return self.on_the_input(workspace.BIN / "cminus", "-w", "--verify-each", *self.dialect, *options, "program")

    def choose_program(self, seed):
        """Gives false if the seed's program runs long, faults or does something unspecified."""
        self.dialect = [f"--lang={LANGUAGES[seed % len(LANGUAGES)]}", "--bounds=both"]
        self.write("program", self.program("cminus-fuzz", f"--seed={seed}", *self.dialect, "--show=source").stdout)
        self.input = self.program("cminus-fuzz", f"--seed={seed}", *self.dialect, "--show=input").stdout.encode()
        self.expected = self.cminus("--run", "--sanitize", "--max-steps=40000")
        return b"run-time error" not in self.expected.stderr

    def expect_the_same(self, ran):
        self.assertEqual((ran.stdout, ran.returncode), (self.expected.stdout, self.expected.returncode),
                         f"{ran.args}: {ran.stderr}")

    def check_profiles(self, chance):
        target = f"--target={chance.choice(NATIVE_TARGETS)}"
        self.expect_the_same(self.cminus("--run", "--profile-generate=true"))
        self.expect_the_same(self.cminus("--run", "--profile-generate=native", target))
        self.assertEqual(self.read("native"), self.read("true"))
        self.write("wild", with_random_counts(self.read("true"), chance, [0, 1, 7, 1000, 2**48]))
        self.expect_the_same(self.cminus("--run", "--profile-use=true"))
        self.expect_the_same(self.cminus("--run", "--profile-use=wild"))
        self.expect_the_same(self.cminus("--run", "--profile-use=wild", "-g", target))

    def check_exports(self):
        """With every function open to C, the optimiser may assume nothing of its callers."""
        if "--lang=sysy" in self.dialect:
            return  # Its object files lack SysY's library.
        compiled = self.cminus("-c", "--export", "--target=x86-64", "-o", "exported.o")
        if b"a word here and a byte there" in compiled.stderr:
            return
        self.assertEqual(compiled.returncode, 0, compiled.stderr)
        self.shell("cc exported.o -o exported")
        self.expect_the_same(self.on_the_input("./exported"))

    def test_profiles_exports_and_line_tables_change_no_behaviour(self):
        checked = 0
        for seed in SEEDS:
            with self.subTest(seed=seed):
                if self.choose_program(seed):
                    self.check_profiles(random.Random(seed))
                    self.check_exports()
                    checked += 1
        print(f"{checked} of {len(SEEDS)} programs were usable")
        self.assertGreater(checked, len(SEEDS) // 4)
