"""Reaching a Dask scheduler, with a sentence for each way in which that fails."""

import asyncio
import importlib
import logging
import math
import time

from symidl.errors import InputError, SetupError

CONNECT_SECONDS = 10
WORKER_SECONDS = 60  # for the first worker to join
RESTART_SECONDS = 5  # for Dask to replace the last one, if it is lost


class Connection:
    """`dask` is the module `distributed`, and `client` a Client of the scheduler."""

    def __init__(self, address: str) -> None:
        self._address = address
        self._has_had_workers = False
        try:
            self.dask = importlib.import_module("distributed")
        except ImportError:
            raise SetupError(
                "--scheduler needs the cluster extra. To get it: pip install 'dask[distributed]'"
            ) from None
        # Dask logs a traceback for each failure that is reported here in a sentence.
        for name in ("distributed", "distributed.client"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        try:
            self.dask.comm.get_address_host_port(address)  # A client would hang on a bad one.
            asyncio.run(self._greet())
            self.client = self.dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    def await_worker(self, seconds: float | None = None) -> dict[str, int]:
        """Each worker's number of threads, once there is one. Wait no longer than `seconds`."""
        patience = RESTART_SECONDS if self._has_had_workers else WORKER_SECONDS
        end = time.monotonic() + min(patience, math.inf if seconds is None else seconds)
        while not (workers := dict(self.client.nthreads())):
            if time.monotonic() >= end:
                state = "has lost all its workers" if self._has_had_workers else "has no workers"
                raise SetupError(f"the Dask scheduler at {self._address} {state}")
            time.sleep(0.1)
        self._has_had_workers = True
        return workers

    def lost(self) -> SetupError:
        """The error for a scheduler that has gone."""
        return SetupError(f"lost the Dask scheduler at {self._address}")

    def close(self) -> None:
        self.client.close()

    async def _greet(self) -> None:
        """Ask who is at the address, since a client waits for ever on a port that stays silent."""
        security = self.dask.Security().get_connection_args("client")
        remote = self.dask.rpc(self._address, connection_args=security, timeout=CONNECT_SECONDS)
        try:
            identity = await asyncio.wait_for(remote.identity(), CONNECT_SECONDS)
        except Exception:  # Another protocol's reply can break Dask's decoder in any way.
            raise OSError(
                f"none answered within {CONNECT_SECONDS} s. Give its own port, "
                "8786 by default, and not its dashboard's"
            ) from None
        finally:
            await remote.close_rpc()
        if identity.get("type") != "Scheduler":
            raise OSError(f"that is the address of a {identity.get('type')}")
