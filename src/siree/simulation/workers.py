"""Threads that each keep a workspace of their own."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event
from typing import Generic, TypeVar

from siree.simulation.arcs import Arcs

Workspace = TypeVar("Workspace")
Job = TypeVar("Job")
Result = TypeVar("Result")

_MEMORY = 2 * 2**30  # for the workspaces of a third and further threads to fit in


class Workers(Generic[Workspace]):
    def __init__(self, new_space: Callable[[], Workspace], arcs: Arcs, threads: int) -> None:
        size = 64 * (len(arcs.target) + 5 * len(arcs.recovery))
        self.threads = min(threads, max(2, _MEMORY // size))
        self._new_space = new_space
        self._idle: list[Workspace] = []

    def map(
        self,
        work: Callable[[Workspace, Job], Result],
        jobs: Iterable[Job],
        over: Event | None = None,
    ) -> Iterator[Result]:
        """The results in order. `over` is set once no more are wanted, for long jobs to watch."""

        def run(job: Job) -> Result:
            try:
                space = self._idle.pop()
            except IndexError:
                space = self._new_space()
            result = work(space, job)
            self._idle.append(space)
            return result

        if self.threads == 1:
            yield from map(run, jobs)
            return
        pool = ThreadPoolExecutor(self.threads)
        started: deque[Future[Result]] = deque()
        try:
            for job in jobs:
                started.append(pool.submit(run, job))
                if len(started) > 2 * self.threads:
                    yield started.popleft().result()
            while started:
                yield started.popleft().result()
        finally:
            if over:
                over.set()
            pool.shutdown(cancel_futures=True)
