"""The limits on input, and the bounds on what any accepted input may cost, under caps on memory and time."""

import strains
from support import EAGER, FZNDOM, ROOT, SANITIZED, TINY, Case

# The time is many times what any of these takes. A sanitizer cannot start in a small address space.
CAPS = ["prlimit", "--cpu=60"] + ([] if SANITIZED else [f"--as={250 << 20}"])
SIZE = 200 if SANITIZED else 10_000
LARGEST = 2**63 - 1
TOO_LARGE = "nothing added: the model is too large for this --effort"


def text_of(lines):
    return "\n".join(lines) + "\n"


class Capped(Case):
    def capped(self, text, *words, status=0):
        return self.call(*CAPS, FZNDOM, *words, self.write("model.fzn", text), status=status)

    def assert_refused(self, text, message):
        done = self.capped(text, status=1)
        self.assertIn(message, done.stderr)
        self.assertEqual(done.stdout, "")

    def assert_filtered(self, text, *words):
        """Asserts that the output has the input's lines in their order, and returns the summary."""
        done = self.capped(text, *words)
        written = iter(done.stdout.splitlines())
        self.assertTrue(all(line in written for line in text.splitlines()))
        return done.stderr


class StatedLimits(Capped):
    def test_a_file_past_the_size_limit_is_refused_unread(self):
        with open(self.folder / "sparse.fzn", "wb") as file:
            file.truncate(2**30 + 1)
        self.assertIn("limit of 1 GiB", self.call(*CAPS, FZNDOM, "sparse.fzn", status=1).stderr)

    def test_nesting(self):
        def nested(levels):
            # The annotation itself is one level.
            return f"var 1..3: x;\nsolve :: {'f(' * (levels - 1)}x{')' * (levels - 1)} satisfy;\n"

        self.assert_filtered(nested(256))
        for levels in 257, 1_000_000:
            self.assert_refused(nested(levels), "limit of 256 levels")
        self.assert_refused('{"solve": {"method": "satisfy", "ann": ' + "[" * 1_000_000, "depth")

    def test_literals(self):
        self.assert_filtered(f"int: a = {LARGEST};\nint: b = -{LARGEST};\nfloat: c = 1.7e308;\n{TINY}")
        for literal in LARGEST + 1, -LARGEST - 1, "0x8000000000000000", "9" * 1_000_000:
            self.assert_refused(f"int: a = {literal};\n{TINY}", "integer is beyond the limit")
        self.assert_refused(f"float: a = 1.8e308;\n{TINY}", "float is beyond the limit")

    def test_names_and_strings_have_no_limit_of_their_own(self):
        word = "x" * 2_000_000
        self.assert_filtered(f'var 1..3: {word} :: note("{word}");\n{TINY}')

    def test_variables_without_a_right_side(self):
        self.assert_filtered("array [1..1000000] of var 0..1: x;\nsolve satisfy;\n")
        self.assert_refused("array [1..9000000000] of var 0..1: x;\nsolve satisfy;\n", "pass the limit")

    def test_arrays_that_name_other_arrays(self):
        self.assert_refused(text_of(strains.one_array_under_many_names(5000)), "name other arrays pass")


class BoundedCost(Capped):
    def test_ranges_are_never_expanded(self):
        for words in [], EAGER, ["--target", "mip", *EAGER], ["--effort", "3"]:
            with self.subTest(words):
                self.assertNotIn(TOO_LARGE, self.assert_filtered(text_of(strains.huge_ranges()), *words))
        self.assertIn("objective", self.capped(text_of(strains.huge_ranges()), "explain", *EAGER).stdout)

    def test_each_strain(self):
        for strain in strains.STRAINS:
            size = min(SIZE, 3000) if strain is strains.one_array_under_many_names else SIZE
            with self.subTest(strain.__name__):
                self.assert_filtered(text_of(strain(size)))

    def test_long_chains_are_still_analysed(self):
        for strain in strains.linear_chain, strains.maximum_chain, strains.offset_chain, strains.alias_chain:
            with self.subTest(strain.__name__):
                self.assertRegex(self.assert_filtered(text_of(strain(SIZE))), "added [1-9]")

    def test_a_model_that_cannot_fit_passes_through_and_more_effort_takes_it(self):
        text = "array [1..300000] of var 0..1: x;\nsolve satisfy;\n"
        done = self.capped(text)
        self.assertEqual(done.stdout, text)
        self.assertIn(TOO_LARGE, done.stderr)
        done = self.fzndom("--effort", "2", "--mappings", "var_swap", input=text)
        self.assertRegex(done.stderr, "added [1-9]")


class FuzzerFindings(Capped):
    def test_each_is_filtered_and_explained(self):
        paths = sorted((ROOT / "tests/fuzz/findings").glob("*.fzn"))
        self.assertTrue(paths)
        for path in paths:
            for words in [], EAGER, ["--target", "mip", "--mode", "strict", *EAGER]:
                with self.subTest(path.name, words=words):
                    self.assert_filtered(path.read_text(), *words)
                    self.assertTrue(self.capped(path.read_text(), "explain", *words).stdout)
