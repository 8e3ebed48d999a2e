"""Certificates, and `fzndom verify`."""

import json
import re
import shutil
import subprocess

from support import EAGER, FZNDOM, ROOT, TINY, Case, flatten, knapsack

TRAPS = sorted((ROOT / "tests/traps").glob("*.fzn"))

PAIR = """var 0..2: x :: output_var;
var 0..2: y :: output_var;
var 0..4: cost;
constraint int_lin_le([-1,-1],[x,y],-3);
constraint int_lin_eq([1,1,-1],[x,y,cost],0) :: defines_var(cost);
solve minimize cost;
"""
ORDERED = "constraint int_le(x,y);"
SWAP = """t1 var cost
t2 var x
t3 var y
t4 sum 0 1 t2 1 t3
value t1 t4
level t2
t5 sum 0 1 t2 -1 t3
t6 in t5 1 inf
witness var_swap 1 t6 t2 t3 t3 t2
"""

TOUR = """include "circuit.mzn";
array[1..6] of int: at = [0, 9, 4, 17, 2, 11];
array[1..6] of var 1..6: next;
constraint circuit(next);
solve minimize sum(i in 1..6)([abs(at[i] - at[j]) + (i * j) mod 5 | j in 1..6][next[i]]);
"""

PRICES = """include "table.mzn";
array[1..3] of var 1..4: kind;
array[1..3] of var 0..9: price;
constraint forall(i in 1..3)(table([kind[i], price[i]], [| 1, 7 | 2, 1 | 3, 9 | 4, 2 |]));
constraint sum(kind) = 6;
solve minimize sum(price);
"""


def fnv(text):
    value = 0x811C9DC5
    for byte in text.encode():
        value = (value ^ byte) * 0x01000193 % 2**32
    return value


class Checks(Case):
    def check(self, *options, status=0):
        done = self.fzndom("verify", *options, "in.fzn", "out.fzn", "proof", status=status)
        return done.stdout + done.stderr

    def by_hand(self, *options, model=PAIR, added=ORDERED, body=SWAP, new="", status=0):
        self.write("in.fzn", model)
        declared = model.replace("constraint", new + "constraint", 1)
        self.write("out.fzn", declared.replace("solve", f"{added}\nsolve"))
        header = f"fzndom certificate 1\ninput {len(model)} {fnv(model)}\nadded {added.count(';')}\n"
        self.write("proof", f"{header}{body}end\n")
        return self.check(*options, status=status)

    def certify(self, model, *options):
        self.fzndom(self.write("in.fzn", model), "-o", "out.fzn", "--certificate", "proof", *options)

    def edit(self, name, pattern, replacement):
        text, count = re.subn(pattern, replacement, self.read(name), count=1, flags=re.MULTILINE)
        self.assertEqual(count, 1)
        self.write(name, text)


class Proofs(Checks):
    def test_three_files_and_one(self):
        self.certify(knapsack())
        self.assertEqual(self.read("out.fzn"), self.fzndom("in.fzn").stdout)
        done = self.fzndom("verify", "in.fzn")
        posted = re.search(r"added (\d+) ", done.stderr)[1]
        self.assertEqual(done.stdout.splitlines(),
                         [f"{posted} proved, 0 refuted, 0 undecided", "the output keeps a best solution"])
        self.assertEqual(self.check("--smt", "cvc5"), done.stdout)

    def test_every_trap(self):
        for trap in TRAPS:
            with self.subTest(trap.name):
                self.fzndom("verify", "-j1", *EAGER, trap)

    def test_strict_mode_and_linear_output(self):
        done = self.fzndom("verify", "--mode", "strict", "-", input=knapsack())
        self.assertIn("keeps every best solution", done.stdout)
        self.fzndom("verify", "--target", "mip", *EAGER, ROOT / "tests/traps/half_reified.fzn")

    def test_json(self):
        variable = {"type": "int", "domain": [[0, 2]]}
        model = {"variables": {"x": variable, "y %": variable}, "arrays": {}, "output": ["x"],
                 "constraints": [{"id": "int_lin_le", "args": [[1, 1], ["x", "y %"], 3]}],
                 "solve": {"method": "maximize", "objective": "x"}}
        self.certify(json.dumps(model, indent=1), *EAGER)
        self.assertNotRegex(self.check(), r"^0 proved")
        self.edit("out.fzn", r'"method"\s*:\s*"maximize"', '"method": "minimize"')
        self.assertIn("is not the item on line", self.check(status=4))

    def test_reversals_of_a_native_and_a_decomposed_circuit(self):
        self.call("minizinc", "-c", "--solver", "gecode", "-G", "std", self.write("tour.mzn", TOUR))
        for model, statement in (flatten(TOUR), "circuit"), (self.read("tour.fzn"), "numbering"):
            with self.subTest(statement):
                self.certify(model, "--mappings", "flip_sub_seq", "--select", "all")
                self.assertRegex(self.read("proof"), rf"(?ms)^{statement} .*^reversal ")
                self.check()
                self.edit("proof", r"^(reversal \S+ \d+) t\d+", r"\1 t1")
                self.assertIn("the witness of the flip_sub_seq", self.check(status=5))

    def test_a_cost_that_a_decomposed_table_defines(self):
        self.call("minizinc", "-c", "--solver", "gecode", "-G", "std", self.write("prices.mzn", PRICES))
        self.certify(self.read("prices.fzn"), *EAGER)
        self.assertRegex(self.read("proof"), r"(?m)^exists ")
        self.assertNotRegex(self.check(), r"^0 proved")

    def test_the_example_in_the_manual(self):
        page = (ROOT / "docs/certificate.md").read_text()
        self.assertIn("1 proved", self.by_hand(body=re.search(r"(?s)added 1\n(.*?)end\n", page)[1]))

    def test_nothing_added_needs_no_solver(self):
        self.certify(TINY, "--mappings", "none")
        self.env["PATH"] = str(self.folder)
        self.assertIn("0 proved, 0 refuted, 0 undecided", self.check())

    def test_batch_writes_certificates_and_keeps_them_up_to_date(self):
        self.write("in/a/model.fzn", PAIR)
        self.fzndom("batch", "in", "out", *EAGER)
        command = "batch", "in", "out", "--certificate", "proofs", *EAGER
        self.assertIn("1 written", self.fzndom(*command).stderr)
        self.assertIn("1 up to date", self.fzndom(*command).stderr)
        self.write("proofs/a/model.fzn.cert", "damaged")
        self.assertIn("1 written", self.fzndom(*command).stderr)
        self.fzndom("verify", "in/a/model.fzn", "out/a/model.fzn", "proofs/a/model.fzn.cert")


class Refutations(Checks):
    def test_a_wrong_witness_is_shown_with_its_assignment(self):
        shown = self.by_hand(body=SWAP.replace("t6 t2 t3 t3 t2", "t6 t2 t3"), status=4)
        self.assertEqual(shown.splitlines(),
                         ["refuted: that the witness of the var_swap at out.fzn:6 keeps out.fzn:4",
                          "  x = 2", "  y = 1", "0 proved, 1 refuted, 0 undecided"])

    def test_a_witness_must_improve_the_order_and_keep_the_domains(self):
        self.assertIn("improves the order", self.by_hand(body=SWAP.replace("level t2", "level t3"), status=4))
        self.assertIn("improves the order", self.by_hand(body=SWAP.replace("level t2\n", ""), status=4))
        self.assertIn("improves the order", self.by_hand("--mode", "strict", status=4))
        self.assertIn("the domain of y", self.by_hand(body=SWAP.replace("t3 t3 t2", "t3 t3 t4"), status=4))

    def test_a_line_must_cut_only_what_has_a_witness(self):
        self.assertIn("out.fzn:6 cuts only", self.by_hand(added="constraint int_le(y,x);", status=4))
        second = f"{ORDERED}\nconstraint int_le(y,1);"
        self.assertIn("out.fzn:7 cuts only", self.by_hand(added=second, status=4))

    def test_a_new_variable_must_have_a_value_in_every_solution(self):
        for domain, status in ("0..4", 0), ("0..2", 4):
            for call in "int_plus(x,y,n)", "int_le(cost,n)":
                self.by_hand(new=f"var {domain}: n;\n", added=f"{ORDERED}\nconstraint {call};", status=status)
        self.assertIn("unaccounted", self.by_hand(new="var 1..0: n;\n", status=4))
        self.assertIn("unaccounted", self.by_hand(new="var 2..2: n = x;\n", status=4))

    def test_values_and_domains_in_the_certificate_are_proved(self):
        bounded = PAIR.replace("int_lin_eq", "int_lin_le")
        self.by_hand(model=bounded)
        for wrong in SWAP.replace("value t1 t4", "value t1 t2"), SWAP + "domain t2 2 2 0 0\n":
            shown = self.by_hand(model=bounded.replace("0..2", "0..3"), body=wrong, status=4)
            self.assertIn("defined variables", shown)
        self.assertIn("loses nothing", self.by_hand(model=bounded.replace("minimize", "maximize"), status=4))

    def test_an_output_with_a_line_added_or_a_constant_changed(self):
        edits = [(r"^solve", "constraint int_le(0,1);\nsolve", "accounts for"),
                 (r"^(constraint int_lin_le\(.*),(\d+)\);", r"\1,1\2);", "is not the item"),
                 (r"(?s)(^% .*?^constraint int_lin_le\([^\n]*),-?\d+\)", r"\1,-1)", "cuts only"),
                 (r"^var 0\.\.1", "var 0..0", "is not the item"),
                 (r"^constraint", "% constraint", "not the item")]
        for pattern, replacement, message in edits:
            with self.subTest(pattern):
                self.certify(knapsack())
                self.edit("out.fzn", pattern, replacement)
                self.assertIn(message, self.check(status=4))

    def test_witnesses_from_another_model(self):
        other = PAIR.replace("[-1,-1],[x,y],-3", "[-2,-1],[x,y],-4")
        self.assertIn("1 refuted", self.by_hand(model=other, status=4))

    def test_an_unknown_predicate_is_uninterpreted(self):
        def having(call):
            return PAIR.replace("solve", f"constraint {call};\nsolve")

        self.by_hand(model=having("odd(cost)"))
        shown = self.by_hand(model=having("odd(x)"), status=5)
        self.assertIn("0 proved, 0 refuted, 1 undecided\nuninterpreted: odd\n", shown)


class Failures(Checks):
    def test_damaged_certificates(self):
        cases = [("t6 in", "t7 in", "11:1: error: damaged certificate: expected the next label"),
                 ("1 t2 1 t3", "1 t2 1 t9", "7:17: error: damaged certificate: expected the label"),
                 ("1 inf", "1", "expected a number"), ("level", "lever", "expected a term, a statement"),
                 ("var x", "var z", "5:1: error: the certificate does not fit the model: it has no such"),
                 ("t3 t3 t2", "t3 t2 t2", "changes a variable twice"),
                 ("var_swap 1", "var_swap 2", "has this number"),
                 ("level t2", "exists t2", "is read outside")]
        for old, new, message in cases:
            with self.subTest(new):
                self.assertIn(message, self.by_hand(body=SWAP.replace(old, new), status=1))
        unbounded = PAIR.replace("0..2", "int")
        self.assertIn("no lower bound", self.by_hand(model=unbounded, status=1))

    def test_mismatched_files(self):
        self.certify(PAIR, *EAGER)
        proof = self.read("proof")
        for text, message in ((proof[:-4], "cut short"), (PAIR, "no certificate"),
                              (proof.replace("certificate 1", "certificate 2"), "of version 1")):
            self.write("proof", text)
            self.assertIn(message, self.check(status=1))
        self.write("proof", proof)
        self.write("in.fzn", PAIR.replace("-3", "-2"))
        self.assertIn("written for another input", self.check(status=1))
        self.fzndom("verify", "in.fzn", "out.fzn", status=2)
        self.fzndom("in.fzn", "--certificate", "in.fzn", status=2)

    def test_a_missing_solver_says_what_to_install(self):
        self.env["PATH"] = str(self.folder)
        self.assertIn("apt install z3", self.by_hand(status=3))

    def test_a_solver_that_never_answers_or_talks_nonsense_proves_nothing(self):
        sleep = shutil.which("sleep")
        self.env["PATH"] = str(self.folder)
        for behaviour in f"exec {sleep} 100", "echo '(error \"no\")'; echo unsat":
            self.script("z3", f'read -r a; read -r b; case $b in *false*) echo unsat;; *) {behaviour};; esac')
            wrong = SWAP.replace("t6 t2 t3 t3 t2", "t6 t2 t3")
            wide = PAIR.replace("0..2", "0..2000").replace("0..4", "0..4000")
            self.assertIn("1 undecided", self.by_hand("--time-limit=1", model=wide, body=wrong, status=5))

    def test_progress_is_shown_only_on_a_terminal(self):
        self.by_hand()
        words = "verify", "in.fzn", "out.fzn", "proof"
        self.assertIn("\r", self.on_terminal("stderr", *words, stdout=subprocess.DEVNULL))
        self.assertEqual(self.call(FZNDOM, *words).stderr, "")
