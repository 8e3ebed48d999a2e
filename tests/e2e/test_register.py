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
        done = self.call("minizinc", "--solver", "gecode-dom", "-t", "500000", "-r", "7", "-s", KNAPSACK)
        self.assertIn(SOLVED, done.stdout)
        self.assertIn("domWinner", done.stdout)
        done = self.call("minizinc", "--solver", "gecode-dom", "--dom-race", "no", KNAPSACK)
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
        self.assertEqual(len(json.loads(self.preferences.read_text())["solverDefaults"]), 3)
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

    def settings(self):
        words = self.registered()["executable"]
        return words[2:words.index("--")]

    def test_the_table_of_solvers_gives_the_settings(self):
        cases = [("org.chuffed.chuffed", {"stdFlags": ["-a"]}, ["--for=chuffed"]),
                 ("solutions.huub", {"stdFlags": ["-a", "-i"]}, ["--for=huub"]),
                 ("mine", {"stdFlags": ["-a"], "mznlib": "-Glinear"}, ["--for=mip"]),
                 ("mine", {"executable": "true", "tags": ["lcg"]},
                  ["--learning=yes", "--progress-flag=none"])]
        for name, fields, expected in cases:
            self.add_solver(name, **fields)
            self.fzndom("register", name)
            self.assertEqual(self.settings(), expected)
            self.fzndom("register", name, "--learning", "no", "--for", "choco")
            self.assertEqual(self.settings()[:2], ["--for=choco", "--learning=no"])
            self.fzndom("unregister", name)

    def test_a_mip_solver_inside_minizinc(self):
        # The WebAssembly MiniZinc has HiGHS but no home folder, so the native one supplies that and drives.
        both = self.script("both", 'case "$1" in --config-dirs|--help) exec minizinc "$1" ${2:+scip};; esac\n'
                           f'echo "$*" >> calls; exec "{NEW_MINIZINC}" "$@"')
        self.fzndom("register", "highs", "--minizinc", "./both", "--race", "no")
        expected = ["--for=highs", "--race=no", "--", str(both), "--solver", "org.minizinc.mip.highs"]
        self.assertEqual(self.registered()["executable"][2:], expected)
        done = self.call("minizinc", "--solver", "highs-dom", "-t", "500000", "--relGap", "0",
                         "--dom-mappings", "all", KNAPSACK)
        self.assertEqual(done.stdout, SOLVED)
        self.assertIn("fzndom: added", done.stderr)
        self.assertIn(" --relGap 0 ", self.read("calls"))

    def test_the_defaults_of_minizinc_are_kept(self):
        self.fzndom("register", "scip")
        self.write("model.mzn", 'include "cumulative.mzn"; array[1..3] of var 0..9: s;\n'
                                "constraint cumulative(s, [2, 3, 4], [1, 2, 2], 3);")
        self.call("minizinc", "-c", "--solver", "scip-dom", "--scip-dll", "absent", "model.mzn")
        self.assertIn("constraint fzn_cumulative_fixed_d_r", self.read("model.fzn"))

    def test_the_defaults_of_the_user_are_kept_and_their_rows_left_alone(self):
        own = '["org.gecode.gecode-dom", "-r", "5"], ["org.gecode.gecode", "-r", "1"]'
        self.preferences.write_text(f'{{"solverDefaults": [{own}, ["org.gecode.gecode", "-node", "1"],],}}')
        self.fzndom("register", "gecode")
        self.assertIn("=====UNKNOWN=====", self.call("minizinc", "--solver", "gecode-dom", KNAPSACK).stdout)
        rows = json.loads(self.preferences.read_text())["solverDefaults"]
        rows.remove(["org.gecode.gecode", "-node", "1"])
        self.preferences.write_text(json.dumps({"solverDefaults": rows}))
        self.fzndom("register", "gecode")
        self.assertNotIn("-node", self.preferences.read_text())
        self.fzndom("unregister", "gecode")
        self.assertEqual(json.loads(self.preferences.read_text())["solverDefaults"], json.loads(f"[{own}]"))
        self.assertEqual(list(self.solvers.iterdir()), [])

    def test_a_configuration_with_trailing_commas_by_its_path(self):
        self.write("here/lax.msc", """{"id": "org.example.other", "name": "a,]", "version": "1",
            "executable": ["/usr/bin/env", "fzn-gecode"], "extraFlags": [["--x", "x", "int", "1"],]}""")
        self.fzndom("register", "here/lax.msc")
        self.assertEqual(self.registered()["name"], "a,] with fzndom")
        for name in "lax-dom", "other-dom":
            self.assertEqual(self.call("minizinc", "--solver", name, KNAPSACK).stdout, SOLVED)
        self.fzndom("unregister", "here/lax.msc")
        self.assertIn("cannot read", self.fzndom("register", "absent.msc", status=3).stderr)

    def test_versions_and_tags_do_not_replace_each_other(self):
        def efforts():
            configs = [json.loads(path.read_text()) for path in self.solvers.glob("*-dom*.msc")]
            return {(*each["tags"], each["version"]): each["executable"][2] for each in configs}

        self.add_solver("org.example.two", version="1", tags=["tag"])
        (self.solvers / "other-solver.msc").rename(self.solvers / "first.msc")
        self.add_solver("org.example.two", version="2")
        for name, effort in ("tag", "0"), ("two@1", "2"), ("two@2", "0"), ("two@2", "3"):
            self.fzndom("register", name, "--effort", effort)
        expected = {("tag-dom", "1"): "--effort=0", ("two-dom", "1"): "--effort=2"}
        self.assertEqual(efforts(), {**expected, ("two-dom", "2"): "--effort=3"})
        self.fzndom("unregister", "two@2")
        self.assertEqual(efforts(), expected)
        self.assertIn("org.example.two-dom", self.preferences.read_text())
        # An upgrade in place leaves nothing of the old version.
        (self.solvers / "first.msc").unlink()
        self.fzndom("register", "two", "--effort", "3")
        self.assertEqual(efforts(), {("tag-dom", "1"): "--effort=0", ("two-dom", "2"): "--effort=3"})

    def test_globals_work_and_are_native(self):
        self.fzndom("register", "gecode")
        self.write("model.mzn", 'include "globals.mzn"; include "gecode.mzn"; array[1..3] of var 1..3: x;\n'
                                "constraint all_different(x); solve maximize x[1] - x[3];")
        self.assertIn("[3, 2, 1]", self.call("minizinc", "--solver", "gecode-dom", "model.mzn").stdout)
        self.call("minizinc", "-c", "--solver", "gecode-dom", "model.mzn")
        self.assertIn("constraint all_different_int(", self.read("model.fzn"))

    def test_what_cannot_be_registered(self):
        self.assertRegex(self.fzndom("register", "absent", status=2).stderr, "it has .*gecode")
        done = self.fzndom("register", "--minizinc=./absent", "x", status=3)
        self.assertIn("cannot run ./absent", done.stderr)
        self.fzndom("register", "gecode")
        self.assertIn("already runs fzndom", self.fzndom("register", "gecode-dom", status=2).stderr)
