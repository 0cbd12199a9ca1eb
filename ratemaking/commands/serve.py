"""`ratemaking serve`: the whole product, with no other service."""

import argparse
import os
import signal
import socket

from ratemaking.cli import Commands
from ratemaking.errors import Refusal
from ratemaking.site.home import home_folder, keep_address
from ratemaking.turns import THREADS

HOST = "127.0.0.1"


def register(commands: Commands) -> None:
    parser = commands.add_parser("serve", help=f"serve the workbench on {HOST}")
    parser.add_argument("--port", type=int, default=8000, metavar="N", help="default 8000; 0 takes a free one")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    import waitress

    from ratemaking.site.management import manage

    # Bound now, to refuse a busy port at once; but it takes no connection until all is ready.
    with _bind(options.port) as listener:
        address = f"http://{HOST}:{listener.getsockname()[1]}"
        keep_address(home_folder(), address)
        first_link = manage("prepare")

        from ratemaking.site.wsgi import application

        signal.signal(signal.SIGTERM, signal.default_int_handler)
        # `ratemaking.site.proxy` alone decides whose headers to believe.
        server = waitress.create_server(
            application, sockets=[listener], threads=THREADS, ident="ratemaking", clear_untrusted_proxy_headers=False
        )
        print(f"{first_link}Serving on {address}/ (Ctrl+C stops it)", flush=True)
        server.run()


def _bind(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise Refusal.at("--port", f"{port} is not a port; they run from 1 to 65535.")
    listener = socket.socket()
    # This allows a quick restart; on Windows it would let two servers share the port.
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, os.name == "posix")
    try:
        listener.bind((HOST, port))
    except OSError as error:
        listener.close()
        message = f"Cannot serve on port {port} ({error.strerror}). Choose another with --port."
        raise Refusal.at("", message) from None
    return listener
