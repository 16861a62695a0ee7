"""The compiler's command line: where its output goes, its dumps, and passes in other programs."""

import json
import re
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

import workspace
from workspace import BIN, ROOT

PROGRAM = """int twice(int n) { return n + n; }
void main(void) {
    int i; i = 0;
    while (i < 3) { output(twice(i) + 2 * 3); i = i + 1; }
}
"""
PRINTED = "6\n8\n10\n"


class Compiler(workspace.Workspace):
    def setUp(self) -> None:
        super().setUp()
        self.write("p.cm", PROGRAM)

    def out(self, *arguments: str) -> str:
        return self.program("cminus", *arguments).stdout

    def err(self, *arguments: str, status: int = 0) -> str:
        return self.program("cminus", *arguments, status=status).stderr

    def fed(self, text: str, *arguments: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([str(BIN / "cminus"), *arguments], cwd=self.folder, input=text, capture_output=True,
                              text=True, check=False)

    def files(self) -> list[str]:
        return sorted(str(path.relative_to(self.folder)) for path in self.folder.rglob("*") if path.is_file())


class Output(Compiler):
    def test_only_a_plain_compilation_writes_a_file(self) -> None:
        for option in ("--run", "--check", "--dump-after=scan", "--stop-after=parse", "--print-pipeline"):
            self.out(option, "p.cm")
        self.assertEqual(self.files(), ["p.cm"])
        self.out("p.cm")
        self.assertEqual(self.read("p.tm"), self.out("-o", "-", "p.cm"))
        self.assertEqual(self.program("tm", "--run", "p.tm").stdout, PRINTED)

    def test_standard_input_goes_to_standard_output(self) -> None:
        self.assertIn("HALT", self.fed(PROGRAM, "-").stdout)

    def test_the_source_is_never_overwritten(self) -> None:
        (self.folder / "link").symlink_to("p.cm")
        self.write("q.tm", PROGRAM)
        for arguments in (["-o", "link"], ["--report=./p.cm"], ["--run", "--profile-output=p.cm"]):
            self.assertIn("destroy the source", self.err(*arguments, "p.cm", status=2))
        self.assertIn("destroy the source", self.err("q.tm", status=2))
        self.assertEqual([self.read("p.cm"), self.read("q.tm")], [PROGRAM, PROGRAM])

    def test_errors_leave_an_old_output_alone(self) -> None:
        self.write("p.cm", "void main(void) { int unused; }")
        self.write("p.tm", "kept")
        self.assertIn("p.cm:1:23: error: ", self.err("-Werror", "p.cm", status=1))
        self.assertEqual(self.read("p.tm"), "kept")
        self.assertEqual(self.err("-w", "p.cm"), "")

    def test_diagnostics_as_json(self) -> None:
        self.assertEqual(json.loads(self.out("--check", "--format=json", "p.cm"))["diagnostics"], [])
        self.write("p.cm", "void main(void) {\n x = 1; }")
        self.assertEqual(json.loads(self.err("--format=json", "p.cm", status=1))["diagnostics"][0]["line"], 2)

    def test_bad_usage_is_explained(self) -> None:
        for arguments, message in {
            "--check --run": "cannot be used with",
            "-O4": "-O",
            "--dump-phases --allocator=exec:mine": "has no phases",
            "--dump-after=inlin": "did you mean 'inline'",
            "-O0 --dump-after=inline": "does not run in this pipeline",
            "--dump-function=twise": "did you mean 'twice'",
            "--run --stop-after=parse": "cannot run before",
            "--stop-after=scan,parse": "takes one pass",
            "--sanitize --profile": "needs TM code",
            "--dump-dir=p.cm/dumps": "cannot create",
            "--report=same -o same": "the same file",
        }.items():
            self.assertIn(message, self.err(*arguments.split(), "p.cm", status=2))


class Examples(Compiler):
    def test_each_runs_without_a_warning(self) -> None:
        runs = {
            "gcd.cm": ("1071 462", "21\n"),
            "primes.cm": ("12", "2\n3\n5\n7\n11\n"),
            "queens.cm": ("6", "4\n"),
            "roots.cm": ("2 0", "1.414214\ndone\n"),
            "pascal.cminor": ("", "1 4 6 4 1 (the sum is 2^4: true)\n"),
            "paths.sy": ("", "from 4, 5: 26 21 17 6 0\n"),
            "interest.cminus": ("", "\n16\n"),
            "spread.bminor": ("", "mean\t1.750000\ndeviation\t0.091287\n"),
            "collatz.tny": ("3", "10\n5\n16\n8\n4\n2\n1\n"),
        }
        for example in (ROOT / "examples").glob("*.*"):
            if example.suffix == ".py":
                continue
            with self.subTest(example.name):
                text, ending = runs[example.name]
                result = self.fed(text, "--run", str(example))
                self.assertEqual((result.returncode, result.stdout[-len(ending):], result.stderr), (0, ending, ""))


class Dumps(Compiler):
    def test_dumps_are_valid_input(self) -> None:
        for after in ("to-tac", "to-ssa", "inline-cheap.1"):
            for form in ("text", "json"):
                self.write("dump", self.out(f"--dump-after={after}", f"--format={form}", "p.cm"))
                self.assertEqual(self.out("--run", "dump"), PRINTED)
        self.write("dump.tm", self.out("--dump-after=resolve-labels", "p.cm"))
        self.assertEqual(self.program("tm", "--run", "dump.tm").stdout, PRINTED)

    def test_a_fault_in_a_dump_is_reported_in_its_source(self) -> None:
        self.write("d.tac", 'tac 1\nsource "s.cm"\nfunction main() {\ne:\nx = div 1, 0 @7:1\nreturn\n}\n')
        for option in ("-O2", "--stop-after=to-ssa"):
            self.assertIn("s.cm:7: run-time error: division by zero", self.err("--run", option, "d.tac", status=3))

    def test_changed_shows_only_what_changed(self) -> None:
        diffs = self.out("--passes=propagate-constants,propagate-constants", "--dump-after=propagate-constants",
                         "--dump-changed", "p.cm")
        self.assertEqual(re.findall(r"^\+\+\+ .*", diffs, re.MULTILINE), ["+++ after propagate-constants"])
        self.assertRegex(diffs, r"\n-.* mul 2, 3")

    def test_one_function_at_every_stage(self) -> None:
        dumps = self.out("-O0", "--dump-function=twice", "p.cm")
        self.assertIn("after parse", dumps)
        self.assertIn("after resolve-labels", dumps)
        self.assertNotIn("OUT", dumps)

    def test_a_folder_of_numbered_files(self) -> None:
        self.assertEqual(self.out("--dump-dir=d", "--dump-before=scan", "--dump-after=scan,parse", "p.cm"), "")
        self.assertEqual(self.files(), ["d/001-before-scan.source", "d/001-scan.tokens", "d/002-parse.ast", "p.cm"])

    def test_every_ir_as_json(self) -> None:
        dumps = [json.loads(line) for line in self.out("--format=json", "--dump-after=all", "p.cm").splitlines()]
        latest = {dump["ir"]: dump for dump in dumps}
        self.assertEqual(list(latest), ["tokens", "ast", "typed", "tac", "ssa", "mir", "tm"])
        self.assertEqual({dump["version"] for dump in dumps}, {1})
        self.assertEqual(latest["tokens"]["tree"]["children"][1]["position"], [1, 5])
        self.assertEqual(latest["mir"]["stage"], "framed")
        self.assertIn("OUT", [instruction["op"] for instruction in latest["tm"]["code"]])

    def test_the_allocator_sees_live_values(self) -> None:
        graph = self.out("-O0", "--format=dot", "--stop-after=select-instructions", "--dump-function=main", "p.cm")
        self.assertRegex(graph, r"; live: i\b")
        self.assertEqual(graph.count("[label=yes]"), 1)

    @unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
    def test_text_stays_text_in_every_graph(self) -> None:
        self.write("p.cm", r'main: function void () = { print "</script> &amp; \"]; x -> y \\N"; }')
        self.out("-O1", "--format=dot", "--dump-dir=d", "--dump-changed", "p.cm")
        drawn = {}
        for path in (self.folder / "d").iterdir():
            picture = subprocess.run(["dot", "-Tsvg", path], capture_output=True, check=True)
            self.assertEqual(picture.stderr, b"")
            drawn[path.stem[4:]] = "".join(ElementTree.fromstring(picture.stdout).itertext())
        for name in ("typecheck", "to-tac"):
            self.assertIn(r'"</script> &amp; \"]; x -> y \\N"', drawn[name])

    def test_logs_go_to_standard_error(self) -> None:
        for option, pattern in {
            "-v": r"running parse: tokens -> ast",
            "--time-passes": r"\d  parse\n(.*\n)*.* 100\.0 .* total\n",
            "--remarks=inline-cheap": r"\Ap\.cm:4:\d+: remark: .*twice.* \[inline-cheap\]\n",
            "--stats": r"inline-cheap: 1 done, 0 missed\n(.*\n)*size: \d+\n",
        }.items():
            result = self.program("cminus", option, "p.cm")
            self.assertEqual(result.stdout, "")
            self.assertRegex(result.stderr, pattern)


class ExternalPasses(Compiler):
    def failure(self, script: str, *options: str) -> str:
        self.write("mine", f"#!/bin/sh\n{script}\n")
        message = self.err("--passes=to-ssa,exec:./mine", *options, "p.cm", status=70)
        self.assertIn("error: pass 'exec:./mine' ", message)
        self.assertNotIn("bug in cminus", message)
        self.assertEqual(self.files(), ["mine", "p.cm"])
        return message

    def test_one_that_changes_nothing(self) -> None:
        self.write("mine", "#!/bin/sh\necho \"$1\" >&2; cat\n")
        result = self.program("cminus", "--passes=exec:./mine '$(a b)',O2", "--dump-changed", "--dump-after=exec",
                              "--remarks=exec", "--run", "p.cm")
        self.assertEqual(result.stdout, PRINTED)
        self.assertIn("p.cm: remark: $(a b) [", result.stderr)

    def test_its_failures_are_its_own(self) -> None:
        self.assertRegex(self.failure("echo sorry >&2; exit 3"), r"status 3\n.*\n  sorry")
        self.assertIn("signal", self.failure("kill -SEGV $$"))
        self.assertIn("timed out", self.failure("sleep 60", "--exec-timeout=1"))
        self.assertIn("not JSON", self.failure("echo hello"))
        self.assertIn("is never defined", self.failure("""sed 's/"args":\\["n"/"args":["m"/'"""))
        self.assertIn("./absent", self.err("--passes=exec:./absent", "p.cm", status=2))

    def test_run_each_blames_it(self) -> None:
        message = self.failure("""sed 's/"mul"/"add"/'""", "--run-each")
        self.assertIn("-6\n-8\n-10\n+5\n+7\n+9\n", message)
        self.assertRegex(message, r"\n\+.* add 2, 3")


class RunEach(Compiler):
    def test_input_is_read_once_and_output_written_once(self) -> None:
        self.write("p.cm", workspace.DOUBLE)
        result = self.fed("21", "--run-each", "--stats", "p.cm")
        self.assertEqual((result.returncode, result.stdout), (0, "42\n"))
        self.assertEqual(result.stderr, self.fed("21", "--run", "--stats", "p.cm").stderr)

    def test_a_fault_is_the_programs(self) -> None:
        self.write("p.cm", "int f(int n) { return f(n + 1) / n; }\nvoid main(void) { output(1); output(f(1)); }")
        result = self.program("cminus", "--run-each", "--dmem=5000", "p.cm", status=3)
        self.assertEqual(result.stdout, "1\n")
        self.assertIn("stack", result.stderr)

    def test_an_unchecked_subscript_is_no_passs_fault(self) -> None:
        self.write("p.cm", "int a[2]; int b[9];\nvoid main(void) { int i; i = 3;\na[i] = 1; output(a[0] + b[0]); }")
        self.assertIn("p.cm:3: warning: this subscript is outside", self.err("--run-each", "p.cm"))
        self.assertIn("p.cm:3: run-time error: ", self.err("--sanitize", "p.cm", status=3))
