"""Other people's .tm files, and calls into other people's C."""

import ctypes.util
import unittest

import workspace
from workspace import DOUBLE

SUM_OF_ARGUMENTS = "0: LD 1,1(0)\n1: LD 2,2(0)\n2: ADD 1,1,2\n3: OUT 1,0,0\n"
FIXED_TOP = "0: LD 6,0(0)\n1: LDC 1,42(0)\n2: ST 1,-3(6)\n3: LD 2,1020(0)\n4: OUT 2,0,0\n"


class OtherPeoplesCode(workspace.Workspace):
    def tm(self, code, *options, status=0):
        self.write("p.tm", code)
        return self.program("tm", "--run", "p.tm", *options, status=status)

    def test_arguments_may_go_into_memory(self):
        result = self.tm(SUM_OF_ARGUMENTS, "--arguments-in-memory", "--", "50", "-8")
        self.assertEqual((result.stdout, result.stderr), ("42\n", ""))
        self.assertIn("--arguments-in-memory", self.tm(SUM_OF_ARGUMENTS, "--", "50").stderr)
        self.assertIn("not 'x'", self.tm(SUM_OF_ARGUMENTS, "--arguments-in-memory", "--", "x", status=2).stderr)

    def test_a_fixed_top_address_earns_a_warning(self):
        self.assertIn("--dmem=1024", self.tm(FIXED_TOP).stderr)
        result = self.tm(FIXED_TOP, "--dmem=1024")
        self.assertEqual((result.stdout, result.stderr), ("42\n", ""))
        self.assertEqual(self.tm(FIXED_TOP.replace("1020(0)", "-3(6)")).stderr, "")

    def test_the_tools_can_give_the_books_memory(self):
        self.write("tests/p.cm", DOUBLE)
        self.write("tests/p.stdout", "42\n")
        compiler = "--compiler=" + self.compiler_that_writes("cc", FIXED_TOP)
        self.program("cminus-golden", compiler, "tests", status=1)
        self.program("cminus-golden", compiler, "--dmem=1024", "tests")
        self.program("cminus-lab", "compare", compiler, "--dmem=1024", "tests")
        self.program("cminus-fuzz", "--compiler", workspace.GOOD_COMPILER, "--dmem=1024", "--count=3", "--timeout=300")

    def test_a_refusal_says_what_kind_of_file_it_is(self):
        for code, reason in {"0: OUTNL 0,0,0\n": "dialect", ".WORD 5\n0: HALT\n": "dialect",
                             "LDC 1,2(0)\nHALT\n": "needs its address", "top: IN 1,0,0\n": "needs its address"}.items():
            complaint = self.tm(code, status=1).stderr
            self.assertIn(reason, complaint)
            self.assertNotIn("no TM code", complaint)

    def test_a_stray_carriage_return_does_not_end_a_comment(self):
        self.assertEqual(self.tm("* one\rtwo\n0: LDC 1,5(0) five\r2: too\n1: OUT 1,0,0\n").stdout, "5\n")
        self.assertEqual(self.tm("* old\r0: LDC 1,5(0)\r1: OUT 1,0,0\n").stdout, "5\n")


class CFunctions(workspace.Workspace):
    def run_main(self, declarations, body, *options, status=0):
        self.write("p.cminor", f"{declarations}\nmain: function void () = {{ {body} }}\n")
        return self.program("cminus", "--run", "-w", "p.cminor", *options, status=status)

    def c_library(self):
        name = ctypes.util.find_library("c")
        if not name or "libffi" in self.run_main("", "", f"--link={name}").stderr:
            raise unittest.SkipTest("no --link")
        return f"--link={name}"

    def test_the_end_of_the_input_is_no_letter(self):
        declarations = "".join(f"{name}: function integer (c: integer);" for name in ("toupper", "tolower", "isalpha"))
        result = self.run_main(declarations, "print toupper(-1), tolower(-1), isalpha(256 + 65), toupper(97);")
        self.assertEqual(result.stdout, "-1-1065")

    def test_getchar_gives_the_bytes(self):
        self.run_main("getchar: function integer ();", 'print getchar(), " ", getchar(), " ", getchar();')
        self.assertEqual(self.shell(r"printf '\377\376A\0' | cminus --run p.cminor").stdout, "255 254 65")

    def test_a_function_that_the_kernel_serves_is_found(self):
        result = self.run_main("gettimeofday: function boolean (time: array [] integer, zone: integer);",
                               "now: array [2] integer; gettimeofday(now, 0); print now[0] > 0;", self.c_library())
        self.assertEqual(result.stdout, "true")

    def test_data_is_not_called(self):
        result = self.run_main("stdout: function void ();", "stdout();", self.c_library(), status=1)
        self.assertIn("is data", result.stderr)

    def test_a_variadic_function_gets_its_floats(self):
        self.write("p.tac", 'tac 1\nmachine extended 64\nimport printf(string, real, character)\nfunction main() {\n'
                            'start:\n    call_import printf("%.2f %c", 1.25, 65)\n    return\n}\n')
        self.assertEqual(self.program("cminus", "--run", "p.tac", self.c_library()).stdout, "1.25 A")

    def test_a_link_that_does_nothing_earns_a_warning(self):
        self.c_library()
        self.assertIn("warning: cannot link 'nosuch.so'", self.run_main("", "", "--link=nosuch.so").stderr)
        self.write("own.c", "long rand(void) { return 4; }")
        self.shell("cc -shared -fPIC -w -o own.so own.c")
        result = self.run_main("rand: function integer ();", "rand();", "--link=own.so")
        self.assertIn("built-in 'rand'", result.stderr)
