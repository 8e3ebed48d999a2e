"""What the end-to-end tests share: the program, small models, and a folder and home for each test."""

import functools
import json
import os
import pty
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

# A shell starts a background job with SIGINT ignored, and scripted solvers could then not trap it.
signal.signal(signal.SIGINT, signal.default_int_handler)

ROOT = Path(__file__).resolve().parents[2]
FZNDOM = Path(os.environ.get("FZNDOM", ROOT / "build/fzndom"))
SANITIZED = bool(os.environ.get("SANITIZED"))
NEW_MINIZINC = ROOT / "tests/tools/minizinc-wasm.cjs"
ORACLE = FZNDOM.parent / "tests/oracle/oracle"

KNAPSACK = ROOT / "docs/examples/knapsack.mzn"
KNAPSACK_OPTIMUM = 760

PHOTO = ROOT / "docs/examples/photo.mzn"
PHOTO_OPTIMUM = 35

# Interchangeable variables. Choosing 3 of 6 has 20 solutions.
CHOICE = "array[1..6] of var 0..1: x; constraint sum(x) = 3; solve satisfy;\n"
CHOICE_SOLUTIONS = 20
EAGER = ["--mappings", "all", "--select", "all"]

TINY = "var 1..3: x :: output_var;\nsolve satisfy;\n"
BROKEN = "var 1..3: x;\nconstraint int_le(x, y);\nsolve satisfy;\n"

# Only keeps a hung program from hanging the suite.
PATIENCE = 300


@functools.cache
def flatten(model):
    """The FlatZinc that MiniZinc writes for Gecode."""
    command = ["minizinc", "-c", "--solver", "gecode", "--input-from-stdin", "--output-fzn-to-stdout", "-O-"]
    return subprocess.run(command, input=model, capture_output=True, text=True, check=True).stdout


@functools.cache
def flatten_new(model, solver, *flags):
    """The FlatZinc and the .ozn that MiniZinc 2.10 writes."""
    with tempfile.TemporaryDirectory() as folder:
        source, *outputs = (Path(folder, f"model.{ending}") for ending in ("mzn", "fzn", "ozn"))
        source.write_text(model)
        command = [NEW_MINIZINC, "-c", "--solver", solver, source, "--fzn", outputs[0], "--ozn", outputs[1]]
        subprocess.run([*command, *flags], capture_output=True, check=True)
        return [path.read_text() for path in outputs]


def knapsack():
    return flatten(KNAPSACK.read_text())


def large_model():
    """About 30 MB, which cannot be read under `scarce_memory`."""
    return "".join(f"var 0..1: variable_number_{i};\n" for i in range(900_000)) + "solve satisfy;\n"


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        base = Path(folder.name).resolve()
        self.folder, self.home, self.temporary = base / "work", base / "home", base / "tmp"
        for path in self.folder, self.home, self.temporary:
            path.mkdir()
        inherited = "NO_COLOR", "MZN_SOLVER_PATH", "MAKEFLAGS", "MAKELEVEL", "BUILD", "CFLAGS", "NPM"
        self.env = {name: value for name, value in os.environ.items() if name not in inherited}
        self.env.update(HOME=str(self.home), TMPDIR=str(self.temporary), TERM="xterm", FZNDOM=str(FZNDOM))
        # A sanitizer's own exit status, 1, would pass for bad input.
        self.env.update(ASAN_OPTIONS="exitcode=99", UBSAN_OPTIONS="exitcode=99")

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def read(self, name):
        return (self.folder / name).read_text()

    def script(self, name, body):
        path = self.write(name, f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
        return path

    def call(self, *command, status=0, **arguments):
        """Runs a program and asserts its exit status."""
        settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": self.folder, **arguments}
        if "input" not in settings:
            settings.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run(command, env=self.env, errors="replace", timeout=PATIENCE, **settings)
        self.assertEqual(done.returncode, status, f"{command}\n{done.stdout}\n{done.stderr}")
        return done

    def fzndom(self, *words, **arguments):
        return self.call(FZNDOM, *words, **arguments)

    def compile(self, model, *flags):
        """Flattens for Gecode, and leaves model.mzn, model.fzn and model.ozn."""
        self.call("minizinc", "-c", "--solver", "gecode", *flags, self.write("model.mzn", model))
        return "model.fzn"

    def report(self, *words, **arguments):
        self.fzndom("--report", "report.json", *words, **arguments)
        return json.loads(self.read("report.json"))

    def start(self, *command):
        """Starts a program as the leader of a process group, as MiniZinc starts a solver."""
        process = subprocess.Popen(command, cwd=self.folder, env=self.env, text=True, start_new_session=True,
                                   stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.communicate, timeout=PATIENCE)
        self.addCleanup(process.kill)
        return process

    def on_terminal(self, stream, *words, **arguments):
        """What fzndom writes to `stream` when that is a terminal."""
        reader, writer = pty.openpty()
        arguments[stream] = writer
        with subprocess.Popen([FZNDOM, *words], cwd=self.folder, env=self.env, **arguments):
            os.close(writer)
            shown = b""
            try:
                while chunk := os.read(reader, 65536):
                    shown += chunk
            except OSError:
                pass  # how Linux reports that the other end has closed
        os.close(reader)
        return shown.decode()

    def scarce_memory(self):
        """The start of a command line under which `large_model` exhausts the memory."""
        if SANITIZED:
            # The sanitizer cannot start in a small address space, but has a limit of its own.
            limit = "allocator_may_return_null=1:max_allocation_size_mb=16"
            return ["env", f"ASAN_OPTIONS={limit}:log_path={self.home}/sanitizer"]
        return ["prlimit", f"--as={40 << 20}"]

    def injecting(self, fault, *only):
        """The start of a command line under which strace makes a system call fail or raise a signal."""
        # The leak checker cannot work in a traced process.
        return ["strace", "-fo/dev/null", "-EASAN_OPTIONS=detect_leaks=0", f"--inject={fault}", *only]

    def assert_no_temporary_files(self):
        self.assertEqual([*self.temporary.iterdir(), *self.folder.rglob(".fzndom-*")], [])
