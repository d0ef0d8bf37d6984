"""Policies written in Python: which nonzeros of an overbooked tile stay, and which row a cache evicts."""
from collections.abc import Callable
from functools import cached_property
from typing import Any

from ._arrays import integers
from ._named import Named
from ._needs import need
from .records import Integers


class KeepRequest:
    """Asks a policy which nonzeros the GLB keeps, during one stay of a tile that does not fit.

    Each array has an element for each nonzero of the tile, in storage order. The policy returns a priority
    for each nonzero. Those of the highest priority stay in the buffer, and ties go to the earlier nonzero.

    reads: how often the PEs read the nonzero during the stay.
    groups: which nonempty PE tile the nonzero is in, counted from 0; or, where B's rows are gathered, which
        nonempty row.
    room: how many nonzeros stay.
    """

    reads: Integers
    groups: Integers
    room: int

    def __init__(self, reads: bytearray, groups: bytearray, room: int) -> None:
        self.reads, self.groups, self.room = integers(reads, "u8"), integers(groups), room

    @cached_property
    def group_nonzeros(self) -> Integers:
        """For each nonzero, how many nonzeros its group has."""
        sizes: Integers = need("numpy").bincount(self.groups)[self.groups]
        return sizes

    def __len__(self) -> int:
        return len(self.reads)

    def __repr__(self) -> str:
        return f"<KeepRequest: room for {self.room:,} of {len(self):,} nonzeros>"


class CacheRequest:
    """Asks a policy which rows a cache evicts, over a whole sequence of reads that starts with it empty.

    Each array has an element for each read, in order. The policy returns a priority for each read, which the
    row keeps until it is next read. While the cache is over its capacity, the row of the lowest priority is
    evicted; among equals, the least recently used.

    rows: the row of B that is read, counted from the first k of its tile.
    nonzeros: how many nonzeros that row has.
    next: the index of the next read of the same row; or len(request), if there is none.
    capacity: in nonzeros.
    lookahead: the setting `cache.lookahead`, or len(request) if that is less. It is not enforced.
    """

    rows: Integers
    nonzeros: Integers
    next: Integers
    capacity: int
    lookahead: int

    def __init__(self, rows: bytearray, nonzeros: bytearray, next: bytearray, capacity: int,
                 lookahead: int) -> None:
        self.rows, self.nonzeros, self.next = integers(rows), integers(nonzeros), integers(next)
        self.capacity, self.lookahead = capacity, lookahead

    @cached_property
    def time(self) -> Integers:
        """The index of each read. As a priority, it gives LRU."""
        places: Integers = need("numpy").arange(len(self))
        return places

    @cached_property
    def count(self) -> Integers:
        """How often the row has been read so far, this read included."""
        numpy = need("numpy")
        order = numpy.argsort(self.rows, kind="stable")
        totals = numpy.bincount(self.rows)
        counts: Integers = numpy.empty(len(self), "i8")
        counts[order] = self.time + 1 - (numpy.cumsum(totals) - totals)[self.rows[order]]
        return counts

    def __len__(self) -> int:
        return len(self.rows)

    def __repr__(self) -> str:
        return f"<CacheRequest: {len(self):,} reads, and room for {self.capacity:,} nonzeros>"


PolicyFunction = Callable[[Any], Any]
# The settings that take a policy.
REQUESTS: dict[str, Callable[..., KeepRequest | CacheRequest]] = {"keep": KeepRequest,
                                                                  "cache.policy": CacheRequest}


class Policy(Named[PolicyFunction]):
    """A named function from a KeepRequest or a CacheRequest to an array of priorities.

    Give it as the value of the setting `keep` or `cache.policy`. A plain function can be given too, and goes
    by its own name.

    A sweep cannot tell whether a function has been edited. So it reuses stored rows only if the policy has a
    `version`, and the rows were made with the same version.
    """

    def __init__(self, function: PolicyFunction, name: str | None = None, version: object = None) -> None:
        is_lambda = name is None and getattr(function, "__name__", "") == "<lambda>"
        super().__init__(function, "lambda" if is_lambda else name, version)

    def _answer(self, key: str, *arguments: Any) -> Any:
        numpy = need("numpy")
        request = REQUESTS[key](*arguments)
        size = len(request)
        try:
            answer = self.function(request)
        except Exception as error:
            error.add_note(f"in the policy {key}={self.name}, for {request!r}")
            raise
        priorities = numpy.asarray(answer)
        if priorities.dtype.kind not in "biuf" or priorities.shape != (size,):
            given = f"{priorities.dtype} of shape {priorities.shape}" if priorities.ndim else repr(answer)
            raise ValueError(f"the policy {self.name} must return a number for each of the {size:,} "
                             f"{'nonzeros' if key == 'keep' else 'reads'}, not {given}")
        if numpy.isnan(priorities).any():
            raise ValueError(f"the policy {self.name} returned NaN as a priority")
        if priorities.dtype.kind in "iu" and ((priorities > 2**53) | (priorities < -2**53)).any():
            raise ValueError(f"the policy {self.name} returned a priority beyond 2**53, "
                             "which a float would round")
        return numpy.ascontiguousarray(priorities, "d")
