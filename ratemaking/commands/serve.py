"""`ratemaking serve`: the whole product in one process."""

import argparse
import os
import signal
import socket
import sys

from ratemaking.cli import Commands
from ratemaking.errors import Refusal

HOST = "127.0.0.1"


def register(commands: Commands) -> None:
    parser = commands.add_parser("serve", help=f"serve the workbench on {HOST}")
    parser.add_argument("--port", type=int, default=8000, metavar="N", help="default 8000; 0 takes a free one")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    with _listen(options.port) as listener:
        address = f"http://{HOST}:{listener.getsockname()[1]}"
        os.environ.setdefault("RATEMAKING_URL", address)

        import waitress

        from ratemaking.site.management import manage

        manage("prepare")

        from ratemaking.site.wsgi import application

        # A study shares this interpreter with the editor, which should get its turn quickly.
        sys.setswitchinterval(0.001)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        server = waitress.create_server(application, sockets=[listener], threads=8, ident="ratemaking")
        print(f"Serving on {address}/ (Ctrl+C stops it)", flush=True)
        server.run()


def _listen(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise Refusal.at("--port", f"{port} is not a port; they run from 1 to 65535.")
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise Refusal.at("", f"Cannot serve on port {port} ({cause}). Choose another with --port.") from None
