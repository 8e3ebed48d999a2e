"""fzndom batch, and the scripts that spread it over machines."""

import csv
import os

from support import BROKEN, FZNDOM, KNAPSACK_OPTIMUM, ROOT, TINY, Case, knapsack, large_model


class BatchCase(Case):
    def rows(self, pattern="out/summary.csv"):
        rows = []
        for path in self.folder.glob(pattern):
            with open(path, newline="") as file:
                rows += csv.DictReader(file, strict=True)
        for row in rows:
            self.assertNotIn(None, [*row, *row.values()], "a row and the titles differ in length")
        return rows

    def make_files(self, folder="in"):
        names = sorted(f"{i % 3}/{i}.fzn" for i in range(8))
        for name in names:
            self.write(f"{folder}/{name}", TINY)
        return names

    def assert_shared_out(self, names, shards, folder="out"):
        self.assertEqual(len(list(self.folder.glob(f"{folder}/summary-*-of-{shards}.csv"))), shards)
        self.assertEqual(sorted(row["file"] for row in self.rows(f"{folder}/summary-*.csv")), names)
        self.assertEqual({self.read(f"{folder}/{name}") for name in names}, {self.fzndom(input=TINY).stdout})


class Batch(BatchCase):
    def results(self, *words, start=(), status=0):
        self.call(*start, FZNDOM, "batch", "in", "out", *words, status=status)
        self.assert_no_temporary_files()
        return {row["file"]: row["result"] for row in self.rows()}

    def test_the_tree_is_mirrored(self):
        self.write("in/a b/été.fzn", knapsack())
        self.write("in/notes.txt", "not a model")
        self.write("in/.hidden/a.fzn", BROKEN)
        self.assertEqual(self.results(), {"a b/été.fzn": "written"})
        self.assertEqual(self.read("out/a b/été.fzn"), self.fzndom(input=knapsack()).stdout)
        self.assertEqual(list(self.folder.glob("out/**/*.fzn")), [self.folder / "out/a b/été.fzn"])
        [row] = self.rows()
        lines = self.read("out/a b/été.fzn").count("\nconstraint ")
        self.assertEqual(int(row["constraints"]) + int(row["added_constraints"]), lines)
        self.assertGreater(int(row["posted"]), 0)

    def test_only_what_changed_is_done_again(self):
        for name in "same", "edited", "damaged", "removed":
            self.write(f"in/{name}.fzn", TINY)
        self.results()
        before = self.rows()[-1], (self.folder / "out/same.fzn").stat().st_ino
        self.write("in/edited.fzn", TINY.replace("3", "4"))
        self.write("out/damaged.fzn", TINY.replace("3", "4"))
        (self.folder / "out/removed.fzn").unlink()
        self.assertEqual(list(self.results().values()), ["written"] * 3 + ["up-to-date"])
        after = {**self.rows()[-1], "result": "written"}, (self.folder / "out/same.fzn").stat().st_ino
        self.assertEqual(after, before)
        for words in ["--force"], ["--effort=2"], ["--effort=2", "--check"]:
            self.assertEqual(set(self.results(*words).values()), {"written"})

    def test_bad_files_do_not_stop_the_rest(self):
        self.write("in/bad.fzn", BROKEN)
        self.write("in/good.fzn", TINY)
        (self.folder / "in/dangling.fzn").symlink_to("absent")
        os.mkfifo(self.folder / "in/fifo.fzn")
        self.assertEqual(list(self.results(status=1).values()), ["failed"] * 3 + ["written"])
        self.assertIn("bad.fzn:2:22", self.rows()[0]["message"])
        self.assertFalse((self.folder / "out/bad.fzn").exists())

    def test_a_crashed_worker_does_not_stop_the_rest(self):
        names = self.make_files()
        crash = self.injecting("openat:signal=KILL", "-P", f"in/{names[0]}")
        self.assertEqual(list(self.results(start=crash, status=1).values()), ["failed"] + ["written"] * 7)
        self.assertIn("signal 9", self.rows()[0]["message"])

    def test_exhausted_memory_does_not_stop_the_rest(self):
        self.write("in/large.fzn", large_model())
        self.write("in/small.fzn", TINY)
        results = self.results(start=self.scarce_memory(), status=1)
        self.assertEqual(results, {"large.fzn": "failed", "small.fzn": "written"})
        self.assertEqual(self.rows()[0]["message"], "out of memory")

    def test_more_jobs_than_descriptors(self):
        self.make_files()
        self.assertEqual(set(self.results("-j8", start=["prlimit", "--nofile=12"]).values()), {"written"})

    def test_links_are_followed_but_not_in_circles(self):
        self.write("in/sub/a.fzn", TINY)
        self.write("elsewhere/b.fzn", TINY)
        links = {"sub/self": ".", "sub/up": "..", "above": "..", "knot": "knot", "far": "../elsewhere",
                 "far/back": "../in", "results": "../out"}
        for name, target in links.items():
            (self.folder / "in" / name).symlink_to(target)
        for result in "written", "up-to-date":
            self.assertEqual(self.results(), {"far/b.fzn": result, "sub/a.fzn": result})

    def test_out_may_lie_inside_in(self):
        self.write("a.fzn", TINY)
        for _ in range(2):
            self.fzndom("batch", ".", "out")
        self.assertEqual([row["file"] for row in self.rows()], ["a.fzn"])

    def test_inputs_are_never_replaced(self):
        self.write("in/a.fzn", knapsack())
        for out in "in", "in/../in/", ".":
            self.fzndom("batch", "in", out, status=2)
        (self.folder / "out").mkdir()
        (self.folder / "out/a.fzn").symlink_to("../in/a.fzn")
        self.results()
        self.assertEqual(self.read("in/a.fzn"), knapsack())

    def test_in_must_be_a_folder(self):
        self.write("file", TINY)
        self.assertIn("not a folder", self.fzndom("batch", "file", "out", status=2).stderr)
        self.assertIn("No such file", self.fzndom("batch", "absent", "out", status=3).stderr)

    def test_names_stay_text_in_the_summary(self):
        formulas = ["=1+1.fzn", "+1.fzn", "-1.fzn", "@SUM(A1).fzn", "\t=1.fzn", " =1.fzn"]
        others = ['a,"b".fzn', "a\nb.fzn", "a%s.fzn"]
        for name in formulas + others:
            self.write(f"in/{name}", TINY)
        self.assertEqual(set(self.results()), {*others, *(f"./{name}" for name in formulas)})

    def test_messages_stay_text_in_the_summary(self):
        self.write("=in/a.fzn", BROKEN)
        self.fzndom("batch", "=in", "out", "--csv", "own.csv", status=1)
        self.assertRegex(self.rows("own.csv")[0]["message"], "^'=in/a.fzn:2")

    def test_check_makes_a_benchmark_table(self):
        self.write("in/a.fzn", knapsack())
        self.write("in/bad.fzn", BROKEN)
        self.results("--check", status=1)
        row = self.rows()[0]
        for side in "plain", "fzndom":
            self.assertEqual(row[f"{side}_status"], "optimal")
            self.assertEqual(int(row[f"{side}_objective"]), KNAPSACK_OPTIMUM)
        self.assertLess(int(row["fzndom_failures"]), int(row["plain_failures"]))

    def test_a_contradiction_is_never_up_to_date(self):
        self.write("in/a.fzn", TINY)
        self.script("solver", "rm ran && echo =====UNSATISFIABLE===== && exit; touch ran; echo ----------")
        for _ in range(2):
            results = self.results("--check", "--solver=./solver", status=4)
            self.assertEqual(results, {"a.fzn": "contradiction"})

    def test_the_progress_bar_is_for_terminals_only(self):
        self.make_files()
        self.assertRegex(self.on_terminal("stderr", "batch", "in", "out"), r"\[#+\] 8/8")
        piped = self.fzndom("batch", "in", "out").stderr
        self.assertEqual(piped, "fzndom: 8 files: 0 written, 8 up to date, 0 failed\n")


class Shards(BatchCase):
    def test_shards_share_one_out_at_once(self):
        names = self.make_files()
        shards = [self.start(FZNDOM, "batch", "--shard", f"{i}/3", "in", "out") for i in (1, 2, 3)]
        self.assertEqual([shard.wait() for shard in shards], [0, 0, 0])
        self.assert_shared_out(names, 3)

    def test_gnu_parallel(self):
        names = self.make_files("in {} $x")
        script = ROOT / "share/cluster/fzndom-parallel.sh"
        self.call(script, "3", "--effort", "2", "in {} $x", "out {#}")
        self.assert_shared_out(names, 3, "out {#}")
        self.write("in {} $x/bad.fzn", BROKEN)
        self.assertIn("bad.fzn", self.call(script, "3", "in {} $x", "out {#}", status=1).stderr)

    def test_the_slurm_script_refuses_an_array_that_would_miss_files(self):
        self.env.update({f"SLURM_ARRAY_TASK_{key}": value for key, value in
                         {"ID": "1", "MIN": "0", "MAX": "3", "COUNT": "4"}.items()})
        done = self.call(ROOT / "share/cluster/fzndom-slurm.sh", "in", "out", status=2)
        self.assertIn("--array=1-N", done.stderr)
