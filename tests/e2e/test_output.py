"""Where -o may point, and faults while writing."""

import os
import signal
import stat

from support import BROKEN, FZNDOM, TINY, Case, knapsack, large_model


class Destinations(Case):
    def setUp(self):
        super().setUp()
        self.model = self.write("a.fzn", knapsack())
        self.filtered = self.fzndom("a.fzn").stdout

    def test_the_input_is_replaced_and_keeps_its_permissions(self):
        self.model.chmod(0o640)
        self.assertEqual(self.fzndom("a.fzn", "-o", "a.fzn").stdout, "")
        self.assertEqual(self.read("a.fzn"), self.filtered)
        self.assertEqual(stat.S_IMODE(self.model.stat().st_mode), 0o640)
        self.assert_no_temporary_files()

    def test_a_new_file_follows_the_umask(self):
        self.fzndom("a.fzn", "-o", "new.fzn", umask=0o027)
        self.assertEqual(stat.S_IMODE((self.folder / "new.fzn").stat().st_mode), 0o640)

    def test_a_name_of_the_greatest_length(self):
        self.fzndom("a.fzn", "-o", "n" * 255)
        self.assertEqual(self.read("n" * 255), self.filtered)

    def test_links_stay_links_whether_or_not_their_target_exists(self):
        self.write("sub/old.fzn", TINY)
        for target in "old.fzn", "new.fzn":
            link = self.folder / "sub" / f"to-{target}"
            link.symlink_to(target)
            self.fzndom("a.fzn", "-o", link)
            self.assertTrue(link.is_symlink())
            self.assertEqual(self.read(f"sub/{target}"), self.filtered)

    def test_names_of_standard_output_continue_a_redirected_file(self):
        (self.folder / "link").symlink_to("/dev/stdout")
        for name in "-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link":
            with self.subTest(name), open(self.folder / "log", "wb", buffering=0) as log:
                log.write(b"before\n")
                self.fzndom("a.fzn", "-o", name, stdout=log)
                log.write(b"after\n")
                self.assertEqual(self.read("log"), f"before\n{self.filtered}after\n")

    def test_a_fifo_is_written_in_place(self):
        os.mkfifo(self.folder / "fifo")
        reader = self.start("cp", "fifo", "copy")
        self.fzndom("a.fzn", "-o", "fifo")
        self.assertEqual((reader.wait(), self.read("copy")), (0, self.filtered))
        self.assertTrue((self.folder / "fifo").is_fifo())

    def test_impossible_places(self):
        (self.folder / "loop").symlink_to("loop")
        for name, why in (".", "Is a directory"), ("absent/a", "No such file"), ("loop", "symbolic links"):
            with self.subTest(name):
                self.assertIn(why, self.fzndom("a.fzn", "-o", name, status=3).stderr)


class Faults(Case):
    def setUp(self):
        super().setUp()
        # Without its byte-order mark, the output differs from the input.
        self.original = "\ufeff" + knapsack()
        self.write("a.fzn", self.original)

    def in_place(self, *start, status):
        return self.call(*start, FZNDOM, "a.fzn", "-o", "a.fzn", status=status)

    def assert_untouched(self):
        self.assertEqual(self.read("a.fzn"), self.original)
        self.assert_no_temporary_files()

    def test_bad_input_leaves_the_old_output(self):
        self.fzndom("-o", "a.fzn", input=BROKEN, status=1)
        self.assert_untouched()

    def test_out_of_memory(self):
        self.write("large.fzn", large_model())
        done = self.call(*self.scarce_memory(), FZNDOM, "large.fzn", "-o", "a.fzn", status=3)
        self.assertIn("out of memory", done.stderr)
        self.assert_untouched()

    def test_a_full_disk_under_standard_output(self):
        with open("/dev/full", "w") as full:
            done = self.fzndom("a.fzn", stdout=full, status=3)
        why = "No space left on device"
        self.assertEqual(done.stderr, f"fzndom: error: cannot write standard output: {why}\n")

    def test_a_write_that_stops_half_way(self):
        self.assertIn("File too large", self.in_place("prlimit", "--fsize=100", status=3).stderr)
        self.assert_untouched()

    def test_a_full_disk_that_shows_only_after_the_write(self):
        self.assertIn("No space left", self.in_place(*self.injecting("fsync:error=ENOSPC"), status=3).stderr)
        self.assert_untouched()

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assertIn("Broken pipe", self.fzndom("a.fzn", stdout=writer, status=3).stderr)

    def test_sigkill_while_writing_leaves_the_old_file(self):
        self.in_place(*self.injecting("write:signal=KILL"), status=-signal.SIGKILL)
        self.assertEqual(self.read("a.fzn"), self.original)

    def test_sigterm_while_writing_waits_for_the_whole_file(self):
        filtered = self.fzndom("a.fzn").stdout
        self.in_place(*self.injecting("fchmod:signal=TERM"), status=-signal.SIGTERM)
        self.assertEqual(self.read("a.fzn"), filtered)
        self.assert_no_temporary_files()
