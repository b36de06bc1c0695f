"""A visitor without a browser: it speaks Bokeh's protocol, so that thirty fit on one machine."""

import asyncio
import json
import re
import time
import uuid
from contextlib import suppress

from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

from tests.browser import PATIENCE


class Client:
    def __init__(self) -> None:
        self.sentence = self.query = self.note = ""
        self._changed, self._redrawn = asyncio.Event(), 0.0

    async def open(self, address: str, query: str = "") -> "Client":
        page = await AsyncHTTPClient().fetch(f"{address}/?{query}", request_timeout=PATIENCE)
        token = re.search(r'"token":\s*"([^"]+)"', page.body.decode())[1]
        self._socket = await websocket_connect(
            f"ws{address.removeprefix('http')}/ws",
            subprotocols=["bokeh", token],
            max_message_size=2**28,
        )
        self._socket.protocol.set_nodelay(True)  # as browsers do
        await self._next('"ACK"')
        await self._send("PULL-DOC-REQ", {})
        reply = await self._next('"roots"')
        self._models: list[dict] = []
        json.loads(reply, object_hook=lambda found: self._models.append(found) or found)
        self._heatmap = self._find(name="predicted")["id"]
        self._status = self._find(kind="status")["id"]
        self.sentence = self._find(kind="status")["attributes"]["text"]
        ready = {"type": "event", "name": "document_ready", "values": {"type": "map"}}
        await self._patch(kind="MessageSent", msg_type="bokeh_event", msg_data=ready)
        self._reader = asyncio.create_task(self._read())
        await self.until(lambda: "You asked" in self.sentence)
        return self

    async def set(self, label: str, value: object, attribute: str = "value") -> None:
        model = {"id": self._find(label=label)["id"]}
        await self._patch(kind="ModelChanged", model=model, attr=attribute, new=value)

    async def move(self, label: str, value: float, expected: str) -> float:
        """Seconds until the new heatmap comes. Returns once the link contains `expected`."""
        start = time.perf_counter()
        await self.set(label, value)
        await self.until(lambda: expected in self.query and self._redrawn > start)
        return self._redrawn - start

    async def until(self, condition) -> None:
        async with asyncio.timeout(3 * PATIENCE):
            while not condition():
                await self._changed.wait()
                self._changed.clear()

    async def close(self) -> None:
        self._socket.close()
        with suppress(asyncio.CancelledError):
            await self._reader

    async def _next(self, containing: str) -> str:
        async with asyncio.timeout(PATIENCE):
            while (message := await self._socket.read_message()) is not None:
                if isinstance(message, str) and containing in message:
                    return message
        raise ConnectionError("the server closed the connection")

    def _find(self, **attributes: object) -> dict:
        wanted = attributes.items()
        return next(
            m for m in self._models if "id" in m and wanted <= m.get("attributes", {}).items()
        )

    async def _read(self) -> None:
        while (message := await self._socket.read_message()) is not None:
            if isinstance(message, str) and message.startswith('{"events"'):
                for event in json.loads(message)["events"]:
                    if event.get("attr") in ("query", "note"):
                        setattr(self, event["attr"], event["new"])
                    elif event.get("attr") == "data" and event["model"]["id"] == self._heatmap:
                        self._redrawn = time.perf_counter()
                    elif event.get("attr") == "text" and event["model"]["id"] == self._status:
                        self.sentence = event["new"]
                self._changed.set()

    async def _patch(self, **event: object) -> None:
        await self._send("PATCH-DOC", {"events": [event]})

    async def _send(self, kind: str, content: dict) -> None:
        for part in ({"msgid": uuid.uuid4().hex, "msgtype": kind}, {}, content):
            await self._socket.write_message(json.dumps(part))
