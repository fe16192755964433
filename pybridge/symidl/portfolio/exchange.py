"""The members of a portfolio, and the news between them.

Each member is a Dask task that can answer the whole question alone. It sends what it finds to the
client, through a queue. The client checks that, and publishes all that is known as the metadata of
the first task, which each member reads. So a lost worker takes nothing with it, and a task that
Dask starts again catches up. A member stops when the metadata is gone, or its client falls silent.

The scheduler forgets the metadata with the task, and drops the queue when all who opened it have
closed it. A member holds the queue only while it sends. So a queue is left behind only by a killed
client, or by a member that dies as it sends, if the search ends before the scheduler knows of that.
"""

from __future__ import annotations

import concurrent.futures
import contextlib
import importlib
import pickle
import threading
import time
import uuid
from collections.abc import Callable, Generator
from typing import Any

from symidl.errors import IncompleteError, InputError, SetupError
from symidl.portfolio.connection import Connection
from symidl.session import Deadline

_POLL_SECONDS = 0.1
_SILENCE_SECONDS = 60
_GRACE_SECONDS = 1  # after the deadline, for the members' last news

Message = tuple[Any, ...]


class Member:
    """A task's side of the exchange.

    `known` is what the client last published, or None. `stop` gets an exception once the member
    is not needed, and is meant for an engine's field of that name.
    """

    def __init__(self, first_worker: int, name: str) -> None:
        self._dask = dask = importlib.import_module("distributed")
        self.first_worker, self.deadline = first_worker, Deadline(0)
        self.known: Any = None
        self.stop: list[BaseException] = []
        self._client, self._name = dask.get_client(), name
        self._tick, self._heard = None, time.monotonic()
        self._read()
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, *message: object) -> None:
        """Tell the client."""
        if not self.stop:
            with contextlib.closing(self._dask.Queue(self._name, self._client)) as queue:
                queue.put(pickle.dumps(message))

    def leave(self) -> None:
        """End the search, and the listening."""
        self.stop.append(IncompleteError("the portfolio has ended", "interrupted"))

    def _listen(self) -> None:
        while not self.stop:
            time.sleep(_POLL_SECONDS)
            self._read()

    def _read(self) -> None:
        try:
            published = self._client.get_metadata(_key(self._name, 0), None)
            tick, seconds, self.known = pickle.loads(published)
        except Exception:  # It is gone, or the scheduler is lost.
            return self.leave()
        if self._tick is None:
            self.deadline = Deadline(seconds)
        if tick != self._tick:
            self._tick, self._heard = tick, time.monotonic()
        elif time.monotonic() - self._heard > _SILENCE_SECONDS:
            self.leave()


def _key(name: str, number: int) -> str:
    return f"{name}-{number}"


def _take_part(work: Callable[[Member], object], first_worker: int, name: str) -> None:
    member = Member(first_worker, name)
    try:
        if not member.stop:
            work(member)
    except IncompleteError as error:
        member.send("gave up", error.reason)
    finally:
        member.leave()


def portfolio(
    connection: Connection,
    work: Callable[[Member], object],
    threads: int,
    deadline: Deadline,
    known: Callable[[], object],
) -> Generator[Message, None, None]:
    """The members' messages, and ("tick",) between them, until all have ended or the time is up.

    There is a member for each `threads` of the cluster's threads. They are shown `known()`, and
    stop when this is closed. An error is raised only if every member ends in one, or no worker
    is left.
    """
    dask, client, name = connection.dask, connection.client, f"symidl-{uuid.uuid4().hex}"
    futures: list[Any] = []
    places: list[str] = []
    queue = None

    def publish() -> tuple[object, float]:
        state, tick = known(), time.monotonic()
        client.set_metadata(_key(name, 0), pickle.dumps((tick, deadline.remaining(), state)))
        return state, tick + _GRACE_SECONDS / 2

    try:
        workers = connection.await_worker(deadline.remaining())
        places += [address for address, n in workers.items() for _ in range(max(1, n // threads))]
        queue = dask.Queue(name, client)
        published, due = publish()
        seconds = deadline.remaining()
        last = Deadline(None if seconds is None else seconds + _GRACE_SECONDS)
        for number, place in enumerate(places):
            arguments = work, number * threads, name
            where = {"workers": [place], "allow_other_workers": True}
            futures.append(client.submit(_take_part, *arguments, key=_key(name, number), **where))
        while True:
            has_ended = all(future.done() for future in futures) or last.remaining() == 0
            news = queue.get(batch=True)
            yield from map(pickle.loads, news)
            if has_ended:
                break
            yield ("tick",)
            is_due = time.monotonic() > due
            if is_due and not news:
                connection.await_worker(deadline.remaining())
            if is_due or known() != published:
                published, due = publish()
            time.sleep(0 if news else _POLL_SECONDS / 4)
        if all(future.done() and future.status != "finished" for future in futures):
            _explain(connection, futures)
    except (OSError, concurrent.futures.CancelledError):
        raise connection.lost() from None
    finally:
        with contextlib.suppress(Exception):  # without a scheduler, the members stop by themselves
            if queue is not None and client.status == "running":
                client.cancel(futures)
                alive = client.nthreads()
                # A member that was lost as it sent has left the queue open.
                for _ in range(1 + sum(place not in alive for place in places)):
                    queue.close()


def _explain(connection: Connection, futures: list[Any]) -> None:
    try:
        futures[0].result()
    except (InputError, SetupError, concurrent.futures.CancelledError):
        raise
    except connection.dask.KilledWorker:
        pass
    except Exception as error:
        raise SetupError(
            f"every Dask worker failed; each needs this version of symidl: {error}"
        ) from None
    raise SetupError("every Dask worker that took part was lost")
