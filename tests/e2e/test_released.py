"""What release 0.1.0 stored still works. It wrote the files in released-0.1/, apart from two paths, by

    fzndom batch in out --select all
    fzndom register gecode --effort 2 --learning yes --target cp
"""

import csv
import json
import shutil

from support import FZNDOM, KNAPSACK, KNAPSACK_OPTIMUM, ROOT, Case

RELEASED = ROOT / "tests/e2e/released-0.1"


class Batch(Case):
    def summary(self):
        with open(self.folder / "out/summary.csv", newline="") as file:
            [row] = csv.DictReader(file)
        return row

    def test_its_results_are_redone_once_in_the_same_form(self):
        for name in "in", "out":
            shutil.copytree(RELEASED / name, self.folder / name)
        before = self.summary(), sorted(self.folder.rglob("*"))
        for result in "written", "up-to-date":
            self.fzndom("batch", "in", "out", "--select", "all")
            row = self.summary()
            self.assertEqual(list(row), list(before[0]))
            self.assertEqual([row["file"], row["result"], row["constraints"]], ["a.fzn", result, "1"])
            self.assertEqual(sorted(self.folder.rglob("*")), before[1])
        self.assertEqual(self.read("out/a.fzn"), self.fzndom("in/a.fzn", "--select", "all").stdout)


class Registered(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASED / "home/.minizinc", self.home / ".minizinc")
        self.preferences = self.home / ".minizinc/Preferences.json"
        [self.config] = self.home.rglob("*.msc")
        for path in self.preferences, self.config:
            text = path.read_text().replace("@FZNDOM@", str(FZNDOM))
            path.write_text(text.replace("@SHARE@", str(ROOT / "share/minizinc")))

    def test_it_solves_with_every_flag_that_it_offers(self):
        offered = json.loads(self.config.read_text())["extraFlags"]
        flags = [word for name, _, kind, default in offered if name.startswith("--dom-")
                 for word in ([name] if kind == "bool" else [name, default])]
        self.write("model.mzn", 'include "fzndom.mzn";\n' + KNAPSACK.read_text())
        done = self.call("minizinc", "--solver", "gecode-dom", *flags, "model.mzn")
        self.assertEqual(done.stdout, f"value = {KNAPSACK_OPTIMUM}\n----------\n==========\n")
        self.assertNotIn("fzndom: warning", done.stderr)

    def test_registering_again_replaces_it(self):
        self.fzndom("register", "gecode")
        self.assertEqual(list(self.home.rglob("*.msc")), [self.config])
        self.assertNotIn("--effort=2", self.config.read_text())
        self.assertEqual(len(json.loads(self.preferences.read_text())["solverDefaults"]), 1)

    def test_unregister_removes_it(self):
        self.fzndom("unregister", "gecode")
        self.assertFalse(self.config.exists())
        self.assertEqual(json.loads(self.preferences.read_text()), {})
