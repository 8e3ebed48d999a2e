"""fzndom register and unregister, and MiniZinc running the registered solver."""

import json
import shutil

from support import CHOICE, CHOICE_SOLUTIONS, FZNDOM, KNAPSACK, KNAPSACK_OPTIMUM, NEW_MINIZINC, ROOT, Case

SOLVED = f"value = {KNAPSACK_OPTIMUM}\n----------\n==========\n"


class Register(Case):
    def setUp(self):
        super().setUp()
        self.solvers = self.home / ".minizinc/solvers"
        self.preferences = self.home / ".minizinc/Preferences.json"
        self.solvers.mkdir(parents=True)

    def add_solver(self, identifier, **fields):
        config = {"id": identifier, "name": "Other", "version": "1", "executable": "fzn-gecode", **fields}
        (self.solvers / "other-solver.msc").write_text(json.dumps(config, ensure_ascii=False))

    def registered(self):
        [path] = self.solvers.glob("*-dom.msc")
        return json.loads(path.read_text())

    def installed(self, prefix):
        """A copy of the program with fzndom.mzn where an installation has it."""
        shutil.copytree(ROOT / "share/minizinc", self.folder / prefix / "share/fzndom")
        (self.folder / prefix / "bin").mkdir()
        return shutil.copy(FZNDOM, self.folder / prefix / "bin")

    def test_minizinc_flattens_filters_and_solves(self):
        self.fzndom("register", "gecode")
        done = self.call("minizinc", "--solver", "gecode-dom", "-t", "500000", "-r", "7", KNAPSACK)
        self.assertEqual(done.stdout, SOLVED)
        self.assertIn("fzndom: added", done.stderr)
        self.assert_no_temporary_files()

    def test_the_original_solver_keeps_its_names(self):
        self.fzndom("register", "gecode")
        for flags in [], ["--solver", "gecode"], ["--solver", "cp"]:
            self.assertNotIn("fzndom", self.call("minizinc", *flags, KNAPSACK).stderr)

    def test_statistics_and_extra_flags(self):
        self.fzndom("register", "gecode", "--mappings", "none", "--race", "no")
        command = ["minizinc", "--solver", "gecode-dom", "-s", KNAPSACK]
        self.assertIn("%%%mzn-stat: domPosted=0\n", self.call(*command).stdout)
        self.assertRegex(self.call(*command, "--dom-mappings", "auto").stdout, "%%%mzn-stat: domPosted=[1-9]")
        self.assertIn("=====UNKNOWN=====", self.call(*command, "-node", "1").stdout)

    def test_all_solutions_of_a_satisfy_model(self):
        self.fzndom("register", "gecode", "--select", "all")
        self.write("choice.mzn", CHOICE)
        done = self.call("minizinc", "--solver", "gecode-dom", "-a", "choice.mzn")
        self.assertEqual(done.stdout.count("----------"), CHOICE_SOLUTIONS)

    def test_the_annotations_can_be_included_from_an_awkward_prefix(self):
        self.call(self.installed('pré "fix" $x \\n'), "register", "gecode")
        self.write("hinted.mzn", 'include "fzndom.mzn";\n' + KNAPSACK.read_text())
        self.assertEqual(self.call("minizinc", "--solver", "gecode-dom", "hinted.mzn").stdout, SOLVED)

    def test_a_path_that_json_cannot_hold_is_refused(self):
        self.assertIn("UTF-8", self.call(self.installed("\udce9"), "register", "gecode", status=1).stderr)
        self.assertEqual(list(self.solvers.iterdir()), [])

    def test_unregister_restores_the_preferences(self):
        before = {"tagDefaults": [["cp", "org.gecode.gecode"]],
                  "solverDefaults": [["org.gecode.gecode", "-p", "1"]]}
        self.preferences.write_text(json.dumps(before))
        program = self.installed("prefix")
        for _ in range(2):
            self.call(program, "register", "gecode")
        self.assertEqual(len(json.loads(self.preferences.read_text())["solverDefaults"]), 2)
        self.fzndom("unregister", "gecode")
        self.assertEqual(json.loads(self.preferences.read_text()), before)
        self.assertEqual(list(self.solvers.iterdir()), [])
        self.assertIn("has not registered", self.fzndom("unregister", "gecode", status=2).stderr)

    def test_files_of_others_are_left_alone(self):
        self.add_solver("org.example.mine-dom")
        self.fzndom("unregister", "mine", status=2)
        taken = self.solvers / "org.gecode.gecode-dom.msc"
        (self.solvers / "other-solver.msc").rename(taken)
        self.assertIn("did not write it", self.fzndom("register", "gecode", status=3).stderr)
        self.assertEqual(self.registered()["id"], "org.example.mine-dom")

    def test_relative_paths_fixed_arguments_and_odd_names_survive(self):
        name = 'A "quoted", \\ name é'
        self.script(self.solvers / "run", 'echo "first: $1" >&2; shift; exec fzn-gecode "$@"')
        (self.solvers / "library").mkdir()
        (self.solvers / "library/own.mzn").write_text("int: own = 1;")
        self.add_solver("../odd.solver", name=name, executable=["./run", "$(a b)"],
                        mznlib="library", tags=["tag"])
        self.fzndom("register", "tag")
        self.assertEqual(self.registered()["name"], f"{name} with fzndom")
        self.write("model.mzn", 'include "own.mzn";\n' + KNAPSACK.read_text())
        done = self.call("minizinc", "--solver", "tag-dom", "model.mzn")
        self.assertEqual(done.stdout, SOLVED)
        self.assertIn("first: $(a b)\n", done.stderr)

    def test_learning_solvers_are_marked_unless_the_user_says_otherwise(self):
        for name in "org.chuffed.chuffed", "cp-sat", "nl.tudelft.algorithmics.pumpkin", "solutions.huub":
            self.add_solver(name)
            self.fzndom("register", name)
            self.assertIn("--learning=yes", self.registered()["executable"])
            self.fzndom("register", name, "--learning", "no")
            self.assertIn("--learning=no", self.registered()["executable"])
            self.fzndom("unregister", name)
        self.fzndom("register", "gecode")
        self.assertEqual(self.registered()["executable"][1:3], ["solve", "--"])

    def test_a_mip_solver_inside_minizinc(self):
        # The WebAssembly MiniZinc has HiGHS but no home folder, so the native one supplies that and drives.
        both = self.script("both",
                           f'test "$1" = --config-dirs && exec minizinc "$@"; exec "{NEW_MINIZINC}" "$@"')
        self.fzndom("register", "highs", "--minizinc", "./both")
        expected = ["solve", "--target=mip", "--", str(both), "--solver", "org.minizinc.mip.highs"]
        self.assertEqual(self.registered()["executable"][1:], expected)
        done = self.call("minizinc", "--solver", "highs-dom", "-t", "500000", KNAPSACK)
        self.assertEqual(done.stdout, SOLVED)
        self.assertIn("fzndom: added", done.stderr)

    def test_what_cannot_be_registered(self):
        self.assertRegex(self.fzndom("register", "absent", status=2).stderr, "it has .*gecode")
        done = self.fzndom("register", "--minizinc=./absent", "x", status=3)
        self.assertIn("cannot run ./absent", done.stderr)
        self.fzndom("register", "gecode")
        self.assertIn("already runs fzndom", self.fzndom("register", "gecode-dom", status=2).stderr)
