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

# One thread takes every visitor's spare work in turn, a step at a time. However many visitors
# there are, that leaves the other cores to the sliders.
_SPARE = ThreadPoolExecutor(1, thread_name_prefix="egoviz-spare")
_SETTLE = 0.12
"""Seconds for which spare work waits, since a slider that has just moved may move again."""
_END = object()


class Courier:
    """Takes callbacks from any thread, and runs them in order where the page may be changed."""

    def __init__(self) -> None:
        self.after: list[Callable[[], None]] = []
        """Called after each delivery where there is no server, to send a notebook the changes."""
        self._document = pn.state.curdoc
        self.served = self._document is not None and self._document.session_context is not None
        self._waiting: deque[Callable[[], None]] = deque()
        self._lock = threading.RLock()
        self._loop: asyncio.AbstractEventLoop | None = None
        self.ready = False
        """A browser that is still building the page drops changes, so they wait until `begin`."""
        if self.served and not pn.state.loaded:
            self._document.on_event("document_ready", lambda event: self.begin())
        else:
            self.begin()

    @property
    def attended(self) -> bool:
        """False while the page loads, and from the moment that its connection is gone."""
        if not self.served:
            return self.ready
        session = getattr(self._document.session_context, "session", None)
        return self.ready and session is not None and session.connection_count > 0

    def post(self, callback: Callable[[], None]) -> None:
        self._waiting.append(callback)  # Bokeh does not keep its callbacks in order
        if self._loop is not None and self._loop.is_running():
            self._loop.call_soon_threadsafe(self._schedule)
        else:
            self._schedule()

    def begin(self) -> None:
        """Deliver from now on, on the caller's event loop."""
        with suppress(RuntimeError):
            self._loop = asyncio.get_running_loop()
        # Bokeh sends a change as several small frames, and Nagle's algorithm would hold the later
        # ones for 40 ms. There is no public way to the socket.
        with suppress(AttributeError):
            for connection in self._document.session_context.session._subscribed_connections:
                connection._socket.set_nodelay(True)
        self.ready = True
        self._schedule()

    def _schedule(self) -> None:
        if not self.ready or not self._waiting:
            return
        if not self.served:
            self._deliver()
        elif self._document.session_context is not None:  # else the page has just been closed
            self._document.add_next_tick_callback(partial(self._deliver))

    def _deliver(self) -> None:
        batch = pn.io.hold(self._document) if self.served else nullcontext()
        with self._lock, set_curdoc(self._document), batch:
            for callback in [self._waiting.popleft() for _ in range(len(self._waiting))]:
                callback()
        for callback in () if self.served else self.after:
            callback()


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
    `spare` job is for what nobody is waiting on; its first step skips the queue, and must be
    quick. Get a job from `State.job`.
    """

    def __init__(self, courier: Courier, *, live: bool = False, spare: bool = False) -> None:
        self._courier, self._live, self._spare = courier, live, spare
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
            logging.getLogger("egoviz").exception("Background work failed")
            sentence = f"This failed unexpectedly ({type(error).__name__}); see the server's log."
            self._deliver(run, run.on_error, sentence)

    def _items(self, run: _Run) -> Iterator[Any]:
        def everything() -> Iterator[Any]:
            yield from run.steps()

        def step() -> Any:
            return next(items, _END) if self._wanted is run else _END

        def spare_step() -> Any:
            while self._wanted is run and not self._courier.attended:
                time.sleep(_SETTLE)
            try:
                turn = _SPARE.submit(step)
            except RuntimeError:  # Python is shutting down
                return _END
            return turn.result()

        items = everything()
        if self._spare:
            time.sleep(_SETTLE)
        item = step()
        while item is not _END:
            yield item
            item = spare_step() if self._spare else step()

    def _deliver(
        self, run: _Run, callback: Callable[..., None] | None, *values: Any, late: bool = False
    ) -> None:
        def deliver() -> None:
            if callback and (self._wanted is run or (late and self._wanted is not None)):
                callback(*values)

        if callback and not self._closed:
            self._courier.post(deliver)
