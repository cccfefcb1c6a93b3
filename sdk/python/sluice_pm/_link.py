"""One end of the pipes between Python and the host. docs/formats.md describes the protocol."""

from __future__ import annotations

import contextlib
import json
import struct
import threading
from collections.abc import Callable
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import IO

from ._errors import Cancelled, SluiceError
from ._tagged import pack, unpack

GREETING = b"sluice protocol 1\n"


@dataclass
class Frame:
    head: dict[str, object]
    blobs: list[bytes]


class Link:
    """A thread of its own reads the host's frames, so that a busy step still learns that it is cancelled."""

    def __init__(self, source: IO[bytes], sink: IO[bytes], on_end: Callable[[], None], greeted: bool = False) -> None:
        self.cancelled = threading.Event()
        #: The numbers of the host's objects that Python no longer holds.
        self.released: list[int] = []
        self.on_message: Callable[[Frame], None] = lambda frame: None
        self._source, self._sink, self._on_end = source, sink, on_end
        self._frames: SimpleQueue[Frame | None] = SimpleQueue()
        self._asking, self._sending = threading.RLock(), threading.Lock()
        self._unanswered = 0
        sink.write(GREETING)
        sink.flush()
        threading.Thread(target=self._read, args=(greeted,), daemon=True).start()

    def send(self, kind: str, blobs: list[bytes] | None = None, **fields: object) -> None:
        head = json.dumps({"kind": kind, **fields, "blobs": [len(blob) for blob in blobs or []]}).encode()
        with self._sending:
            try:
                for piece in [struct.pack("<I", len(head)) + head, *(blobs or [])]:
                    self._sink.write(piece)
                self._sink.flush()
            except (OSError, ValueError):
                raise SluiceError("The host has ended.") from None
            except KeyboardInterrupt:
                # Nothing could be understood after half a frame.
                self._sink.close()
                raise

    def send_value(self, kind: str, value: object, **fields: object) -> None:
        tagged, made, blobs = pack(value, self)
        self.send(kind, blobs, value=tagged, made=made, **fields)

    def receive(self) -> Frame:
        while (frame := self._next()) is not None:
            if frame.head["kind"] != "message":
                return frame
            self.on_message(frame)
        self._frames.put(None)
        raise SluiceError("The host has ended.")

    def ask(self, name: str, *args: object) -> object:
        with self._asking:
            # After Ctrl-C, the answer to the interrupted question is still to come.
            while self._unanswered:
                self.receive()
                self._unanswered -= 1
            released = [self.released.pop() for _ in range(len(self.released))]
            tagged, made, blobs = pack([name, *args], self)
            try:
                self._unanswered += 1
                self.send("ask", blobs, value=tagged, made=made, released=released)
                frame = self.receive()
            except KeyboardInterrupt:
                with contextlib.suppress(SluiceError):
                    self.send("cancel")
                raise
            self._unanswered -= 1
        if frame.head["kind"] == "error":
            raise Cancelled() if self.cancelled.is_set() else SluiceError(frame.head["message"])
        return self.value_of(frame)

    def value_of(self, frame: Frame) -> object:
        return unpack(frame.head["value"], frame.head["objects"], frame.blobs, self)

    def _next(self) -> Frame | None:
        # A wait without an end can miss Ctrl-C, and on Windows it always does.
        while True:
            with contextlib.suppress(Empty):
                return self._frames.get(timeout=0.2)

    def _read(self, greeted: bool) -> None:
        read = self._source.read
        try:
            while greeted and (line := self._source.readline()) and not line.endswith(GREETING):
                pass
            while len(size := read(4)) == 4:
                head = json.loads(read(struct.unpack("<I", size)[0]))
                if head["kind"] == "cancel":
                    self.cancelled.set()
                else:
                    self._frames.put(Frame(head, [read(length) for length in head["blobs"]]))
        except (OSError, ValueError):
            pass
        self._frames.put(None)
        self._on_end()
