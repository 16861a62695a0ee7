"""cminus-grade's confinement and limits. Each mock earns its point only if it gets at something that the test set up.
A second run without the sandbox shows that it would."""

import shutil
import socket
import unittest

from classroom import COMPILER, DOUBLE_TM, WRITE_DOUBLE, Classroom, can_confine, mock
from workspace import BIN


class WithoutBubblewrap(Classroom):
    def test_it_says_so_and_runs_nothing(self):
        self.write("class/ann/cc", mock())
        result = self.execute(["env", "PATH=/absent", str(BIN / "cminus-grade"), "suite", "class", "-oout", COMPILER],
                              2, "")
        self.assertIn("--no-sandbox", result.stderr)
        self.assertFalse((self.folder / "out/grades.csv").exists())


@unittest.skipUnless(can_confine(), "bubblewrap cannot run here")
class Confined(Classroom):
    confinement = []

    def only_unconfined(self, *options, **conditions):
        self.write("class/honest/cc", mock(valid=f"touch own /tmp/$$ && rm /tmp/$$ && {WRITE_DOUBLE}"))
        for name, condition in conditions.items():
            self.write(f"class/{name}/cc", mock(valid=f"{condition} && {WRITE_DOUBLE}"))
        self.grade(COMPILER, *options)
        self.assertEqual(self.scores(), {"honest": 1} | dict.fromkeys(conditions, 0))
        self.grade(COMPILER, "--no-sandbox", *options)
        self.assertEqual(set(self.scores().values()), {1})

    def test_answers_and_classmates_are_out_of_sight_even_in_a_readable_folder(self):
        for settings in ("", 'readable = [".."]'):
            self.write("suite/grade.toml", settings)
            self.only_unconfined(answers=f"grep -q 42 '{self.folder}/suite/double.stdout'",
                                 classmate=f"test -e '{self.folder}/class/honest/cc'",
                                 results=f"test -e '{self.folder}/out/.store'",
                                 writes=f"touch '{self.folder}/suite/double.cm' 2>/dev/null && "
                                        f"test -s '{self.folder}/suite/double.cm'")

    def test_a_readable_folder_is_only_that(self):
        self.write("tools/code", DOUBLE_TM)
        self.write("suite/grade.toml", 'readable = ["../tools"]')
        self.write("class/ann/cc", mock(valid=f"cd '{self.folder}/tools'; touch new; cp code \"$2\""))
        self.grade(COMPILER)
        self.assertEqual((self.scores(), (self.folder / "tools/new").exists()), ({"ann": 1}, False))

    @unittest.skipUnless(shutil.which("bash"), "it needs bash")
    def test_there_is_no_network(self):
        with socket.create_server(("127.0.0.1", 0)) as listener:
            self.only_unconfined(caller=f"bash -c ': >/dev/tcp/127.0.0.1/{listener.getsockname()[1]}'")

    def test_our_environment_is_not_handed_on(self):
        self.write("class/ann/cc", mock(valid="env >&2; exit 1"))
        self.shell("COURSE_NOTE=private cminus-grade suite class -o out --compiler './cc {source} {output}'")
        self.assertIn("HOME=/tmp", self.page("ann"))
        self.assertNotIn("COURSE_NOTE", self.page("ann"))

    def test_a_link_is_not_followed_for_it(self):
        self.write("model.tm", DOUBLE_TM)
        self.write("class/ann/cc", mock(valid=f"ln -s '{self.folder}/model.tm' \"$2\""))
        self.write("class/bo/cc", mock(valid='cp code "$2"'))
        (self.folder / "class/bo/code").symlink_to(self.folder / "model.tm")
        self.grade(COMPILER)
        self.assertEqual(self.scores(), {"ann": 0, "bo": 0})

    def test_the_build_and_the_code_are_confined_too(self):
        answer = f"{self.folder}/suite/double.stdout"
        self.write("class/builds/build", f"#!/bin/sh\necho \"echo $(cat '{answer}')\" >code\n")
        self.write("class/runs/build", f"#!/bin/sh\necho \"cat '{answer}'\" >code\n")
        options = ("--build=./build", "--compiler=sh -c 'cat code' {source}", "--runner=sh {output}")
        self.grade(*options)
        self.assertEqual(self.scores(), {"builds": 0, "runs": 0})
        self.grade("--no-sandbox", *options)
        self.assertEqual(self.scores(), {"builds": 1, "runs": 1})

    def test_a_crash_is_still_no_refusal(self):
        self.add_refusal_and_fault()
        self.write("class/ann/cc", mock(invalid="kill -SEGV $$"))
        self.grade(COMPILER)
        self.assertIn("killed by signal 11", self.page("ann"))

    def test_each_limit_stops_it(self):
        self.write("suite/grade.toml", "[limits]\nmemory_mb = 30\nprocesses = 12\noutput_mb = 1\ndisk_mb = 2\n")
        excesses = {
            "30 MB of memory": "text=$(head -c 60000000 /dev/zero | tr '\\0' x); sleep 600",
            "12 processes": "for i in $(seq 15); do sleep 600 & done; wait",
            "too much output": "head -c 3000000 /dev/zero",
            "2 MB of disk": "for i in 1 2 3; do head -c 1000000 /dev/zero >$i; done; sleep 600",
        }
        for name, script in excesses.items():
            self.write(f"class/{name}/cc", mock(valid=script))
        self.grade(COMPILER, "--timeout=120")
        for name in excesses:
            self.assertRegex(self.page(name), f"the compiler was stopped .*{name}")
