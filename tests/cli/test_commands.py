"""The public contract of the solving commands: keys, exit codes, files and streams."""

import json
import os
import signal
import subprocess
import sys
from fractions import Fraction
from random import Random

import pytest
from typer.testing import CliRunner

import chorecert
from chorecert.cli.app import COMMANDS, make_app
from command_line import COMMAND, EXAMPLES, run, write
from instances import instance_of

FEIGE = EXAMPLES / "cases" / "additive-44-43.json"
MIXED = instance_of(
    {"sizes": [4, 0.1, "7/3"]},
    {"kind": "bin-packing", "sizes": [6, 5, 9], "capacity": 10},
    {"kind": "job-scheduling", "sizes": [4, 1, 6], "speeds": [2, 1]},
)


@pytest.fixture
def mixed(tmp_path):
    return write(tmp_path / "mixed.json", MIXED)


@pytest.fixture
def hard(tmp_path):
    """Splitting these 30-digit numbers evenly is out of any solver's reach."""
    random = Random(0)
    sizes = [random.randrange(10**30) for _ in range(70)]
    return write(tmp_path / "hard.json", instance_of(*[{"sizes": sizes}] * 3))


def test_allocate_then_certify_then_check(mixed, tmp_path):
    plan, proof = tmp_path / "plan.json", tmp_path / "proof.json.gz"
    done = run("allocate", mixed, "--json", "--out", plan, "--certificate", proof)
    result = json.loads(done.stdout)
    assert (done.returncode, done.stderr, result["status"]) == (0, "", "holds")
    assert result["shares"] == {
        name: {"lower": s, "upper": s} for name, s in [("a1", "4"), ("a2", "1"), ("a3", "3")]
    }
    assert Fraction(result["ratio"]["upper"]) <= 1
    assert json.loads(plan.read_text()) == result["allocation"]
    assert run("certify", mixed, plan).returncode == 0
    assert run("certify", mixed, "-", input=done.stdout).returncode == 0
    checked = run("check", proof, "--instance", mixed, "--json")
    assert checked.returncode == 0
    assert "meets MMS for every agent" in json.loads(checked.stdout)["claim"]
    assert run("check", proof, "--instance", FEIGE).returncode == 1


def test_a_refutation_names_the_wronged_and_its_certificate_checks(mixed, tmp_path):
    plan, proof = write(tmp_path / "plan.json", {"a2": ["e1", "e2"], "a3": ["e3"]}), tmp_path / "proof.json"
    done = run("certify", mixed, plan, "--certificate", proof)
    assert done.returncode == 1
    assert "a2 is wronged: her cost is 2, above her share of 1." in done.stdout
    assert "bin 2: e" in done.stdout
    assert "machine 1: e3" in done.stdout
    assert run("check", proof).returncode == 0
    [violation] = json.loads(run("certify", mixed, plan, "--json").stdout)["violations"]
    assert (violation["agent"], sorted(violation["partition"])) == ("a2", [["e1"], ["e2"], ["e3"]])


def test_mms_of_one_agent(mixed):
    result = json.loads(run("mms", mixed, "--d", "1", "--only", "a1", "--json").stdout)
    shares = {"a1": {"lower": "193/30", "upper": "193/30"}}
    assert result == {"status": "holds", "d": 1, "shares": shares, "partitions": {"a1": [["e1", "e2", "e3"]]}}


def test_exists_has_an_allocation_only_if_there_is_one():
    none, some = run("exists", FEIGE, "--json"), run("exists", FEIGE, "--json", "--alpha", "44/43")
    assert (none.returncode, "allocation" in json.loads(none.stdout)) == (1, False)
    assert (some.returncode, "allocation" in json.loads(some.stdout)) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["allocate", "missing.json"], "missing.json"),
        (["allocate", FEIGE, "--algorithm", "bin-2mms"], "does not cover"),
        (["allocate", FEIGE, "--out", "no/such/folder.json"], "no/such/folder.json"),
        (["mms", FEIGE, "--only", "a11"], "did you mean 'a1'"),
        (["mms", FEIGE, "--d", "0"], "d: found 0"),
        (["exists", FEIGE, "--alpha", "1e999999999"], "limit"),
        (["best", FEIGE, "--time-limit", "nan"], "time limit"),
        (["check", FEIGE], "'format' is missing"),
        (["allocate", FEIGE, "--nonsense"], "--nonsense"),
        (["mms", FEIGE, "--d", "2.0"], "'--d': '2.0' is not a valid integer"),
    ],
)
def test_bad_input_exits_2_with_a_message(arguments, message):
    done = run(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_no_output_replaces_an_input_or_another_output(mixed, tmp_path):
    before, both = mixed.read_text(), tmp_path / "both.json"
    for options in ["--out", mixed], ["--certificate", mixed], ["--out", both, "--certificate", both]:
        done = run("allocate", mixed, *options)
        assert (done.returncode, "would replace" in done.stderr) == (2, True)
    assert (mixed.read_text(), both.exists()) == (before, False)
    assert run("allocate", mixed, "--out", os.devnull, "--certificate", os.devnull).returncode == 0


def test_a_one_agent_file_is_checked_with_its_number_of_agents(tmp_path):
    bins, proof = tmp_path / "bins.txt", tmp_path / "proof.json"
    bins.write_text("3\n10\n6\n5\n4\n")
    assert run("allocate", bins, "--agents", 2, "--certificate", proof).returncode == 0
    assert run("check", proof, "--instance", bins, "--agents", 2).returncode == 0
    without = run("check", proof, "--instance", bins)
    assert (without.returncode, "--agents 2" in without.stdout) == (1, True)


def test_names_stay_text_on_the_terminal(tmp_path):
    instance = {
        "items": ["[bold]x", "\x1b[2Jy"],
        "agents": [{"name": "Zoë\x07", "kind": "additive", "sizes": [1, 2]}],
    }
    path, proof = write(tmp_path / "names.json", instance), tmp_path / "proof.json"
    for output in run("allocate", path, "--certificate", proof).stdout, run("check", proof).stdout:
        assert all(text in output for text in ["[bold]x", "\\x1b[2Jy", "Zoë\\x07"])
    assert run("allocate", path, env=os.environ | {"PYTHONIOENCODING": "ascii"}).returncode == 0


@pytest.mark.parametrize("engine", ["auto", "sat", "smt"])
@pytest.mark.slow
def test_at_the_limit_the_bounds_so_far_are_certified(hard, tmp_path, engine):
    done = run(
        "mms", hard, "--json", "--engine", engine, "--time-limit", 4, "--certificate", tmp_path / "c.json"
    )
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"]) == (3, "undecided")
    assert int(result["shares"]["a1"]["lower"]) < int(result["shares"]["a1"]["upper"])
    assert result["shares"]["a1"]["upper"] in chorecert.check(tmp_path / "c.json").claim


def test_allocate_has_answered_even_if_the_share_is_open(hard):
    done = run("allocate", hard, "--json", "--time-limit", 4)
    assert done.returncode == 0
    assert 1 < Fraction(json.loads(done.stdout)["ratio"]["upper"]) < Fraction(101, 100)


@pytest.mark.parametrize("command", ["allocate", "mms", "exists", "best"])
def test_with_no_time_at_all_nothing_is_claimed(hard, command):
    done = run(command, hard, "--time-limit", "1e-9")
    assert done.returncode == 3
    assert "Undecided" in done.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_bounds(hard):
    screen, terminal = os.openpty()
    command = [*COMMAND, "mms", hard, "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, start_new_session=True
    ) as process:
        os.close(terminal)
        seen = b""
        while b"0 of 3 shares exact" not in seen:
            seen += os.read(screen, 1000)
        os.killpg(process.pid, signal.SIGINT)
        result = json.loads(process.stdout.read())
    os.close(screen)
    assert (process.returncode, result["status"], result["stopped"]) == (3, "undecided", "interrupt")
    assert result["shares"]["a1"]["upper"] != "inf"


def test_every_command_has_an_example_in_its_help():
    assert run("--version").stdout == f"chorecert {chorecert.__version__}\n"
    for name in COMMANDS:
        shown = CliRunner().invoke(make_app(), [name, "--help"]).output
        assert f"chorecert {name}" in shown.partition("Example")[2]
