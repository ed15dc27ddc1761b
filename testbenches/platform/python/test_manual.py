"""The manual: its commands print what it shows, and its links lead somewhere."""

import doctest
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[3]
PROGRAM = Path(os.environ["JOINSIM_PROGRAM"])
PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]
SEPARATOR = "--- the next command ---"

# The real scripts would change the build under the other tests, or run this test again. The tests'
# build already has the tutorial's RTL, so the stand-in only checks that it is the right one.
STAND_INS = {
    "build": "",
    "test": "",
    "build-rtl": f'joinsim rtl "$@" | cmp - {SOURCE}/testbenches/rtl/tutorial.sv',
}


def transcript_of(page):
    """Each command of its console blocks, with the output that is shown below it."""
    blocks = re.findall(r"^```console\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
    return re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks), re.M)


def make_checkout(folder):
    """From the installed package, so that the package is tried too."""
    shutil.copytree(PROGRAM.parents[1] / "share/joinsim/scenarios", folder / "scenarios")
    (folder / "build").mkdir()
    (folder / "build/joinsim").symlink_to(PROGRAM)
    (folder / "scripts").mkdir()
    for name in ("run", "common.sh"):
        shutil.copy(SOURCE / "scripts" / name, folder / "scripts")
    for name, body in STAND_INS.items():
        (folder / "scripts" / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / "scripts" / name).chmod(0o755)


def matches(shown, printed):
    # A line of dots may stand for no line at all.
    shown = re.sub(r"^\.\.\.\n", "...", shown, flags=re.M)
    return doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS)


def prose_of(page):
    text = page.read_text(encoding="utf-8")
    return re.sub(r"^```.*?^```|^    .*?$", "", text, flags=re.M | re.S)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links_of(page):
    return re.findall(r"\]\(([^)]*)\)", re.sub(r"`[^`\n]*`", "", prose_of(page)))


class ManualTest(unittest.TestCase):
    def check_transcript(self, page):
        transcript = transcript_of(page)
        self.assertGreater(len(transcript), 5)
        script = "".join(f"{command}\necho '{SEPARATOR}'\n" for command, _ in transcript)
        with tempfile.TemporaryDirectory() as folder:
            make_checkout(Path(folder))
            run = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], cwd=folder, text=True,
                                 stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
        self.assertEqual(run.returncode, 0, run.stdout)
        for (command, shown), printed in zip(transcript, run.stdout.split(SEPARATOR + "\n")):
            if shown:
                self.assertTrue(matches(shown, printed), f"{command}\nprints:\n{printed}")

    def test_the_readme_runs(self):
        self.check_transcript(SOURCE / "README.md")

    def test_the_tutorial_runs(self):
        self.check_transcript(SOURCE / "docs/tutorial.md")

    def test_they_have_no_command_outside_a_transcript(self):
        for page in ("README.md", "docs/tutorial.md"):
            text = (SOURCE / page).read_text(encoding="utf-8")
            self.assertNotRegex(text, r"(?m)^ {4}(build/|scripts/|joinsim )")

    def test_a_wrong_figure_is_noticed(self):
        self.assertTrue(matches("...\ncycles 12\n...\n", "cycles 12\nhost: 1 s\n"))
        self.assertFalse(matches("...\ncycles 12\n...\n", "cycles 123\nhost: 1 s\n"))

    def test_every_link_within_the_project_resolves(self):
        for page in PAGES:
            for link in links_of(page):
                if link.startswith("https://"):
                    continue
                with self.subTest(page=page.name, link=link):
                    file, _, anchor = link.partition("#")
                    target = page.parent / file if file else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors_of(target))

    def test_every_path_that_a_page_names_exists(self):
        folders = "scenarios|scripts|examples|modules|platform|testbenches|docs"
        for page in PAGES:
            text = page.read_text(encoding="utf-8")
            for path in re.findall(rf"(?<![\w/])(?:{folders})/[\w./-]*\w", text):
                with self.subTest(page=page.name, path=path):
                    self.assertTrue("NAME" in path or (SOURCE / path).exists())

    def test_the_index_has_every_page(self):
        index = SOURCE / "docs/README.md"
        self.assertEqual(set(links_of(index)), {page.name for page in PAGES} - {"README.md"})


if __name__ == "__main__":
    unittest.main()
