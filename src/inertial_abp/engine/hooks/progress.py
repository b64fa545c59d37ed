"""One progress bar on a terminal; elsewhere a line now and then."""

import shutil
import threading
import time
from typing import Any, TextIO

from tqdm import tqdm

_FORMAT = "{percentage:3.0f} % |{bar:30}| {desc}, {elapsed}"
_LINE_SHARE, _LINE_SECONDS = 0.2, 600  # Print a line after this much more work or time.


class Progress:
    """Measured in estimated seconds, since jobs differ in length a thousandfold."""

    def __init__(self, seconds: dict[int, float], stream: TextIO) -> None:
        self._waiting, self._jobs, self._total = dict(seconds), len(seconds), sum(seconds.values())
        self._stream, self._done, self._closed = stream, 0.0, threading.Event()
        self._started = time.monotonic()
        self._last_line = self._done, self._started
        self._bar = None
        if stream.isatty():
            columns, rows = shutil.get_terminal_size()  # tqdm would hide the bar if these are 0.
            look: dict[str, Any] = {"bar_format": _FORMAT, "ncols": columns - 1, "nrows": rows}
            self._bar = tqdm(total=self._total, desc=self._count(), file=stream, **look)
            threading.Thread(target=self._tick, daemon=True).start()

    def finish(self, job: int) -> None:
        self._done = min(self._done + self._waiting.pop(job, 0), self._total)
        if self._bar is not None:
            self._bar.set_description_str(self._count(), refresh=False)
            self._bar.n = self._done
            return
        now, (done, then) = time.monotonic(), self._last_line
        patience = max(_LINE_SECONDS, then - self._started)  # Long sweeps print few lines too.
        if self._done > done + _LINE_SHARE * self._total or now > then + patience:
            self._last_line = self._done, now
            share, elapsed = self._done / self._total, tqdm.format_interval(now - self._started)
            print(
                f"{100 * share:3.0f} %: {self._count()}, {elapsed}", file=self._stream, flush=True
            )

    def make_room(self) -> None:
        """Clear the bar for a message. It comes back by itself."""
        if self._bar is not None and not self._closed.is_set():
            self._bar.clear()

    def close(self) -> None:
        self._closed.set()
        if self._bar is not None:
            self._bar.close()

    def _count(self) -> str:
        return f"{self._jobs - len(self._waiting):,} of {self._jobs:,} jobs"

    def _tick(self) -> None:
        while self._bar is not None and not self._closed.wait(0.25):
            self._bar.refresh()
