"""Watching a server while it works: its processes' memory, under a cap, and how long another user waits."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import psutil

# A process that passes it is killed, so that a fault cannot take the machine's memory.
CAP_MEGABYTES = 1500


@dataclass
class Watched:
    """`peaks` are each service's largest process, and `sums` the most that its processes held together."""

    seconds: float = 0
    processor: float = 0
    peaks: dict[str, float] = field(default_factory=dict)
    sums: dict[str, float] = field(default_factory=dict)
    waits: dict[str, float] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)


def _family(parent: int) -> list[psutil.Process]:
    process = psutil.Process(parent)
    return [process, *process.children(recursive=True)]


def _megabytes(process: psutil.Process) -> tuple[float, float]:
    """Now, and at most since `_forget_peak`. Only Linux keeps the second."""
    now = process.memory_info().rss / 1e6
    with suppress(OSError, IndexError):
        status = Path(f"/proc/{process.pid}/status").read_text()
        return now, int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return now, now


def _forget_peak(process: psutil.Process) -> None:
    with suppress(OSError):
        Path(f"/proc/{process.pid}/clear_refs").write_text("5")


def _processor_seconds(services: dict[str, int]) -> float:
    seconds = 0.0
    for process in (each for parent in services.values() for each in _family(parent)):
        with suppress(psutil.Error):
            seconds += sum(process.cpu_times()[:4])
    return seconds


def _sample(services: dict[str, int], watched: Watched) -> None:
    for name, parent in services.items():
        together = 0.0
        for process in _family(parent):
            with suppress(psutil.Error):
                now, peak = _megabytes(process)
                together += now
                watched.peaks[name] = max(watched.peaks.get(name, 0), peak)
                if now > CAP_MEGABYTES:
                    watched.faults.append(f"a process of {name} passed {CAP_MEGABYTES:,} MB, and was killed")
                    process.kill()
        watched.sums[name] = max(watched.sums.get(name, 0), together)


@contextmanager
def watching(services: dict[str, int], others: dict[str, Callable[[], bool]]) -> Iterator[Watched]:
    """`services` are the ids of processes that this one started. `others` are requests, true if answered well."""
    watched = Watched()
    ended = threading.Event()

    def watch_memory() -> None:
        while not ended.wait(0.25):
            _sample(services, watched)

    def ask(name: str) -> None:
        while not ended.is_set():
            sent = time.perf_counter()
            if not others[name]():
                watched.faults.append(f"another user’s {name} failed")
            watched.waits[name] = max(watched.waits.get(name, 0), time.perf_counter() - sent)
            ended.wait(0.7)

    for process in (each for parent in services.values() for each in _family(parent)):
        _forget_peak(process)
    threads = [threading.Thread(target=watch_memory), *(threading.Thread(target=ask, args=[name]) for name in others)]
    used = _processor_seconds(services)
    began = time.perf_counter()
    for thread in threads:
        thread.start()
    try:
        yield watched
    finally:
        watched.seconds = time.perf_counter() - began
        ended.set()
        for thread in threads:
            thread.join()
        _sample(services, watched)
        watched.processor = _processor_seconds(services) - used
