"""cminus-grade: how it judges, what it takes in, and what it writes. test_grade_sandbox.py has the confinement."""

import html
import io
import json
import re
import shutil
import tarfile
import zipfile

from classroom import COMPILER, DOUBLE_TM, HALT, WRITE_DOUBLE, Classroom, can_confine, mock
from workspace import DOUBLE, ROOT

TRACE = r"printf 'java.lang.NullPointerException\n\tat CM.main(CM.java:9)\n' >&2"


class Judging(Classroom):
    def verdicts(self, **compilers):
        """The names of the tests that each passes."""
        for name, script in compilers.items():
            self.write(f"class/{name}/cc", script)
        self.grade(COMPILER)
        return {name: " ".join(key[5:] for key, value in row.items() if key.startswith("test ") and value != "0")
                for name, row in self.rows().items()}

    def test_each_way_of_refusing_counts_and_a_crash_does_not(self):
        self.add_refusal_and_fault()
        passed = self.verdicts(
            status=mock(), silent=mock(invalid=":"), words=mock(invalid=f"echo 'Error: line 2' >&2; {HALT}"),
            lax=mock(invalid=f"echo '0 errors'; {HALT}"), trace=mock(invalid=TRACE),
            signal=mock(invalid="kill -SEGV $$"),
            chatty=mock(valid=f"echo no error; {WRITE_DOUBLE}", invalid=f"echo no error; {HALT}"))
        for name in ("status", "silent", "words"):
            self.assertEqual(passed[name], "double refuse stray", name)
        for name in ("lax", "trace", "signal", "chatty"):
            self.assertEqual(passed[name], "double stray", name)

    def test_doing_nothing_earns_nothing(self):
        self.add_refusal_and_fault()
        passed = self.verdicts(halts=f"#!/bin/sh\n{HALT}\n", refuses="#!/bin/sh\nexit 1\n", idle="#!/bin/sh\n",
                               crashes="#!/bin/sh\necho '0: LD 0,-1(1)' >\"$2\"\n", absent="")
        self.assertEqual(set(passed.values()), {""})

    def test_a_fault_must_show(self):
        self.add_refusal_and_fault()
        passed = self.verdicts(halts=mock(faulty=HALT), traps=mock(faulty="echo '0: LD 0,-1(1)' >\"$2\""),
                               runs_on=mock(faulty="echo '0: LDC 0,7(0)\n1: OUT 0,0,0\n2: LD 0,-1(1)' >\"$2\""))
        self.assertEqual(passed, {"halts": "double refuse", "traps": "double refuse stray", "runs_on": "double refuse"})

    def test_the_course_may_name_its_own_signs(self):
        self.add_refusal_and_fault()
        self.write("suite/grade.toml", "[refusal]\nstatus = [4]\npattern = '^Nope'\n[fault]\npattern = '^7$'\n")
        seven = "echo '0: LDC 0,7(0)\n1: OUT 0,0,0' >\"$2\""
        passed = self.verdicts(usual=mock(), four=mock(invalid="exit 4", faulty=seven), nope=mock(invalid="echo Nope"))
        self.assertEqual(passed, {"usual": "double", "four": "double refuse stray", "nope": "double refuse"})

    def test_a_milestone_is_graded_by_what_it_accepts_and_refuses(self):
        shutil.rmtree(self.folder / "suite")
        self.write("suite/parser/good1.cminor", "error: integer;\n")
        self.write("suite/parser/bad1.cminor", "x: : :\n")
        self.write("suite/grade.toml", '[tests.parser]\ncompiler = "./cc -parse {source}"\n')
        self.write("class/right/cc", '#!/bin/sh\n! grep -q ": :" "$2" && cat "$2"\n')
        self.write("class/lax/cc", "#!/bin/sh\n")
        self.write("class/strict/cc", "#!/bin/sh\necho syntax error >&2\n")
        self.write("class/peeks/cc", '#!/bin/sh\ncase $2 in */bad*) exit 1; esac\n')
        self.grade()
        self.assertEqual(self.scores(), {"right": 2, "lax": 1, "strict": 0, "peeks": 1})

    def test_code_is_found_wherever_it_is_written(self):
        for name, place in {"beside": '>"${1%.cm}.tm"', "fixed": ">out.tm", "piped": ""}.items():
            self.write(f"class/{name}/cc", f"#!/bin/sh\necho '{DOUBLE_TM}' {place}\n")
        self.write("class/stale/cc", "#!/bin/sh\n")
        self.write("class/stale/out.tm", DOUBLE_TM)
        self.write("class/stdin/cc", f"#!/bin/sh\ngrep -q main && echo '{DOUBLE_TM}'\n")
        self.write("suite/grade.toml", '[students.stdin]\ncompiler = "./cc < {source}"\n')
        self.grade("--compiler=./cc {source}")
        self.assertEqual(self.scores(), {"beside": 1, "fixed": 1, "piped": 1, "stale": 0, "stdin": 1})
        self.assertEqual([file.parent.name for file in self.folder.rglob("out.tm")], ["stale"])

    def test_points_hidden_tests_and_exceptions(self):
        for name in ("easy/a", "easy/b", "easy/c", "secret/xyzzy"):
            self.write(f"suite/{name}.cm", DOUBLE.replace("21", "50505") if "secret" in name else DOUBLE)
            self.write(f"suite/{name}.stdout", "31337\n" if "secret" in name else "42\n")
        self.write("suite/grade.toml", """compiler = "./cc {source} {output}"
            [tests.easy]\ntotal = 10\n[tests."double.cm"]\npoints = 0.5\n[tests."sec*"]\npoints = 4\nhidden = true
            [students.late]\nonly = "easy"\n""")
        spy = f'#!/bin/sh\ncat seen >&2; cat "$1" >>seen; {HALT}\n'
        for name, script in {"ann": mock(), "late": mock(), "spy": spy}.items():
            self.write(f"class/{name}/cc", script)
        self.grade()
        self.assertEqual(self.read("out/grades.csv").splitlines()[1:3],
                         ["ann,10.5,14.5,,0.5,3.33,3.33,3.33,0", "late,10,10,,,3.33,3.33,3.33,"])
        self.grade("--timeout=20")
        for file in (file for name in ("ann", "spy") for file in (self.folder / "out" / name).rglob("*")):
            self.assertNotRegex(str(file) + (file.read_text() if file.is_file() else ""), "xyzzy|50505|31337|101010")
        results = json.loads(self.read("out/ann/results.json"))
        self.assertEqual((results["score"], results["tests"][-1]["visibility"]), (10.5, "hidden"))
        self.assertRegex(self.read("out/index.html"), r"who</th></tr>\n<tr><td>secret/xyzzy.*2 of 2")

    def test_a_slip_in_the_settings_stops_everything(self):
        self.write("class/ann/cc", mock())
        for text, message in {
            "[tests.double]\nhiden = true": "grade.toml:2: there is no setting 'hiden' here; did you mean 'hidden'?",
            "[tests.doubel]\nhidden = true": "'doubel', which is no test",
            "[limits]\nseconds = 'ten'": "'seconds' must be a whole number",
            "[tests.double]\npoints = -1": "'points' must be a number",
            "output_filter = '('": "no regular expression",
            "compiler = ": "grade.toml:1: ",
            "[=]": "grade.toml:1: ",
            "# Zoë\n[students.Zoë]": "grade.toml:2: ",
        }.items():
            self.write("suite/grade.toml", text + "\n")
            self.assertIn(message, self.grade(COMPILER, status=1))
        self.write("suite/grade.toml", "")
        self.assertIn("say how to compile", self.grade(status=2))
        self.assertIn("folder of their own", self.grade(COMPILER, "-o", "class/out", status=2))
        self.write("suite/new.cm", DOUBLE)
        self.assertIn("has no expected output", self.grade(COMPILER, status=1))


class Submissions(Classroom):
    def zip(self, name, files):
        (self.folder / "class").mkdir(exist_ok=True)
        with zipfile.ZipFile(self.folder / "class" / name, "w", zipfile.ZIP_DEFLATED) as archive:
            for path, text in files.items():
                archive.writestr(path, text)

    def tar(self, name, *members):
        """Each is a path, a type, and its text or the target of its link."""
        (self.folder / "class").mkdir(exist_ok=True)
        with tarfile.open(self.folder / "class" / name, "w:gz") as archive:
            for path, kind, text in members:
                info = tarfile.TarInfo(path)
                info.type = kind
                info.size, info.linkname = (len(text), "") if kind == tarfile.REGTYPE else (0, text)
                archive.addfile(info, io.BytesIO(text.encode()))

    def test_they_come_as_students_send_them(self):
        self.zip("Zoë O'Brien.ZIP", {"my prøject/cc": mock(), "__MACOSX/._cc": "", ".DS_Store": ""})
        self.tar("bo.tar.gz", ("./a/b/real", tarfile.REGTYPE, mock()), ("./a/b/too", tarfile.LNKTYPE, "./a/b/real"),
                 ("./a/b/cc", tarfile.SYMTYPE, "too"))
        self.write("class/bo/final/cc", "#!/bin/sh\n")
        self.write("class/index.html/cc", mock())
        self.write("class/notes.txt", "")
        self.write("class/torn.zip", "PK, and no more")
        self.assertIn("'notes.txt' is neither", self.grade(COMPILER))
        self.assertEqual(self.scores(), {"Zoë O'Brien": 1, "bo": 0, "bo.tar.gz": 1, "index.html+": 1, "torn": 0})
        self.assertIn("cannot be unpacked", self.page("torn"))

    def test_wrapping_comes_off_but_a_folder_that_the_command_names_stays(self):
        self.write("class/ann/project/bin/cc", mock())
        (self.folder / "class/bo").mkdir()
        self.zip("bo/upload.zip", {"project/bin/cc": mock()})
        self.grade("--compiler=./bin/cc {source} {output}")
        self.assertEqual(self.scores(), {"ann": 1, "bo": 1})

    def test_an_archive_stays_in_its_folder_and_within_its_limit(self):
        self.write("outside/kept", "kept")
        outside = str(self.folder / "outside")
        self.zip("dots.zip", {"../../../../../outside/kept": "lost"})
        self.tar("whole.tgz", (f"{outside}/kept", tarfile.REGTYPE, "lost"))
        self.tar("through.tgz", ("door", tarfile.SYMTYPE, outside), ("door/kept", tarfile.REGTYPE, "lost"))
        self.tar("hard.tgz", ("cc", tarfile.LNKTYPE, f"{outside}/kept"))
        self.zip("large.zip", {"cc": mock(), "zeros": "0" * 2_000_000})
        self.write("suite/grade.toml", "[limits]\nsubmission_mb = 1\n")
        self.grade(COMPILER)
        for student, row in self.rows().items():
            self.assertIn("cannot be unpacked", row["problem"], student)
        self.assertIn("limit of 1 MB", self.rows()["large"]["problem"])
        self.assertEqual([file.read_text() for file in (self.folder / "outside").iterdir()], ["kept"])

    def test_a_broken_build_or_a_hang_costs_only_its_own_student(self):
        self.write("class/ann/cc.txt", mock())
        self.write("class/broken/README", "")
        self.write("class/hangs/cc.txt", "#!/bin/sh\nsleep 600\n")
        self.write("class/loops/cc.txt", mock(valid="echo '0: LDC 7,0(0)' >\"$2\""))
        self.grade(COMPILER, "--build=cp *.txt cc && chmod +x cc", "--timeout=3")
        self.assertEqual(self.scores(), {"ann": 1, "broken": 0, "hangs": 0, "loops": 0})
        self.assertRegex(self.page("broken"), r"(?s)the build exited with status 1.*cp: ")
        self.assertIn("the compiler timed out", self.page("hangs"))
        self.assertIn("its code timed out", self.page("loops"))
        self.assertFalse((self.folder / "class/ann/cc").exists())

    def test_a_second_run_redoes_only_what_changed(self):
        log = self.folder / "log"
        for name in ("ann", "bo"):
            self.write(f"class/{name}/cc", mock(valid=f"echo {name} >>'{log}'; {WRITE_DOUBLE}"))

        def work(*options):
            log.write_text("")
            self.grade(COMPILER, f"--build=echo build >>'{log}'", "-j1", *options)
            return log.read_text().split()

        self.assertEqual(work(), ["build", "ann", "build", "bo"])
        self.write("suite/grade.toml", "[tests.double]\npoints = 3\n")
        self.assertEqual((work(), self.scores()), ([], {"ann": 3, "bo": 3}))
        self.write("class/bo/README", "Changed.")
        self.assertEqual(work(), ["build", "bo"])
        self.write("suite/double.stdout", "43\n")
        self.assertEqual((work(), self.scores()), (["ann", "bo"], {"ann": 0, "bo": 0}))
        self.assertEqual(work("--fresh"), ["build", "ann", "build", "bo"])


class Feedback(Classroom):
    def test_a_failure_comes_with_all_that_is_needed_to_repeat_it(self):
        self.write("class/ann/cc", mock(valid=f"{TRACE}; echo '0: IN 0,0,0\n1: OUT 0,0,0 half done' >\"$2\""))
        self.grade(COMPILER)
        boxes = dict(re.findall(r"<figcaption>(.*?)</figcaption><pre>\n(.*?)</pre>", self.page("ann"), re.DOTALL))
        self.assertEqual([boxes[name] for name in ("Input", "Expected", "Got")], ["21\n", "42\n", "21\n"])
        self.assertIn("NullPointerException", boxes["Your compiler said"])
        self.assertIn("the compiler crashed", self.page("ann"))
        self.assertIn("half done", self.page("ann"))
        repeat = html.unescape(boxes["To repeat the test"])
        self.assertEqual(self.shell(f"cp -r out/ann/failed class/ann; cd class/ann\n{repeat}").stdout, "21\n")

    def test_names_and_output_stay_text(self):
        name = '=1+1,"<img src=x>#?'
        self.write(f"class/{name}/cc", mock(valid=r"printf '</pre><script>\377\033' >&2; exit 1"))
        self.grade(COMPILER)
        self.assertEqual(list(self.rows()), ["'" + name])
        for page in (self.page(name), self.read("out/index.html")):
            self.assertNotRegex(page, "<img|<script")
        self.assertIn('href="%3D1%2B1%2C%22%3Cimg%20src%3Dx%3E%23%3F/index.html"', self.read("out/index.html"))
        (test,) = json.loads(self.read(f"out/{name}/results.json"))["tests"]
        self.assertEqual((test["output_format"], "<script>" in test["output"]), ("text", True))


class Recipes(Classroom):
    """Each recipe of the manual, on a mock compiler's code for its machine."""

    confinement = [] if can_confine() else ["--no-sandbox"]
    LIBRARY = ('#include <stdio.h>\nint input(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }\n'
               'void output(int n) { printf("%d\\n", n); }\n')

    def check(self, title, programs, code):
        if not all(shutil.which(program) for program in programs):
            self.skipTest(f"it needs {programs}")
        manual = (ROOT / "docs/reference/grading.md").read_text()
        recipe = re.search(rf"^# {title}.*\n((?:\w.*\n)+)", manual, re.MULTILINE).group(1)
        self.write("suite/grade.toml", recipe.replace("lli ", f"{programs[0]} "))
        self.write("suite/library.c", self.LIBRARY)
        self.write("class/ann/code", code)
        self.write("class/bo/code", "Not code.\n")
        self.grade("--compiler=sh -c 'cp code $1' {source} {output}", "--timeout=120")
        self.assertEqual(self.scores(), {"ann": 1, "bo": 0}, self.page("ann"))

    def test_spim(self):
        self.check("MIPS", ["spim"], "main: li $v0, 5\nsyscall\nadd $a0, $v0, $v0\nli $v0, 1\nsyscall\njr $ra\n")

    def test_gcc(self):
        self.check("x86-64", ["x86_64-linux-gnu-gcc"],
                   ".globl main\nmain: push %rbp\ncall input\nlea (%rax,%rax), %edi\ncall output\npop %rbp\nret\n")

    def test_qemu(self):
        self.check("RISC-V", ["riscv64-linux-gnu-gcc", "qemu-riscv64"],
                   ".globl main\nmain: call input\naddw a0, a0, a0\ncall output\nli a0, 0\ncall exit\n")

    def test_lli(self):
        self.check("LLVM", ["lli-19", "gcc"],
                   "declare i32 @input()\ndeclare void @output(i32)\ndefine i32 @main() {\n%n = call i32 @input()\n"
                   "%d = add i32 %n, %n\ncall void @output(i32 %d)\nret i32 0\n}\n")
