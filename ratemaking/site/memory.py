"""Keeping a web process small, and its pauses short."""

import ctypes
import gc
import platform

_M_ARENA_MAX = -8


def settle() -> None:
    """Call it when everything is imported, and before any thread serves."""
    # What is loaded stays for good, so the collector is spared walking it in the middle of a preview.
    gc.collect()
    gc.freeze()
    # A large filing makes a hundred thousand objects that their counts alone will free.
    gc.set_threshold(50_000)
    if platform.libc_ver()[0] == "glibc":
        # Otherwise each thread keeps a heap as large as its largest page.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
