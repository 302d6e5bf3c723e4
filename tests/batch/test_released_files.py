"""Journals and checkpoints that release 0.1.0 wrote. Never write these samples again."""

import json
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from brute_force import Truth
from chorecert.cli.app import make_app
from command_line import run

SAMPLES = Path(__file__).parent / "samples" / "0.1.0"


@pytest.mark.parametrize(
    ("options", "version", "kept"),
    [
        ([], "0.1.0", {"plain.json", "table.csv"}),
        (["--run", "mms", "--d", "2"], "0.1.0", {"plain.json"}),  # Its lines do not show a table's chores.
        ([], "9.9", set()),
    ],
)
def test_a_journal_opens_whole_and_a_table_that_was_misread_is_done_again(
    options, version, kept, tmp_path, monkeypatch
):
    monkeypatch.setattr("chorecert.batch.folder.__version__", version)
    monkeypatch.chdir(shutil.copytree(SAMPLES, tmp_path / "copy"))
    before = [*map(json.loads, Path("journal.jsonl").read_text().splitlines())]
    done = CliRunner().invoke(make_app(), ["batch", "rotas", "--out", "journal.jsonl", *options])
    lines = [*map(json.loads, done.stdout.splitlines())]
    assert (done.exit_code, [[*line["shares"]] for line in lines]) == (0, [["Ann", "Bo"]] * 3)
    assert {line["file"] for line in lines if line.pop("skipped", False) and line in before} == kept
    after = [*map(json.loads, Path("journal.jsonl").read_text().splitlines())]
    others = [line for line in before if line["command"] != lines[0]["command"]]
    assert sorted(after, key=str) == sorted(others + lines, key=str)


def test_a_checkpoint_resumes_with_its_find(tmp_path):
    checkpoint = Path(shutil.copy(SAMPLES / "checkpoint.json", tmp_path))
    saved = json.loads(checkpoint.read_text())
    options = "--kind", "job-scheduling", "--agents", 2, "--items", 5, "--rounds", 2, "--json"
    done = run("search", *options, "--checkpoint", checkpoint)
    assert (done.returncode, "resuming after 2 rounds" in done.stderr) == (0, True)
    assert json.loads(done.stdout)["ratio"]["lower"] == str(Truth(saved["instance"]).best())
