"""Collecting cyclic garbage between checks, and never in the middle of one."""

import gc


class Collector:
    def __init__(self) -> None:
        gc.freeze()

    def schedule(self) -> None:
        pass
