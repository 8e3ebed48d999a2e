"""--report, against the schema in docs/report.md."""

import json
import re

from support import EAGER, FZNDOM, PHOTO, ROOT, TINY, Case, flatten, knapsack

PAGE = (ROOT / "docs/report.md").read_text()
SCHEMA = dict(re.findall(r"^\| `(\S+)` \| ((?:string|integer|boolean)[ a-z]*) \|", PAGE, re.M))
TYPES = {str: "string", int: "integer", bool: "boolean", type(None): "null"}
BLOCKED = ("var 1..9: a;\nvar 1..9: b;\nvar 1..9: c;\narray [1..2] of var int: x = [a, b];\n"
           "constraint int_lt(a, b);\nconstraint strange(c);\nsolve satisfy;\n")


# Every field of format 1 as version 0.1.0 wrote it. Programs that read reports rely on each.
RELEASED = {
    "string": "fzndom input.file input.format input.goal input.unknown_predicates[] summary.text "
              "reasons[].kind reasons[].families[] reasons[].text order[].kind order[].better order[].text "
              "constraints[].family constraints[].db constraints[].mapping constraints[].scond "
              "constraints[].ocond constraints[].rules[] settings.*",
    "integer": "format_version input.constraints summary.posted summary.added_constraints "
               "summary.added_variables families.*.tried families.*.derived families.*.posted rules.* "
               "reasons[].line tables.*.index_sets[][] tables.*.values[]",
    "boolean": "summary.linear_only summary.learning families.*.out_of_budget families.*.gave_up "
               "constraints[].symmetry",
    "null": "reasons[].line",
}
RELEASED_KEYS = {
    "settings": "mode mappings select effort target learning protect-first",
    "families": "var_perm var_swap row_swap col_swap shift_sub_seq flip_sub_seq val_perm shift_val "
                "value_move",
    "rules": "unchanged subsumed domain image linear monotone element all_different resource_shift "
             "same_arguments cancellation piecewise tie_break lex channel distinct bounds transitivity "
             "tabulation value_move",
}


def fields(value, path=""):
    """The path and the type of each scalar."""
    if isinstance(value, dict):
        for key, member in value.items():
            step = "*" if path in ("settings", "families", "rules", "tables") else key
            yield from fields(member, f"{path}.{step}".lstrip("."))
    elif isinstance(value, list):
        for member in value:
            yield from fields(member, f"{path}[]")
    else:
        yield path, TYPES[type(value)]


class Report(Case):
    def samples(self):
        reports = [self.report(input=model) for model in (knapsack(), flatten(PHOTO.read_text()), BLOCKED)]
        return [*reports, self.report("--mappings=none", input=TINY)]

    def test_every_field_of_format_1_is_still_there(self):
        reports = self.samples()
        released = {(path, kind) for kind, paths in RELEASED.items() for path in paths.split()}
        paths = {path for path, _ in released}
        found = {field for report in reports for field in fields(report)}
        self.assertEqual({field for field in found if field[0] in paths}, released)
        for report in reports:
            self.assertEqual(report["format_version"], 1)
            for section, keys in RELEASED_KEYS.items():
                self.assertLessEqual(set(keys.split()), set(report[section]))

    def test_the_schema_has_exactly_the_fields_that_occur(self):
        reports = self.samples()
        found = {field for report in reports for field in fields(report)}
        self.assertEqual({path for path, _ in found}, set(SCHEMA))
        for path, kind in found:
            self.assertIn(kind, SCHEMA[path], path)
        for report in reports:
            self.assertEqual(list(report), list(reports[0]))
            for reason in report["reasons"]:
                self.assertIn(f"| `{reason['kind']}` |", PAGE)

    def test_the_counts_agree_with_the_output(self):
        report = self.report(*EAGER, "-o", "out.fzn", input=knapsack())
        summary, constraints = report["summary"], report["constraints"]
        self.assertEqual(summary["posted"], len(constraints))
        self.assertEqual(self.read("out.fzn").count("\nconstraint "),
                         report["input"]["constraints"] + summary["added_constraints"])
        for name, family in report["families"].items():
            self.assertEqual(family["posted"], sum(each["family"] == name for each in constraints))
        for name, count in report["rules"].items():
            self.assertEqual(count, sum(name in each["rules"] for each in constraints))
        self.assertGreater(sum(report["rules"].values()), 0)
        self.assertEqual(report["settings"]["select"], "all")

    def test_the_comments_of_a_diff_name_the_same_mappings(self):
        words = "--mappings=var_swap,value_move", "--report=report.json"
        diff = self.fzndom("diff", *words, input=knapsack()).stdout
        constraints = json.loads(self.read("report.json"))["constraints"]
        self.assertGreater(len(constraints), 0)
        self.assertEqual(re.findall(r"^\+% (.*)", diff, re.M),
                         [f"{each['family']}: {each['mapping'].split(' when ')[0]}" for each in constraints])

    def test_the_blocker_has_its_line(self):
        reasons = self.report("--mappings=var_swap", input=BLOCKED)["reasons"]
        [blocked] = [each for each in reasons if each["kind"] == "blocked"]
        self.assertEqual((blocked["families"], blocked["line"]), (["var_swap"], 5))

    def test_names_stay_text(self):
        names = ['a"\\\n%', "é\u2028\x1b[0m"]
        model = {"variables": {name: {"type": "int", "domain": [[1, 3]]} for name in names}, "arrays": {},
                 "constraints": [{"id": "int_ne", "args": names}], "output": [],
                 "solve": {"method": "satisfy"}}
        self.write('"\udce9.fzn', json.dumps(model))
        report = self.report(*EAGER, '"\udce9.fzn', "-o", "out.json")
        self.assertEqual(report["input"]["file"], '" .fzn')
        self.assertIn('a"\\ %', report["constraints"][0]["db"])
        self.assertIn(json.dumps(names[0]), json.dumps(json.loads(self.read("out.json"))["constraints"][1:]))
        self.assertNotIn("\x1b", self.fzndom("explain", *EAGER, '"\udce9.fzn').stdout)
        self.assertNotIn("\nconstraint", self.fzndom("explain", "--format=mzn", *EAGER, '"\udce9.fzn').stdout)

    def test_it_never_takes_the_place_of_the_model(self):
        self.write("a.fzn", TINY)
        for words in ["-"], ["./a.fzn"], ["out", "-o", "out"]:
            self.fzndom("a.fzn", "--report", *words, status=2)
        done = self.fzndom("a.fzn", "--report", "-", "-o", "out")
        self.assertEqual(json.loads(done.stdout)["format_version"], 1)

    def test_if_it_cannot_be_written_nothing_is(self):
        self.write("a.fzn", knapsack())
        self.write("report.json", "old")
        done = self.call("prlimit", "--fsize=100", FZNDOM, "a.fzn", "--report", "report.json", status=3)
        self.assertEqual((done.stdout, self.read("report.json")), ("", "old"))
        self.assert_no_temporary_files()
