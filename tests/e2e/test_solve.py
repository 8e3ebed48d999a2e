"""fzndom solve, the wrapper that a registered solver runs, where it makes one run. See also test_race."""

import os
import signal

from support import BROKEN, CHOICE, CHOICE_SOLUTIONS, EAGER, FZNDOM, Case, flatten, knapsack, large_model

SOLVE = "solve", "--race", "no"


class Solve(Case):
    def setUp(self):
        super().setUp()
        self.write("a.fzn", knapsack())

    def solve(self, *words, **arguments):
        done = self.fzndom(*SOLVE, "--", *words, **arguments)
        self.assert_no_temporary_files()
        return done

    def assert_falls_back(self, why, *start, model="a.fzn"):
        for race in "no", "yes":
            done = self.call(*start, FZNDOM, "solve", "--race", race, "--", "echo", model)
            self.assertEqual(done.stdout, f"{model}\n")
            self.assertRegex(done.stderr, f"warning: solving the original model: .*{why}")
            self.assert_no_temporary_files()

    def test_the_solver_gets_the_filtered_model(self):
        self.assertEqual(self.solve("cat", "a.fzn").stdout, self.fzndom("a.fzn").stdout)

    def test_own_flags_are_taken_out_and_the_rest_pass_as_they_are(self):
        done = self.solve("printf", "%s|", "-p", "2", "--dom-mappings", "none", "$HOME; *",
                          "--dom-quiet", "a.fzn")
        self.assertEqual((done.stdout, done.stderr), ("-p|2|$HOME; *|a.fzn|", ""))

    def test_a_paths_file_may_follow_the_model(self):
        self.assertRegex(self.solve("echo", "a.fzn", "--paths", "p").stdout, r"/model\.fzn --paths p\n")

    def test_bad_own_flags_are_refused(self):
        for flag in "--dom-mood", "--dom-mode=fast", "--dom-jobs=1":
            self.assertEqual(self.solve("echo", flag, "a.fzn", status=2).stdout, "")

    def test_filtering_comes_off_the_time_limit(self):
        slow = self.injecting("openat:delay_enter=200000", "-P", "a.fzn")
        words = self.call(*slow, FZNDOM, *SOLVE, "--", "echo", "-t", "500000", "a.fzn").stdout.split()
        self.assertIn(int(words[1]), range(1, 499801))

    def test_the_original_is_solved_when_filtering_uses_up_the_time(self):
        # A stopped filter misses the deadline on any machine.
        stuck = self.injecting("openat:signal=STOP", "-P", "a.fzn")
        done = self.call(*stuck, FZNDOM, *SOLVE, "--", "echo", "-t", "200", "a.fzn")
        self.assertEqual(done.stdout, "-t 1 a.fzn\n")
        self.assertIn("out of time", done.stderr)
        self.assert_no_temporary_files()

    def test_no_solution_is_lost_when_several_are_wanted(self):
        self.write("choice.fzn", flatten(CHOICE))
        for flags in (["-a"], ["--a"], ["-n", "0"], ["--n", "0"], ["-n", "50"],
                      ["--dom-mode", "sym", "-a"]):
            with self.subTest(flags):
                done = self.fzndom("solve", *EAGER, "--", "fzn-gecode", *flags, "choice.fzn")
                self.assertEqual(done.stdout.count("----------"), CHOICE_SOLUTIONS)

    def test_the_mode_follows_what_is_asked_for(self):
        self.write("choice.fzn", flatten(CHOICE))
        self.script("solver", 'for model; do :; done; cat "$model"')
        cases = [("choice.fzn", ["-n", "1"], "dom"), ("choice.fzn", ["-n5"], "strict"),
                 ("choice.fzn", ["--num-solutions=2"], "strict"), ("a.fzn", ["-a"], "dom"),
                 ("a.fzn", ["--all-optimal"], "strict"), ("choice.fzn", ["-all_solutions"], "strict"),
                 ("choice.fzn", ["-num_solutions", "3"], "strict"), ("choice.fzn", ["-fa"], "strict"),
                 ("choice.fzn", ["--params", "enumerate_all_solutions:true"], "strict"),
                 ("choice.fzn", ["--params=enumerate_all_solutions: false"], "dom"),
                 ("choice.fzn", ["--all_solutions=false", "-a-d", "2", "-n", "-1"], "dom")]
        for model, flags, mode in cases:
            with self.subTest(model=model, flags=flags):
                done = self.fzndom(*SOLVE, *EAGER, "--", "./solver", *flags, model)
                self.assertEqual(done.stdout, self.fzndom(*EAGER, "--mode", mode, model).stdout)

    def test_a_bad_file_goes_to_the_solver(self):
        self.write("bad.fzn", BROKEN)
        self.assert_falls_back("bad.fzn:2", model="bad.fzn")

    def test_a_crash_leaves_the_original(self):
        self.assert_falls_back("signal 9", *self.injecting("openat:signal=KILL", "-P", "a.fzn"))

    def test_exhausted_memory_leaves_the_original(self):
        self.write("large.fzn", large_model())
        self.assert_falls_back("out of memory", *self.scarce_memory(), model="large.fzn")

    def test_a_full_disk_leaves_the_original(self):
        self.assert_falls_back("File too large", "prlimit", "--fsize=500")

    def test_a_missing_temporary_folder_leaves_the_original(self):
        self.assert_falls_back("cannot make a temporary file", "env", "TMPDIR=absent")

    def test_the_exit_status_is_the_solvers(self):
        self.script("solver", "exit 42")
        self.solve("./solver", "a.fzn", status=42)
        self.assertIn("cannot run ./absent", self.solve("./absent", "a.fzn", status=3).stderr)

    def test_the_solver_inherits_no_ignored_or_blocked_signal(self):
        command = ["grep", "-h", "^Sig[BI]", "/proc/self/status", "a.fzn"]
        self.assertEqual(self.solve(*command).stdout, self.call(*command).stdout)

    def test_signals_reach_the_solver_and_leave_no_file(self):
        self.script("solver", 'echo "$1"; exec sleep 1000')
        ways = (os.kill, signal.SIGTERM), (os.killpg, signal.SIGTERM), (os.killpg, signal.SIGKILL)
        for send, number in ways:
            process = self.start(FZNDOM, *SOLVE, "--", "./solver", "a.fzn")
            self.assertIn(str(self.temporary), process.stdout.readline())
            send(process.pid, number)
            process.communicate()
            self.assertEqual(process.returncode, -number)
            self.assert_no_temporary_files()
