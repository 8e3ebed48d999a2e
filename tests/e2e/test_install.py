"""make deps, install, uninstall, deb and dist."""

import unittest

from support import FZNDOM, KNAPSACK, KNAPSACK_OPTIMUM, ROOT, Case


class Install(Case):
    def make(self, *words):
        """Runs make in the checkout with the program under test, and builds only in the test's folder."""
        self.call("install", "-D", FZNDOM, "build/fzndom")
        build = self.folder / "build"
        return self.call("make", "-C", ROOT, f"BUILD={build}", f"--old-file={build}/fzndom", *words)

    def assert_does_its_job(self, prefix):
        self.write("hinted.mzn", 'include "fzndom.mzn";\n' + KNAPSACK.read_text())
        self.call(self.folder / prefix / "bin/fzndom", "register", "gecode")
        done = self.call("minizinc", "--solver", "gecode-dom", "--dom-race", "no", "hinted.mzn")
        self.assertIn(f"value = {KNAPSACK_OPTIMUM}\n", done.stdout)
        self.assertIn("fzndom: added", done.stderr)

    def test_install_and_uninstall(self):
        place = [f"DESTDIR={self.folder}/a stage", "PREFIX=/opt/x"]
        self.make("install", *place)
        for name in "man/man1/fzndom.1", "bash-completion/completions/fzndom", "fzndom/fzndom-slurm.sh":
            self.assertTrue((self.folder / "a stage/opt/x/share" / name).is_file(), name)
        self.assert_does_its_job("a stage/opt/x")
        self.make("uninstall", *place)
        self.assertEqual([path for path in self.folder.glob("a stage/**/*") if "fzndom" in path.name], [])

    def test_the_debian_package(self):
        self.make("deb")
        [package] = self.folder.glob("build/fzndom_*.deb")
        self.assertIn("libjansson", self.call("dpkg-deb", "--field", package, "Depends").stdout)
        self.call("dpkg-deb", "--extract", package, "root")
        self.assert_does_its_job("root/usr")

    @unittest.skipUnless((ROOT / ".git").exists(), "not a git checkout")
    def test_a_fresh_clone_makes_an_archive_that_builds_and_installs(self):
        self.call("git", "-c", "safe.directory=*", "clone", "-q", ROOT.as_uri(), "clone")
        self.call("make", "-C", "clone", "dist")
        self.call("tar", "xf", *self.folder.glob("clone/build/fzndom-*.tar.gz"))
        [source] = self.folder.glob("fzndom-*")
        self.call("make", "-C", source, "CFLAGS=-O0", f"PREFIX={self.folder}/prefix", "install")
        self.call("rm", "-r", "clone", source)
        self.assert_does_its_job("prefix")


class Deps(Case):
    """Scripts stand in for the package manager, on a machine that lacks only bison."""

    def setUp(self):
        super().setUp()
        self.script("bin/sudo", 'exec "$@"')
        self.script("bin/dpkg-query", f'cd {self.folder}; test "$3" = bison -a ! -e bison || echo installed')
        self.script("bin/apt-get", f'cd {self.folder}; echo "$@" >> log; case $* in *bison) : > bison; esac')
        self.env["PATH"] = f"{self.folder}/bin:{self.env['PATH']}"

    def test_only_what_is_missing_is_installed(self):
        for _ in range(2):
            self.call("make", "-C", ROOT, "deps")
        self.assertRegex(self.read("log"), r"\A.*update\n.*install --no-install-recommends bison\n\Z")

    def test_packages_come_before_other_goals_in_a_parallel_make(self):
        goal = f"--eval=goal: ; test -e {self.folder}/bison"
        self.call("make", "-C", ROOT, "-j4", goal, "goal", "deps")
        self.assertEqual(self.read("log").count("install "), 1)
