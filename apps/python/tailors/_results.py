"""What the jobs return."""
import io
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from . import _native, records
from ._arrays import integers
from ._call import Call
from ._frames import read_rows
from ._html import html_of_run
from ._needs import need
from ._record import Record
from .records import DataFrame, Integers


def _place_among(names: Sequence[str], variant: str | int) -> int:
    """The variant's index in `names`. It may be given by any name that the settings take, such as "OB"."""
    if not isinstance(variant, str):
        return range(len(names))[variant]
    name = variant if variant in names else _native.variant_called(variant)
    if name not in names:
        raise KeyError(f"{variant!r} was not run; there are {', '.join(names)}")
    return names.index(name)


class Result(Record):
    """A run or a replay: the document of `tailors run --json`, and the tiles behind it.

    `result["overbooked"]` is one variant's figures. In the methods below, `variant` is by default
    overbooked, or else the last; `buffer` is "glb.a", "glb.b", "pe.a" or "pe.b", and by default that
    of the operand which stays in the GLB.
    """

    schema: str
    version: str
    model_version: int
    workload: records.WorkloadFacts
    settings: dict[str, Any]
    results: tuple[records.VariantResult, ...]
    ratios: tuple[records.Gain, ...]
    headline: records.Gain | None
    """Overbooked over prescient, if both were run."""
    sram: records.Srams
    arithmetic: records.Arithmetic
    area_leaves_out: str
    notes: tuple[records.Note, ...]
    traced_under: dict[str, Any] | None
    timing: records.Timing | None

    def __init__(self, run: _native.Run) -> None:
        self._run = run

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> "Result":
        """From to_dict(), or the JSON of this or an earlier release. It has the figures, but no tiles."""
        result = cls(_native.read_run(json.dumps(document)))
        if "timing" in document:
            result._fields()["timing"] = document["timing"]
        return result

    def _fields(self) -> dict[str, Any]:
        if "_document" not in vars(self):
            self._document = self._run.document()
        return self._document

    def __reduce__(self) -> tuple[Any, ...]:
        return Result.from_dict, (self._fields(),)

    def __copy__(self) -> "Result":
        return self

    def __deepcopy__(self, memo: object) -> "Result":
        return self

    @property
    def variants(self) -> tuple[str, ...]:
        return tuple(result["variant"] for result in self._fields()["results"])

    def __getitem__(self, variant: str | int) -> records.VariantResult:
        return self.results[_place_among(self.variants, variant)]

    def __iter__(self) -> Iterator[records.VariantResult]:
        return iter(self.results)

    def __len__(self) -> int:
        return len(self.variants)

    def __contains__(self, variant: object) -> bool:
        return isinstance(variant, str) and (variant in self.variants
                                             or _native.variant_called(variant) in self.variants)

    def _place(self, variant: str | None) -> int:
        names = self.variants
        if variant is None:
            return names.index("overbooked") if "overbooked" in names else len(names) - 1
        return _place_among(names, variant)

    def _locate(self, variant: str | None, buffer: str | None) -> tuple[int, str]:
        place = self._place(variant)
        return place, buffer or self._run.stationary(place)

    def _buffer(self, place: int, buffer: str) -> records.Buffer:
        level, operand = buffer.split(".")
        return records.Buffer(self._fields()["results"][place]["buffers"][level][operand])

    def occupancies(self, variant: str | None = None, buffer: str | None = None) -> Integers:
        """The nonzeros in each nonempty tile, in row-major order."""
        return integers(self._run.occupancies(*self._locate(variant, buffer)))

    def tiles(self, variant: str | None = None, buffer: str | None = None) -> DataFrame:
        """A row for each nonempty tile, with the columns of `tailors export`."""
        place = self._locate(variant, buffer)
        frame = need("pandas").DataFrame({name: integers(data)
                                          for name, data in self._run.tiles(*place).items()})
        capacity = self._buffer(*place).capacity
        return frame.assign(capacity=capacity, overbooked=frame["occupancy"] > capacity)

    def to_frame(self) -> DataFrame:
        """A row for each variant, with the columns of a sweep's results.csv."""
        return to_frame([self])

    def details(self) -> str:
        """The whole table, as `tailors run --details` prints it. The result itself prints as a summary."""
        return self._run.table().rstrip()

    def __repr__(self) -> str:
        return self._run.brief().rstrip()

    def _repr_html_(self) -> str:
        return html_of_run(*self._run.summary())


def to_frame(results: Iterable[Result]) -> DataFrame:
    """The rows of several results, as a sweep gives them."""
    return read_rows(io.StringIO(_native.CSV_HEADER + "".join(result._run.csv() for result in results)))


class _Tabled(Record):
    """A document that prints as the program's table."""

    schema: str
    version: str
    model_version: int

    def __init__(self, document: dict[str, Any], table: str) -> None:
        super().__init__(document)
        self._table = table

    def __repr__(self) -> str:
        return self._table.rstrip()


def _workload_columns(workload: records.WorkloadFacts) -> dict[str, Any]:
    return {"name": workload.name,
            "synthetic": workload.a.synthetic or (workload.b is not None and workload.b.synthetic)}


def _note_codes(notes: Iterable[records.Note], variant: str) -> str:
    return ";".join(note.code for note in notes if note.variant in ("", variant))


class TileResult(_Tabled):
    """What one tiler makes of one operand: the document of `tailors tile --json`."""

    matrix: records.Origin
    strategy: str
    capacity: int
    shape: str
    y: float
    k: int | str
    seed: int
    tile: records.TileShape
    max_occupancy: int
    tiles: int
    overbooked_tiles: int
    overbooking_rate: float
    utilisation: float
    occupancy: records.Occupancy
    tax: records.Tax
    reorder: records.Reorder | None
    timing: records.TilerTiming

    def __init__(self, document: dict[str, Any], table: str,
                 occupancies: Callable[[_native.Call], bytearray] | None = None) -> None:
        super().__init__(document, table)
        self._occupancies = occupancies

    def __reduce__(self) -> tuple[Any, ...]:
        return TileResult, (self._fields(), self._table)

    def occupancies(self) -> Integers:
        """The nonzeros in each nonempty tile, in row-major order."""
        if self._occupancies is None:
            raise ValueError("this result is a copy, which has no tiles; run it again")
        with Call() as call:
            return integers(self._occupancies(call))

    def to_frame(self) -> DataFrame:
        """One row, with dotted names."""
        return need("pandas").json_normalize(self._fields())


class SizeResult(_Tabled):
    """The smallest buffer that comes near the best time: the document of `tailors size --json`."""

    workload: records.WorkloadFacts
    settings: dict[str, Any]
    buffer: str
    within: float
    best_cycles: int
    notes: tuple[records.Note, ...]
    results: tuple[records.VariantSize, ...]

    def __getitem__(self, variant: str | int) -> records.VariantSize:
        return self.results[_place_among([each.variant for each in self.results], variant)]

    def to_frame(self) -> DataFrame:
        """A row for each capacity that each variant was scanned at, with that variant's answer."""
        return need("pandas").DataFrame([
            {**_workload_columns(self.workload), "variant": size.variant,
             **point.to_dict(), "smallest_capacity": size.capacity,
             "notes": _note_codes(self.notes, size.variant)}
            for size in self.results for point in size.curve])


class VerifyResult(_Tabled):
    """The model against the simulators: the document of `tailors verify --json`. It is true if `ok`."""

    ok: bool
    workload: records.WorkloadFacts
    settings: dict[str, Any]
    results: tuple[records.VariantCheck, ...]

    def __getitem__(self, variant: str | int) -> records.VariantCheck:
        return self.results[_place_among([each.variant for each in self.results], variant)]

    def __bool__(self) -> bool:
        return self.ok

    def to_frame(self) -> DataFrame:
        """A row for each variant, with dotted names."""
        return need("pandas").json_normalize([
            {**_workload_columns(self.workload), **check}
            for check in self._fields()["results"]])
