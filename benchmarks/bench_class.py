"""A real server on loopback: a class of thirty, and two hundred who come and go."""

import asyncio
import random
import statistics
from collections.abc import Iterator

import numpy as np
import psutil

import egoviz as ev
from benchmarks.bench_server import EVERY, lone_visitor, slide
from benchmarks.client import Client
from benchmarks.harness import Figure
from tests.browser import running_server

CLASS, LESSON_SECONDS = 30, 120


async def _class(address: str) -> tuple[list[float], int]:
    """Every visitor has a network of their own, so none gains from another's cached work."""
    clients = [await Client().open(address, f"seed={seed}") for seed in range(CLASS)]
    moves = int(LESSON_SECONDS / EVERY)
    slides = (slide(client, moves, random.Random(seed)) for seed, client in enumerate(clients))
    times = [each for visitor in await asyncio.gather(*slides) for each in visitor]
    wrong = 0
    for seed, client in enumerate(clients):
        link = dict(part.split("=") for part in client.query[1:].split("&"))
        scenario = ev.Scenario(seed=seed, rate=float(link["rate"]), rank=int(link["rank"]))
        network = scenario.load()
        auc = ev.auc(scenario.estimator().fit(scenario.sample(network)), network)
        wrong += f"AUC {auc:.3f}" not in client.sentence
        await client.close()
    return times, wrong


async def _come_and_go(address: str, seeds: range) -> None:
    """One a second, each staying for a slider move and the first curves."""

    async def visit(seed: int) -> None:
        await asyncio.sleep(seed - seeds.start)
        client = await Client().open(address, f"seed={seed}")
        await client.move("Sampling rate", 0.3, "rate=0.3&")
        await asyncio.sleep(2)
        await client.close()

    await asyncio.gather(*map(visit, seeds))
    await asyncio.sleep(30)  # the server keeps a closed page's session in case it reconnects


def run() -> Iterator[Figure]:
    with running_server() as server:
        ranks, rates = asyncio.run(lone_visitor(server.address))
        lone = statistics.median(ranks + rates)
        times, wrong = asyncio.run(_class(server.address))
        slow = float(np.quantile(times, 0.95))
        yield Figure(
            f"{CLASS} visitors, 95th percentile of {len(times):,} responses",
            slow / lone,
            "x a lone visitor's median",
            at_most=5,
            detail=f"{1000 * slow:.0f} ms and {1000 * lone:.0f} ms",
        )
        errors = server.log.read_text().count("Traceback")
        yield Figure("Errors, and visitors left with a wrong AUC", errors + wrong, "", at_most=0)
    with running_server() as server:
        process, sizes = psutil.Process(server.process.pid), []
        for seeds in (range(20), range(20, 200)):
            asyncio.run(_come_and_go(server.address, seeds))
            sizes.append(process.memory_info().rss / 1e6)
        detail = f"{sizes[1]:.0f} MB and {sizes[0]:.0f} MB"
        yield Figure(
            "Memory after 200 visitors", sizes[1] / sizes[0], "x after 20", 1.1, None, detail
        )
