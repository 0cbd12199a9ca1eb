"""Keeping a web process small, and its pauses short."""

import ctypes
import gc
import mmap
import platform
from functools import cache
from pathlib import Path

_M_ARENA_MAX = -8


def settle() -> None:
    """Call it when everything is imported, and before any thread serves."""
    # What is loaded stays for good, so the collector is spared walking it in the middle of a preview.
    gc.collect()
    gc.freeze()
    # A large filing makes a hundred thousand objects that their counts alone will free.
    gc.set_threshold(50_000)
    if _has_glibc():
        # Otherwise each thread keeps a heap as large as its largest page.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def give_back() -> None:
    """Around heavy work: what is no longer used goes back to the system."""
    gc.collect()
    if _has_glibc():
        ctypes.CDLL(None).malloc_trim(0)


def megabytes_held() -> float:
    """By this process, on Linux. Elsewhere it is taken to be none."""
    try:
        pages = int(Path("/proc/self/statm").read_text().split()[1])
    except OSError:
        return 0
    return pages * mmap.PAGESIZE / 1e6


@cache
def _has_glibc() -> bool:
    return platform.libc_ver()[0] == "glibc"
