"""Help, completion and progress bars, on a terminal and in a pipe."""

import os
import re
import sys

import pytest

from chorecert.cli.app import COMMANDS, RICH_HELP_WIDTH
from command_line import EXAMPLES, run, run_on_terminal, write

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
ANSI = re.compile(r"\x1b\[[0-9;?]*[a-zA-Z]")
NARROW_AND_COLOURED = os.environ | {"COLUMNS": "20", "FORCE_COLOR": "1", "GITHUB_ACTIONS": "true"}
LONG_WORK = {
    "fuzz": (["round-robin", "--examples", 20], "20 cases"),
    "search": (["--kind", "coverage", "--agents", 2, "--items", 3, "--rounds", 1], "1 round"),
    "prove": (["hypercube", "--n", 2], "hypercube, n = 2"),
    "batch": ([EXAMPLES, "--pattern", "vans.json", "--out", os.devnull], "1 of 1 file"),
}


@pytest.mark.parametrize("arguments", [["--help"], ["fuzz", "-h"], ["mms", "--[/]" + "x" * 200]])
def test_piped_help_and_errors_are_plain_whatever_the_environment_says(arguments):
    usual, narrow = run(*arguments), run(*arguments, env=NARROW_AND_COLOURED)
    assert (narrow.stdout, narrow.stderr) == (usual.stdout, usual.stderr)
    assert "Usage: " in usual.stdout + usual.stderr and (usual.stdout + usual.stderr).isascii()
    assert "\x1b" not in usual.stdout + usual.stderr


def test_a_piped_table_is_not_wrapped(tmp_path):
    name = "[bold]x[/] :smile: \\" * 30 + "end"
    instance = {"items": [name], "agents": [{"name": "[/]", "kind": "additive", "sizes": [1]}]}
    done = run("allocate", write(tmp_path / "long.json", instance), env=NARROW_AND_COLOURED)
    assert f"\n[/]     {name}      1" in done.stdout


@pytest.mark.parametrize("columns", [50, RICH_HELP_WIDTH])
@pytest.mark.parametrize("command", [[], ["export"], ["fuzz"]])
def test_a_terminal_loses_no_word_of_the_help(command, columns):
    _, written = run_on_terminal(*command, "--help", columns=columns)
    shown = re.findall(r"\w+", ANSI.sub("", written))
    piped = run(*command, "--help").stdout
    assert set(re.findall(r"\w+", piped)) <= set(shown)
    assert command or re.findall(r"^  (\w+)  .*\.$", piped, re.MULTILINE) == COMMANDS


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ex", ["exists", "export"]),
        ("allocate rota.csv --s", ["--schedule", "--seed", "--scores", "--sheet", "--select"]),
        ("exists rota.csv --notion ef", ["ef1", "efx"]),
        ("fuzz round", ["round-robin"]),
    ],
)
def test_bash_completes_commands_options_and_choices(typed, offered):
    words = {"COMP_WORDS": f"chorecert {typed}", "COMP_CWORD": str(len(typed.split()))}
    done = run(env=os.environ | words | {"_CHORECERT_COMPLETE": "complete_bash"})
    assert done.stdout.split() == offered


@pytest.mark.parametrize("command", LONG_WORK)
def test_long_work_has_a_bar_on_a_terminal_only(command):
    arguments, news = LONG_WORK[command]
    code, written = run_on_terminal(command, *arguments)
    assert code == 0 and re.search(rf"\d+% \d+ s: {news}", ANSI.sub("", written))
    piped = run(command, *arguments, env=NARROW_AND_COLOURED)
    assert "\x1b" not in piped.stdout + piped.stderr and " s: " not in piped.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_a_bar_shows_markup_as_text_and_lets_jobs_fork():
    code = """
from chorecert.cli.progress import ProgressBar
from chorecert.runtime.host import can_fork
with ProgressBar(2) as bar:
    bar.show("[bold]x[/] :smile: \\a", 1)
    assert can_fork()
"""
    exit_code, written = run_on_terminal(command=[sys.executable, "-c", code])
    assert exit_code == 0 and "50% 0 s: [bold]x[/] :smile: \\x07" in ANSI.sub("", written)
