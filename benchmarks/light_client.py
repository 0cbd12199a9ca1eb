"""Many HTTP clients in one thread, so light that they leave the processor to the server."""

import re
import selectors
import socket
import time
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import NamedTuple

PATIENCE_SECONDS = 30
_LENGTH = re.compile(rb"\r\nContent-Length: (\d+)\r\n")


class Ask(NamedTuple):
    address: str
    # What a right answer has in it, in order. Parsing every figure would take the processor from the server.
    expected: tuple[bytes, ...]


class Answer(NamedTuple):
    seconds: float
    size: int
    right: bool


@dataclass
class _Exchange:
    ask: Ask
    began: float
    received: bytearray = field(default_factory=bytearray)

    def is_complete(self) -> bool:
        end_of_head = self.received.find(b"\r\n\r\n")
        if end_of_head < 0:
            return False
        length = _LENGTH.search(self.received, 0, end_of_head + 2)
        assert length, "The answer does not say how long it is."
        return len(self.received) >= end_of_head + 4 + int(length[1])

    def is_right(self) -> bool:
        place = 0
        for part in self.ask.expected:
            place = self.received.find(part, place)
            if place < 0:
                return False
        return self.received.startswith(b"HTTP/1.1 200 ")

    def answer(self) -> Answer:
        return Answer(time.perf_counter() - self.began, len(self.received), self.is_right())


def keep_asking(port: int, token: str, asks: Iterator[Ask], clients: int, seconds: float) -> list[Answer]:
    """Each client keeps its connection, and asks again as soon as it is answered."""
    headers = f"Host: 127.0.0.1:{port}\r\nAuthorization: Bearer {token}\r\n"
    exchanges: dict[socket.socket, _Exchange] = {}
    answers = []

    def send_next(connection: socket.socket) -> None:
        ask = next(asks)
        exchanges[connection] = _Exchange(ask, time.perf_counter())
        connection.sendall(f"GET {ask.address} HTTP/1.1\r\n{headers}\r\n".encode())

    end = time.perf_counter() + seconds
    with ExitStack() as opened, selectors.DefaultSelector() as selector:
        for _ in range(clients):
            connection = opened.enter_context(socket.create_connection(("127.0.0.1", port)))
            selector.register(connection, selectors.EVENT_READ, connection)
            send_next(connection)
        while exchanges:
            ready = selector.select(PATIENCE_SECONDS)
            assert ready, f"The server was silent for {PATIENCE_SECONDS} s."
            for key, _ in ready:
                connection = key.data
                more = connection.recv(2**17)
                assert more, "The server closed a connection."
                exchanges[connection].received += more
                if not exchanges[connection].is_complete():
                    continue
                answers.append(exchanges.pop(connection).answer())
                if time.perf_counter() < end:
                    send_next(connection)
                else:
                    selector.unregister(connection)
    return answers
