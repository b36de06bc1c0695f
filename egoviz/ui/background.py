"""Slow work off the event loop, which all visitors share."""

import asyncio
import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import panel as pn
from panel.io.state import set_curdoc

from egoviz.errors import EgovizError

Post = Callable[[Callable[[], None]], None]

# One thread takes every visitor's spare work in turn, a step at a time. However many visitors
# there are, that leaves the other cores to the sliders.
_SPARE = ThreadPoolExecutor(1, thread_name_prefix="egoviz-spare")
_SETTLE = 0.12
"""Seconds for which spare work waits, since a slider that has just moved may move again."""
_END = object()


def poster(after: Callable[[], None]) -> Post:
    """A function by which any thread can have a callback run where the page may be changed."""
    document = pn.state.curdoc
    served = document is not None and document.session_context is not None
    waiting: deque[Callable[[], None]] = deque()
    loop, lock = None, threading.RLock()
    with suppress(RuntimeError):
        loop = asyncio.get_running_loop()

    def drain() -> None:
        with lock, set_curdoc(document), pn.io.hold(document) if served else nullcontext():
            while waiting:
                waiting.popleft()()
        if not served:
            after()

    def schedule() -> None:
        if not served:
            drain()
        elif ready.is_set() and document.session_context is not None:  # else it has been closed
            document.add_next_tick_callback(partial(drain))

    def post(callback: Callable[[], None]) -> None:
        waiting.append(callback)  # Bokeh does not keep its callbacks in order
        if loop is not None and loop.is_running():
            loop.call_soon_threadsafe(schedule)
        else:
            schedule()

    def begin(event: object) -> None:
        ready.set()
        schedule()

    # A browser that is still building the page drops the changes that it is sent.
    ready = threading.Event()
    if served and not pn.state.loaded:
        document.on_event("document_ready", begin)
    else:
        ready.set()
    return post


@dataclass(frozen=True, eq=False)
class _Run:
    steps: Callable[[], Iterable[Any]]
    on_result: Callable[[Any], None]
    on_error: Callable[[str], None] | None
    on_done: Callable[[], None] | None


class Job:
    """One piece of work at a time, in a thread. Starting another replaces it, so none queue up.

    Callbacks run on the event loop, and those of replaced work are dropped. A `live` job is for a
    slider: a replaced run's first result is still shown, or nothing would be during a drag. A
    `spare` job is for what nobody is waiting on. Get a job from `State.job`.
    """

    def __init__(self, post: Post, *, live: bool = False, spare: bool = False) -> None:
        self._post, self._live, self._spare = post, live, spare
        self._lock = threading.Lock()
        self._wanted: _Run | None = None
        self._thread: threading.Thread | None = None
        self._closed = False

    def run(
        self,
        work: Callable[[], Any],
        on_result: Callable[[Any], None],
        on_error: Callable[[str], None] | None = None,
    ) -> None:
        """Pass what `work` returns to `on_result`, or a sentence on its failure to `on_error`."""
        self.stream(lambda: [work()], on_result, on_error)

    def stream(
        self,
        steps: Callable[[], Iterable[Any]],
        on_result: Callable[[Any], None],
        on_error: Callable[[str], None] | None = None,
        on_done: Callable[[], None] | None = None,
    ) -> None:
        """Pass on each item but None of a generator, which is closed early if it is replaced."""
        with self._lock:
            if self._closed:
                return
            self._wanted = _Run(steps, on_result, on_error, on_done)
            if self._thread is None:
                self._thread = threading.Thread(target=self._work, name="egoviz-job", daemon=True)
                self._thread.start()

    def cancel(self) -> None:
        self._wanted = None

    def close(self) -> None:
        self._closed, self._wanted = True, None

    @property
    def busy(self) -> bool:
        return self._thread is not None

    def _work(self) -> None:
        run = None
        while True:
            with self._lock:
                if self._wanted in (None, run):
                    self._thread = None
                    return
                run = self._wanted
            if run is not None:
                self._attempt(run)

    def _attempt(self, run: _Run) -> None:
        try:
            for count, item in enumerate(self._items(run)):
                if item is not None:
                    self._deliver(run, run.on_result, item, late=self._live and not count)
            self._deliver(run, run.on_done)
        except EgovizError as error:
            self._deliver(run, run.on_error, str(error))
        except Exception as error:
            if threading.main_thread().is_alive():  # else Python is shutting down
                logging.getLogger("egoviz").exception("Background work failed")
            sentence = f"This failed unexpectedly ({type(error).__name__}); see the server's log."
            self._deliver(run, run.on_error, sentence)

    def _items(self, run: _Run) -> Iterator[Any]:
        def everything() -> Iterator[Any]:
            yield from run.steps()

        def step() -> Any:
            return next(items, _END) if self._wanted is run else _END

        items = everything()
        if self._spare:
            time.sleep(_SETTLE)
        while (item := _SPARE.submit(step).result() if self._spare else step()) is not _END:
            yield item

    def _deliver(
        self, run: _Run, callback: Callable[..., None] | None, *values: Any, late: bool = False
    ) -> None:
        def deliver() -> None:
            if callback and (self._wanted is run or (late and self._wanted is not None)):
                callback(*values)

        if callback and not self._closed:
            self._post(deliver)
