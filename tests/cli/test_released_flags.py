"""Every released argument and option keeps its name, type and default.

released_flags.txt has a line for each command. Add to it when an option is released, and change nothing.
"""

from pathlib import Path

import pytest
from typer.main import get_command

from chorecert.cli.app import make_app

RELEASED = Path(__file__).with_name("released_flags.txt").read_text().splitlines()


def described(parameter):
    if parameter.param_type_name == "argument":
        name = parameter.name.upper()
    else:
        name = "/".join(parameter.opts + parameter.secondary_opts)
        if not parameter.is_flag:
            name += f":{parameter.type_descriptor.annotation.__name__}"
    return name if parameter.required else f"{name}={parameter.default}"


@pytest.mark.parametrize("line", RELEASED, ids=lambda line: line.split()[0])
def test_a_command_keeps_its_released_flags(line):
    name, *released = line.split()
    command = get_command(make_app([name])).commands[name]
    present = [described(parameter) for parameter in command.params]
    assert [flag for flag in present if flag in released] == released
