"""Lists what a script may say to the program: commands, flags, their choices, presets and settings.

Each name is a line, and a later release must list every line that an earlier one did.
Usage: program_names.py PROGRAM SCHEMAS
"""
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def help_of(program: str, *command: str) -> str:
    return subprocess.run([program, *command, "--help"], check=True, capture_output=True, text=True).stdout


def commands_and_flags(program: str) -> Iterator[str]:
    listed = help_of(program).split("Commands:\n")[1].split("\n\n")[0]
    for command in re.findall(r"^  (\S+)", listed, re.MULTILINE):
        yield command
        text = help_of(program, command)
        # A line of the help has the flag's spellings, then the form of its value if it takes one.
        for spellings, value in re.findall(r"^ +(-[-\w]+(?:, ?-[-\w]+)*)(?: (\S+))?", text, re.MULTILINE):
            for flag in re.split(", ?", spellings):
                yield f"{command} {flag}"
                if "|" in value:
                    yield from (f"{command} {flag} {word}" for word in value.split("|") if word.islower())
        for kinds in re.findall(r"^  \w+ (\S+\|\S+)", text, re.MULTILINE):
            yield from (f"{command} {kind}" for kind in kinds.split("|"))
        # Other choices are the last thing on their line, with commas between.
        for flag, names in re.findall(r"(--arch|--variants|--strategy) .*?([-\w]+(?:, ?[-\w]+)+)$", text,
                                      re.MULTILINE):
            yield from (f"{command} {flag} {name}" for name in re.findall(r"[-\w]+", names))


def words_of(rule: dict[str, Any]) -> list[str]:
    return [*rule.get("enum", []), *(word for option in rule.get("anyOf", []) for word in words_of(option))]


def settings(schemas: Path) -> Iterator[str]:
    """The schema of architecture files is made from the program's table of settings."""
    for key, rule in json.loads((schemas / "architecture.schema.json").read_text())["properties"].items():
        yield f"setting {key}"
        yield from (f"setting {key}={word}" for word in words_of(rule))


def program_names(program: str, schemas: Path) -> list[str]:
    return sorted({*commands_and_flags(program), *settings(schemas)})


if __name__ == "__main__":
    print(*program_names(sys.argv[1], Path(sys.argv[2])), sep="\n")
