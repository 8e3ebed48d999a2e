"""fzndom explain, as text and as MiniZinc."""

import re

from support import (CHOICE, EAGER, KNAPSACK, NEW_MINIZINC, PHOTO, TINY, Case, flatten, flatten_new, knapsack)

# Equal rows, in an array whose name and shape MiniZinc 2.10 leaves out of the FlatZinc.
ROWS = """
array[0..2, 2..4] of var 0..2: grid;
constraint forall(j in 2..4)(sum(grid[.., j]) = j);
constraint forall(i in 0..2)(3 * grid[i, 2] + 2 * grid[i, 3] + grid[i, 4] >= 5);
solve minimize max(i in 0..2)(sum(grid[i, ..]));
"""
ENUMS = """
enum Item = {Tent, Stove, Rope, Lamp, Map};
array[Item] of int: weight = [7, 4, 3, 5, 2];
array[Item] of int: value = [5, 6, 6, 2, 1];
array[Item] of var bool: take;
constraint sum(i in Item)(weight[i] * take[i]) <= 12;
solve maximize sum(i in Item)(value[i] * take[i]);
"""
SET = """
var set of 1..5: chosen;
constraint sum(i in 1..5)([7, 4, 3, 5, 2][i] * (i in chosen)) <= 12;
solve maximize sum(i in 1..5)([5, 6, 6, 2, 1][i] * (i in chosen));
"""
COLOURS = """
array[1..5] of var 1..4: colour;
constraint forall(i in 1..5)(colour[i] != colour[i mod 5 + 1]);
solve minimize sum(c in 1..4)(exists(i in 1..5)(colour[i] = c));
"""
TEAMS = """
enum Team = {T1, T2, T3, T4};
enum Person;
array[Person] of var Team: team;
constraint forall(t in Team)(sum(p in Person)(team[p] = t) <= 3);
constraint forall(p, q in Person where p < q /\\ (p * q + q) mod 3 = 0)(team[p] != team[q]);
solve :: int_search(team, input_order, indomain_min)
    maximize sum(p, q in Person where p < q)((p + 2 * q) mod 5 * (team[p] = team[q]));
Person = {Ann, Bob, Cy, Di, 'Ed Jr', Fay, Gus, Hal};
"""
RANKED = """array[1..4] of var 1..9: x;
constraint sum(x) = 17;
constraint
    forall(i in 1..3)(x[i] < x[i + 1]);
solve satisfy;
"""
TOUR = """
include "circuit.mzn";
array[1..6] of int: at = [3, 14, 15, 9, 26, 5];
array[1..6] of var 1..6: next;
constraint circuit(next);
solve minimize sum(c in 1..6)([abs(at[c] - at[d]) + (c + d) mod 4 | d in 1..6][next[c]]);
"""
HIDDEN = "array[1..4] of var 0..1: x; constraint sum(x) = 2; solve satisfy; output [];"


class Text(Case):
    def explain(self, *words, **arguments):
        return self.fzndom("explain", *words, **arguments).stdout

    def shown(self, text):
        return re.findall(r"^  db +(.*)\n  mapping +(.*)\n  scond +.*\n  ocond +.*$", text, re.M)

    def test_the_summary_and_the_order_come_first(self):
        text = self.explain(self.compile(KNAPSACK.read_text()))
        summary = self.fzndom("model.fzn").stderr.removeprefix("fzndom: ")
        self.assertTrue(text.startswith(f"model.fzn: {summary}"), text)
        self.assertRegex(text, r"1\. larger objective: 92\*take\[1\] \+ 57\*take\[2\]")
        self.assertNotIn("X_INTRODUCED", text)

    def test_plain_lines_lead(self):
        cases = [(TEAMS, "val_perm", "The values T1, T2, T3 and T4 of team are interchangeable.\n"),
                 (ROWS, "row_swap", "grid[0,..], grid[1,..] and grid[2,..] are interchangeable.\n"),
                 (PHOTO.read_text(), "flip_sub_seq", "The model has this symmetry: reverse x.\n"
                  "A solution is dominated if reversing a stretch of x improves it"),
                 (ENUMS, "var_swap", "A solution is dominated if swapping two items of take improves it")]
        for model, family, lead in cases:
            with self.subTest(family):
                text = self.explain(f"--mappings={family}", "--select=all", self.compile(model))
                self.assertTrue(text.split("\n\n")[1].startswith(lead.rstrip()), text)

    def test_the_reversal_of_a_tour_names_its_arcs(self):
        text = self.explain("--mappings=flip_sub_seq", "--select=all", self.compile(TOUR))
        self.assertIn("dominated if reversing a stretch of the tour in next improves it", text)
        self.assertRegex(text, r"mapping +reverse the tour between the arcs next\[\d\] and next\[\d\]\n")

    def test_enums_and_globals_come_from_the_model_or_from_either_ozn(self):
        def check(name):
            text = self.explain("--mappings=val_perm", "--select=all", "--all", name)
            self.assertIn(("value_precede(T3, T4, team)", "values T3 <-> T4 in team"), self.shown(text))
            self.assertRegex(text, r"team\[Di\] = team\['Ed Jr'\]")

        check(self.compile(TEAMS, "-O-"))
        self.compile(TEAMS)
        (self.folder / "model.mzn").unlink()
        check("model.fzn")
        for name, text in zip(("new.fzn", "new.ozn"), flatten_new(TEAMS, "chuffed")):
            self.write(name, text)
        check("new.fzn")

    def test_a_variable_goes_by_its_enum_or_its_number(self):
        self.compile(ENUMS)
        shown = [self.shown(self.explain(*EAGER, "--variable", name, "model.fzn"))
                 for name in ("take[Rope]", "take[3]")]
        self.assertEqual(shown[0], shown[1])
        self.assertIn("take[Rope]", "".join(shown[0][0]))

    def test_the_blocker_comes_first_with_its_line_in_the_model(self):
        self.compile(RANKED, "--keep-paths")
        text = self.explain("--mode=sym", "--mappings=var_swap,val_perm,row_swap", "model.fzn")
        reasons = text.split("\n\n")[1].splitlines()[1:]
        self.assertEqual(len(reasons), 2)
        text = self.explain("--mappings=var_swap,row_swap", "model.fzn")
        self.assertRegex(text, r"added\n  var_swap.*: mappings were ruled out by the constraint "
                               r"on line 4 of model.mzn: x\[\d\] < x\[\d\]\n")
        blocker = self.report("--mappings=var_swap", "model.fzn")["reasons"][0]
        self.assertEqual((blocker["model_file"], blocker["model_line"]), ("model.mzn", 4))

    def test_folding_accounts_for_every_constraint(self):
        posted = self.report(*EAGER, input=knapsack())["summary"]["posted"]
        folded = self.explain(*EAGER, input=knapsack())
        hidden = sum(map(int, re.findall(r"^\.\.\. (\d+) more", folded, re.M)))
        self.assertGreater(hidden, len(self.shown(folded)))
        self.assertEqual(len(self.shown(folded)) + hidden, posted)
        self.assertEqual(len(self.shown(self.explain(*EAGER, "--all", input=knapsack()))), posted)

    def test_a_swap_reads_as_in_the_paper(self):
        text = self.explain("--mappings=var_swap", "--select=all", "--all", input=knapsack())
        self.assertIn(("take[1] >= take[2]", "swap take[1] <-> take[2]"), self.shown(text))

    def test_one_variable(self):
        everything = self.shown(self.explain("--all", input=knapsack()))
        expected = [pair for pair in everything if "take[2]" in "".join(pair)]
        self.assertIn(len(expected), range(1, len(everything)))
        self.assertEqual(self.shown(self.explain("--variable", "take[ 2 ]", input=knapsack())), expected)
        self.assertEqual(self.shown(self.explain("--variable", "take", input=knapsack())), everything)
        done = self.fzndom("explain", "--variable", "take[21]", input=knapsack(), status=2)
        self.assertIn("no variable 'take[21]'", done.stderr)

    def test_constant_arrays_are_named_if_any_file_names_them(self):
        lookup = r"\[x\[\d\],x\[\d\]\]"
        self.assertRegex(self.explain(self.compile(PHOTO.read_text())), f"db .*p{lookup}")
        for name in "model.mzn", "model.ozn":
            (self.folder / name).unlink()
        self.assertRegex(self.explain("--data", PHOTO, "model.fzn"), f"db .*p{lookup}")
        text = self.explain("model.fzn")
        self.assertRegex(text, f"db .*T1{lookup}")
        self.assertIn("T1 = array2d(1..6, 1..6, [0, 3, 8, 1, 5, 2, 3, 0,", text)

    def test_names_and_shapes_come_from_the_ozn(self):
        for name, flags in ("a.fzn", []), ("a.fzn.json", ["--fzn-format", "json"]):
            with self.subTest(name):
                model, ozn = flatten_new(ROWS, "chuffed", *flags)
                self.write("a.ozn", ozn)
                self.write(name, model)
                for words in [name], ["--ozn", "a.ozn", "-"]:
                    text = self.explain(*EAGER, "--all", *words, input=model)
                    self.assertIn("swap grid[0,..] <-> grid[1,..]", text)
                    self.assertNotIn("X_INTRODUCED", text)
                self.assertIn("keep the .ozn", self.explain(*EAGER, input=model))
                self.assertEqual(self.fzndom(name).stdout, self.fzndom(input=model).stdout)

    def test_a_missing_ozn_is_an_error_only_if_it_was_named(self):
        self.write("a.fzn", TINY)
        (self.folder / "a.ozn").mkdir()
        self.explain("a.fzn")
        self.assertIn("absent", self.fzndom("explain", "--ozn", "absent", "a.fzn", status=3).stderr)

    def test_the_blocker_is_named_with_its_line(self):
        model = ("var 1..9: a;\nvar 1..9: b;\narray [1..2] of var int: x = [a, b];\n"
                 'constraint int_lt(a, b) :: mzn_constraint_name("rank \x1b[1m");\nsolve satisfy;\n')
        text = self.explain("--mappings=var_swap", input=model)
        self.assertRegex(text, r'nothing was added\n  var_swap: .*"rank  \[1m", int_lt on line 4: a < b\n')

    def test_other_reasons(self):
        unknown = "var 1..3: a;\nvar 1..3: b;\nconstraint strange(a, b);\nsolve satisfy;\n"
        refused = "var 0..1: x;\nsolve :: goal_hierarchy([int_max_goal(x)]) satisfy;\n"
        cases = [(unknown, [], "does not know: strange"), (refused, [], "added\n.*goal_hierarchy"),
                 (TINY, ["--mappings=none"], "selects no family"),
                 (flatten(CHOICE), ["--mode=strict"], "keeps every solution"),
                 ("var 0.0..1.0: f;\nsolve minimize f;\n", [], "never moved: f")]
        for model, words, why in cases:
            with self.subTest(why):
                self.assertRegex(self.explain(*words, input=model), why)


class Pasted(Case):
    def solve(self, model, *minizinc):
        """The optimum and the number of failures."""
        command = minizinc or ("minizinc", "--solver", "gecode")
        flags = "-s", "--output-mode", "dzn", "--output-objective"
        out = self.call(*command, *flags, self.write("solved.mzn", model)).stdout
        self.assertIn("==========", out)
        return re.findall(r"_objective = (\d+)", out)[-1], int(re.search(r"failures=(\d+)", out)[1])

    def paste(self, model, name):
        done = self.fzndom("explain", "--format=mzn", *EAGER, name)
        self.assertEqual(done.stderr, "")
        posted = self.report(*EAGER, name)["summary"]["posted"]
        self.assertGreater(posted, 0)
        self.assertEqual(done.stdout.count("\nconstraint "), posted)
        return model + done.stdout

    def test_the_optimum_stays(self):
        for model in KNAPSACK.read_text(), PHOTO.read_text(), ENUMS, SET, COLOURS:
            with self.subTest(model):
                self.assertEqual(self.solve(self.paste(model, self.compile(model)))[0], self.solve(model)[0])

    def test_globals_are_written_in_the_models_terms(self):
        for model, words in ((TEAMS, "constraint value_precede(T3, T4, team);"),
                             (ROWS, "constraint lex_lesseq(grid[0,..], grid[1,..]);")):
            with self.subTest(words):
                pasted = self.paste(model, self.compile(model))
                self.assertIn(words, pasted)
                self.assertEqual(self.solve(pasted)[0], self.solve(model)[0])

    def test_the_search_shrinks(self):
        model = KNAPSACK.read_text()
        self.assertLess(self.solve(self.paste(model, self.compile(model)))[1], self.solve(model)[1])

    def test_from_and_into_the_new_minizinc(self):
        for model in ROWS, SET:
            with self.subTest(model):
                for name, text in zip(("new.fzn", "new.ozn"), flatten_new(model, "chuffed")):
                    self.write(name, text)
                optimum, _ = self.solve(self.paste(model, "new.fzn"), NEW_MINIZINC, "--solver", "chuffed")
                self.assertEqual(optimum, self.solve(model)[0])

    def test_constraints_without_names_are_left_out_until_the_advice_is_followed(self):
        done = self.fzndom("explain", "--format=mzn", *EAGER, self.compile(HIDDEN))
        self.assertNotIn("\nconstraint", done.stdout)
        self.assertIn("--output-mode dzn", done.stderr)
        self.paste(HIDDEN, self.compile(HIDDEN, "--output-mode", "dzn"))


class Problem(Case):
    def test_defined_variables_are_replaced_by_their_terms(self):
        model = self.compile("var 0..3: a; var 0..3: b; var int: c = a + 2 * b; constraint c <= 7;"
                             "constraint a != b; solve maximize a;")
        lines = self.fzndom("explain", "--format", "problem", model).stdout.splitlines()
        self.assertEqual(lines[:2], ["var 0..3: a;", "var 0..3: b;"])
        self.assertCountEqual(lines[2:], ["constraint a != b;", "constraint a + 2*b <= 7;",
                                          "solve minimize -a;"])
