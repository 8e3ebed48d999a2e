"""The examples in the README and docs/ (see docs/install.md), the man page and bash completion."""

import re
import subprocess

from support import FZNDOM, ROOT, Case


def examples(page):
    """Each command of the page's console blocks, with the lines shown under it."""
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S):
        for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.M)[1:]:
            command, *shown = example.splitlines()
            yield command, [line for line in shown if line.strip()]


def pattern_of(line):
    return ".*".join(re.escape(part) for part in " ".join(line.split()).split("..."))


class Examples(Case):
    def run_page(self, page):
        for path in ROOT.iterdir():
            if path.name != "build" and not path.name.startswith("."):
                self.call("cp", "-r", path, ".")
        (self.folder / "build").mkdir()
        self.call("cp", FZNDOM, "build")
        self.env["PATH"] = f"{self.folder / 'build'}:{self.env['PATH']}"
        del self.env["FZNDOM"]
        for command, shown in examples(page):
            output = self.call("bash", "-o", "pipefail", "-c", command, stderr=subprocess.STDOUT).stdout
            lines = (" ".join(line.split()) for line in output.splitlines())
            for expected in (line for line in shown if line.strip() != "..."):
                found = any(re.fullmatch(pattern_of(expected), line) for line in lines)
                self.assertTrue(found, f"{page.name}: `{command}` does not print `{expected}`:\n{output}")


for each in [*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")]:
    if any(examples(each)):
        setattr(Examples, f"test_{each.stem}", lambda self, page=each: self.run_page(page))


class Reference(Case):
    def complete(self, *words):
        script = '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _fzndom "$1"; echo "${COMPREPLY[@]}"'
        completion = ROOT / "share/completion/fzndom.bash"
        return self.call("bash", "-c", script, completion, FZNDOM, *words).stdout.split()

    def test_the_man_page_has_every_command_option_and_family(self):
        page = self.call("env", "LC_ALL=C", "man", "--warnings", "-l", ROOT / "share/man/fzndom.1")
        self.assertEqual(page.stderr, "")
        commands = self.complete("")
        self.assertIn("batch", commands)
        options = {option for command in ["-q", *commands] for option in self.complete(command, "--")}
        for word in [*commands, *options, *self.complete("--mappings", "")]:
            self.assertRegex(page.stdout, rf"\s{word}\b")

    def test_links_between_pages_lead_somewhere(self):
        for page in [*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")]:
            for target in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name} links to {target}")

    def test_completion(self):
        cases = {
            ("reg",): ["register"],
            ("--mo",): ["--mode"],
            ("--sh",): [],
            ("batch", "--sh"): ["--shard"],
            ("--mode", "s"): ["strict", "sym"],
            ("--mode", "=", "d"): ["dom"],
            ("diff", "--effort", ""): ["0", "1", "2", "3"],
            ("--mappings", "var_swap,valu"): ["var_swap,value_move"],
            ("-o", "d"): [],
        }
        for words, expected in cases.items():
            with self.subTest(words):
                self.assertEqual(self.complete(*words), expected)
