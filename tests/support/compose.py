"""docker-compose.yml, read as Compose reads it, with no need of Compose."""

import re
import secrets
import shlex

import yaml

from tests.support.processes import ROOT

FILE = ROOT / "docker-compose.yml"
_DOLLAR = re.compile(r"\$(?:(?P<escaped>\$)|\{(?P<name>\w+)(?::-(?P<default>[^}$]*)|:\?(?P<demand>[^}$]*))?\}|)")


class MissingVariable(Exception):
    pass


def new_secrets():
    return {"SECRET_KEY": secrets.token_hex(32), "POSTGRES_PASSWORD": secrets.token_hex(8)}


def read(**variables):
    """Keyword arguments are the lines of .env."""
    return interpolated(yaml.safe_load(FILE.read_text("utf-8")), variables)


def interpolated(value, variables):
    """Knows $$, ${NAME}, ${NAME:-default} and ${NAME:?message}, and refuses any other form."""
    if isinstance(value, dict):
        return {key: interpolated(part, variables) for key, part in value.items()}
    if isinstance(value, list):
        return [interpolated(part, variables) for part in value]
    if not isinstance(value, str):
        return value

    def replace(found):
        if found["escaped"]:
            return "$"
        if not found["name"]:
            raise ValueError(f"The tests cannot read the $ in “{value}”.")
        given = str(variables.get(found["name"], ""))
        if not given and found["demand"] is not None:
            raise MissingVariable(found["demand"])
        return given or found["default"] or ""

    return _DOLLAR.sub(replace, value)


def command_of(service):
    command = service["command"]
    return shlex.split(command) if isinstance(command, str) else list(command)


def megabytes(limit):
    """Of a `mem_limit`, such as 2g."""
    return int(limit[:-1]) * {"m": 2**20, "g": 2**30}[limit[-1]] / 1e6
