"""A real server on loopback, and one visitor."""

import asyncio
import random
import statistics
import time
from collections.abc import Iterator

from benchmarks.harness import Figure, peak_while
from tests.browser import running_server
from tests.client import Client

EVERY = 2.0


async def slide(client: Client, moves: int, rng: random.Random, only: str = "") -> list[float]:
    """Move one of the two sliders every two seconds, to a value that it did not have."""
    times, values = [], {"rank": 5, "rate": 0.2}
    await asyncio.sleep(rng.uniform(0, EVERY))
    start = time.perf_counter()
    for move in range(1, moves + 1):
        name = only or rng.choice(["rank", "rate"])
        choices = range(1, 21) if name == "rank" else [n / 100 for n in range(10, 41)]
        values[name] = rng.choice([value for value in choices if value != values[name]])
        label = "Rank r" if name == "rank" else "Sampling rate"
        expected = f"rate={values['rate']}&rank={values['rank']}&"
        times.append(await client.move(label, values[name], expected))
        await asyncio.sleep(max(0, start + move * EVERY - time.perf_counter()))
    return times


async def lone_visitor(address: str) -> tuple[list[float], list[float]]:
    client, rng = await Client().open(address, "seed=1000"), random.Random(0)
    await client.until(lambda: client.note and "Still" not in client.note)
    ranks = await slide(client, 9, rng, "rank")
    await client.move("Rank r", 5, "rank=5&")
    rates = await slide(client, 9, rng, "rate")
    await client.close()
    return ranks, rates


async def _wikipedia(address: str, pid: int) -> float:
    """The peak memory over 90 s of a slider move and its curves."""
    client, deadline = await Client().open(address, "source=wikipedia-elections"), time.time() + 90
    await client.move("Rank r", 10, "rank=10&")
    peak = await asyncio.to_thread(peak_while, pid, lambda: time.time() < deadline)
    await client.close()
    return peak


def run() -> Iterator[Figure]:
    with running_server() as server:
        ranks, rates = asyncio.run(lone_visitor(server.address))
        for what, times, target in (("Rank", ranks, 30), ("Rate", rates, 100)):
            median = 1000 * statistics.median(times)
            yield Figure(f"{what} step, the server's response at 500 nodes", median, "ms", target)
    with running_server() as server:
        peak = asyncio.run(_wikipedia(server.address, server.process.pid))
        yield Figure("Peak memory on Wikipedia elections, workers included", peak / 1e9, "GB", 1)
