"""Standard streams that are closed, have lost their reader, or are full."""

import json
import os
import subprocess

import pytest

from command_line import COMMAND, EXAMPLES

VANS = EXAMPLES / "vans.json"


@pytest.mark.parametrize(
    ("arguments", "code"),
    [(["--help"], 0), (["allocate", VANS], 0), (["exists", VANS, "--alpha", "1/9"], 1), (["mms", "none"], 2)],
)
def test_a_reader_that_has_gone_leaves_the_exit_code_alone(arguments, code):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer) as gone:
        assert subprocess.run([*COMMAND, *arguments], stdout=gone, stderr=gone).returncode == code


@pytest.mark.parametrize("closing", [">&-", "2>&-", "<&- >&- 2>&-"])
def test_closed_streams_do_not_stop_the_work(closing, tmp_path):
    command = [*COMMAND, "allocate", VANS, "--out", tmp_path / "plan.json"]
    done = subprocess.run(["sh", "-c", f'"$@" {closing}', "sh", *command], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert [*json.loads((tmp_path / "plan.json").read_text())] == ["Ana", "Ben", "Cleo"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_result_lost_to_a_full_disk_is_no_success():
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [*COMMAND, "mms", VANS, "--json"], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert done.returncode == 2
    assert done.stderr.startswith("error: standard output") and done.stderr.count("\n") == 1
