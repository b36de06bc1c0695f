"""Files as bytes in memory."""

from dataclasses import dataclass, field

MAX_FILE_BYTES = 500 * 10**6


@dataclass(frozen=True)
class File:
    """An upload: a name, which is never opened, and its bytes."""

    name: str
    content: bytes = field(repr=False)
