"""`ratemaking create-user`: an account, from the machine that holds the database."""

import argparse
import sys

from ratemaking.cli import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser("create-user", help="make an account, and print a link that sets its password")
    parser.add_argument("name", metavar="NAME")
    parser.add_argument("--token", action="store_true", help="print a new API token last; the account may exist")
    parser.add_argument("--reset", action="store_true", help="print a new password link for an existing account")
    parser.add_argument("--admin", action="store_true", help="let a new account reset others' passwords")
    parser.add_argument("--password-stdin", action="store_true", help="read a new account's password from input")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    from ratemaking.site.management import manage

    password = sys.stdin.readline().rstrip("\r\n") if options.password_stdin else None
    manage("prepare", quiet=True)
    flags = {"token": options.token, "reset": options.reset, "admin": options.admin}
    print(manage("create_user", "--", options.name, password=password, **flags), end="")
