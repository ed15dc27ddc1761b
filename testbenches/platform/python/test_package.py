"""The Python package, against the program that JOINSIM_PROGRAM names."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import joinsim

SOURCE = Path(__file__).resolve().parents[3]
TRIANGLE = SOURCE / "scenarios/thesis/triangle.yaml"
SMALL = {"workload.benchmark.results": 1e4}


class PackageTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        Path("small.yaml").write_text("workload: {benchmark: {results: 1e4}}")

    def test_run_takes_numbers_switches_lists_and_maps(self):
        stats = joinsim.run(TRIANGLE, set={
            **SMALL,
            "hardware.iterator.line_compare": True,
            "hardware.page_cache": {"sets": 8},
            "workload.variable_order": ("b", "a"),
        })
        hardware = stats["config"]["hardware"]
        self.assertEqual(stats["check"], "passed")
        self.assertEqual(hardware["iterator"]["line_compare"], "on")
        self.assertEqual(hardware["page_cache"]["sets"], 8)
        self.assertEqual(stats["config"]["workload"]["variable_order"], ["b", "a"])

    def test_a_suggestion_and_advice_can_be_passed_on(self):
        stats = joinsim.run("small.yaml")
        better = joinsim.run("small.yaml", stats["suggestions"][0])
        self.assertLess(better["cycles"], stats["cycles"])
        self.assertIn(next(iter(stats["suggestions"][0])), joinsim.diff(stats, better))
        best = joinsim.advise("small.yaml")[0]
        self.assertEqual(joinsim.run("small.yaml", best["set"])["cycles"], best["cycles"])

    def test_bad_input_raises_the_message(self):
        with self.assertRaisesRegex(joinsim.InputError, "unknown key 'hardware.pse'; did you mean"):
            joinsim.run(TRIANGLE, set={"hardware.pse": 2})
        with self.assertRaisesRegex(joinsim.InputError, "unknown key 'hardware.pse'"):
            joinsim.sweep("small.yaml", axes={"hardware.pse": [1]})
        with self.assertRaisesRegex(TypeError, "needs a list"):
            joinsim.sweep("small.yaml", axes={"hardware.preset": "tuned"})
        with mock.patch.dict(os.environ, JOINSIM_PROGRAM="./absent"):
            self.assertRaisesRegex(joinsim.Error, "set JOINSIM_PROGRAM", joinsim.run, TRIANGLE)

    def test_a_run_that_stops_raises_with_its_statistics(self):
        with self.assertRaisesRegex(joinsim.RunError, "limits.max_cycles") as caught:
            joinsim.run("small.yaml", {"limits.max_cycles": 100})
        self.assertEqual(caught.exception.statistics["status"], "limit")

    def test_sweep_gives_typed_rows_and_keeps_stopped_points(self):
        rows = joinsim.sweep(
            "small.yaml", axes={"hardware.pes": range(1, 3), "limits.max_cycles": [100, 10**9]})
        self.assertEqual([(row["hardware.pes"], row["status"]) for row in rows],
                         [(1, "limit"), (1, "ok"), (2, "limit"), (2, "ok")])
        self.assertEqual(rows[3]["cycles"], joinsim.run("small.yaml", {"hardware.pes": 2})["cycles"])
        self.assertIs(rows[3]["estimate"], False)
        self.assertIsNone(rows[3]["diagnosis"])

    def test_paths_are_relative_to_the_current_folder(self):
        shutil.copy(SOURCE / "scenarios/graphs/triangle.dl", "-odd näme.dl")
        Path("my edges.txt").write_text("1 2\n2 3\n1 3\n")
        self.assertEqual(joinsim.run("-odd näme.dl", facts={"edge": "my edges.txt"})["results"], 1)
        rows = joinsim.sweep("-odd näme.dl", {"workload.facts.edge": ["my edges.txt"]}, folder="out")
        self.assertEqual(rows[0]["results"], 1)
        self.assertTrue(Path("out/report.html").exists())

    def test_search_marks_the_best_design(self):
        rows = joinsim.search("small.yaml", {"hardware.pes": [1, 2, 64]}, subject_to={"luts": 50000})
        self.assertEqual([row["hardware.pes"] for row in rows if row["on_front"]], [2])
        self.assertEqual(len(rows), 2)

    def test_pip_installs_it_from_its_folder(self):
        shutil.copytree(SOURCE / "platform/python", "copy")
        subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-index",
                        "--no-build-isolation", "--target", "site", "./copy"], check=True)
        self.assertTrue(Path("site/joinsim/py.typed").exists())
        self.assertEqual(sorted(file.name for file in Path("site/joinsim").glob("*.py")),
                         sorted(file.name for file in Path(joinsim.__file__).parent.glob("*.py")))


if __name__ == "__main__":
    unittest.main()
