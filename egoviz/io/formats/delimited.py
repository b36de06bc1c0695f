"""CSV, TSV and columns separated by spaces, with comment lines as SNAP and KONECT write them."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from egoviz.errors import EgovizError
from egoviz.io import limits
from egoviz.io.options import DELIMITERS
from egoviz.io.report import Log
from egoviz.io.tables import vocabulary
from egoviz.io.tables.table import Table, encode

_BLOCK = 2**24
"""Characters parsed at a time. The parser needs some twenty times as many bytes."""
_COMMENT = re.compile(r"""\n[#%](?:[ #%][^"\n]*)?(?=\n|\Z)""")
_NETWORKX_DATA = re.compile(r" \{(?:[^\n{}]*?'weight': ([^,}\n]+))?[^\n{}]*\}(?=\n|\Z)")


def read_delimited(text: str, log: Log) -> Table:
    declared = re.match(r'"?sep=([^"\n])"?\n', text)  # Excel's hint
    text = _without_comments(text[declared.end() - 1 :] if declared else text, log)
    given = log.options.delimiter
    mark = DELIMITERS.get(given, given) if given else declared[1] if declared else _sniff(text)
    if not mark.isascii():
        raise log.damaged(1, f"declares the delimiter {mark!r}, which cannot be read")
    name = next((name for name in DELIMITERS if DELIMITERS[name] == mark), mark)
    log.settle(delimiter=name)
    log.format = f"{name}-separated text"
    if mark == " " and text[:2000].count("}\n"):
        text = _NETWORKX_DATA.sub(r" \1", text)
    table = Table.of(_blocks(text, mark, log), log.name)
    if table.height < text.count("\n") + (not text.endswith("\n")):
        breaks = np.array(
            [table.padded.get(k, word).count("\n") for k, word in enumerate(table.words)]
        )
        inside = breaks[table.codes].sum(axis=1)
        table = replace(table, lines=table.lines + np.cumsum(inside) - inside)
    return table


def _without_comments(text: str, log: Log) -> str:
    """Blank the comments, which keeps line numbers. A label such as #metoo is not one."""
    if "#" not in text and "%" not in text:
        return text
    top = re.match(r"(?:[#%][^\n]*\n|[ \t]*\n)*+", text).end()  # type: ignore[union-attr]
    head, rest, found = text[:top].split("\n"), "\n" + text[top:], []
    tagged = re.search(r"#\w", rest[:100_000]) is not None
    for k, line in enumerate(head):
        cells = re.split(r"[,;\t|]", line)
        header = len(cells) > 1 and (cells[0] == "#" or vocabulary.names_ties(cells))
        if line.strip() and not header and not (tagged and re.match(r"#\w", line)):
            head[k] = ""
            found.append(k + 1)
    line, position = len(head) - 1, 0
    for comment in _COMMENT.finditer(rest):
        line += rest.count("\n", position, comment.start() + 1)
        position = comment.start() + 1
        found.append(line)
    if found:
        log.note("read", "Skipped comments", found)
    return "\n".join(head) + _COMMENT.sub("\n", rest)[1:]


def _sniff(text: str) -> str:
    """The delimiter that splits a known header, or else the most lines."""
    sample = text.lstrip("\n")[:200_000]
    top = sample.split("\n", 10)[:10]
    lines = [line for line in re.sub(r'"[^"]*"', "q", sample).split("\n")[:300] if line.strip()]
    splits = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    for line in top:
        for mark in splits:
            if mark in line and vocabulary.names_ties(line.split(mark)) and splits[mark] > 1:
                return mark
    best = max(splits.values())
    spaced = sum(len(line.split()) > 1 for line in lines)
    if 2 * best < spaced:
        return " "
    if splits["\t"] and all(re.fullmatch(r"[-0-9.e\s]+", line) for line in lines):
        return " " if any(re.search(r"[0-9] +[0-9]", line) for line in lines) else "\t"
    # Commas also turn up in names and in numbers, so any rarer mark on as many lines wins.
    return next((mark for mark, n in splits.items() if n and n >= 0.9 * best - (n > 1)), ",")


def _blocks(text: str, mark: str, log: Log) -> Iterator[tuple[np.ndarray, Sequence[str]]]:
    start, rows, width = 0, 0, 2
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        if text.count('"', start, end) % 2:  # the cut may fall inside a quoted cell
            end = text.find("\n", text.find('"', end) % (len(text) + 1)) + 1 or len(text)
        cells = _parse(text[start:end], mark, width, rows, log)
        start, rows, width = end, rows + len(cells), cells.shape[1]
        codes, words = encode(cells)
        yield codes[:, : _last_filled(codes, words)], words


def _last_filled(codes: np.ndarray, words: Sequence[str]) -> int:
    width = codes.shape[1]
    while width > 1 and not words[codes[0, width - 1]] and not np.ptp(codes[:, width - 1]):
        width -= 1
    return width


def _parse(text: str, mark: str, width: int, above: int, log: Log) -> np.ndarray:
    """Every line as a row of text. A first row of our own tells pandas the width to expect."""
    height, content = text.count("\n") + 1, text.encode("utf-8", "replace")
    while True:
        limits.check_table(log.name, above + height, width)
        try:
            frame = pd.read_csv(
                io.BytesIO(mark.join("_" * width).encode() + b"\n" + content),
                sep=r"\s+" if mark == " " else mark,
                header=None,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=mark != " " and f'{mark} "' in text,
                quoting=csv.QUOTE_MINIMAL,
                low_memory=False,
            )
        except pd.errors.ParserError as error:
            if longer := re.search(r"saw (\d+)", str(error)):
                width = max(int(longer[1]), min(width * 3 // 2, limits.MAX_COLUMNS))
                continue
            if opened := re.search(r"starting at row (\d+)", str(error)):
                problem = "opens a quotation mark that is never closed"
                raise log.damaged(above + int(opened[1]), problem) from None
            raise EgovizError(
                f"{log.name} cannot be read as a table; save it again as CSV."
            ) from None
        return frame.to_numpy()[1:]
