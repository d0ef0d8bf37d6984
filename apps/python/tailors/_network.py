"""A pruned network's layers, and their totals."""
from __future__ import annotations

import io
import json
import os
import pathlib
import re
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from . import _native, records
from ._compare import design_words
from ._frames import read_rows
from ._needs import need
from ._onnx import write_onnx_layers
from ._operands import in_memory, reading_of
from ._options import Options, Settings, flattened
from ._record import Record
from ._results import Result
from ._stash import keep_in, stash
from ._sweep import folder_of, sweep_into
from ._tensors import tensors_of, write_checkpoint
from ._values import Path, file_name, is_path, text_of, whole
from .records import DataFrame


class Network(Record):
    """The document of `tailors network --json`. `network["overbooked"]` is one variant's or design's total.

    `tailors.report` makes its page.
    """

    schema: str
    layers: tuple[Result, ...]
    """The run of each layer on each machine or design. A row's `run` is an index into this."""
    version: str
    model_version: int
    name: str
    assumptions: tuple[str, ...]
    points: tuple[records.NetworkMachine, ...]
    totals: tuple[records.NetworkTotal, ...]
    best_per_layer: tuple[records.NetworkTotal, ...]
    """For each machine, the total if each layer takes its fastest variant."""
    rows: tuple[records.LayerRow, ...]
    passed_over: tuple[records.PassedOver, ...]
    left_out: tuple[records.LayerLeftOut, ...]
    missing: tuple[str, ...]

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> Network:
        """From to_dict(), or from the network.json of a folder."""
        network = cls(document)
        network._show()
        return network

    def __reduce__(self) -> tuple[Any, ...]:
        return Network, (self._fields(),)

    def __getitem__(self, variant: str | tuple[str, int]) -> records.NetworkTotal:
        """With a grid, give the machine's index in `points` too: `network["overbooked", 2]`."""
        if isinstance(variant, str) and len(self.points) > 1:
            raise KeyError(f"there are {len(self.points)} machines; give one, as in [{variant!r}, 0]")
        name, point = (variant, 0) if isinstance(variant, str) else variant
        for each in self.totals:
            if each.variant in (name, _native.variant_called(name)) and each.point == point:
                return each
        raise KeyError(f"{variant!r} is not among {', '.join(dict.fromkeys(t.variant for t in self.totals))}")

    def _show(self) -> tuple[str, str]:
        return _native.show_network(json.dumps({**self._fields(), "layers": []}))

    def to_frame(self) -> DataFrame:
        """network.csv: the layers and then the totals, which the column `kind` tells apart."""
        return read_rows(io.StringIO(self._show()[1]),
                         ("kind", "layer", "variant", "b", "baseline", "notes", "assumptions"))

    def __str__(self) -> str:
        return self._show()[0]

    def __repr__(self) -> str:
        return f"<Network {self.name} of {len({row.layer for row in self.rows})} layers>"

    def _repr_html_(self) -> str:
        return f'<pre class="tex2jax_ignore mathjax_ignore">{escape(str(self))}</pre>'


def _is_onnx(model: Any) -> bool:
    if is_path(model):
        return os.fsdecode(model).lower().endswith(".onnx")
    return type(model).__name__ == "ModelProto"


def _write_onnx(model: Any, dims: Mapping[str, int] | None, folder: pathlib.Path) -> list[pathlib.Path]:
    sizes = {name: whole(f"dims: {name}", size, 1) for name, size in (dims or {}).items()}
    if not is_path(model):
        return write_onnx_layers(model, model.graph.name or "model", sizes, folder)
    path, onnx = os.fsdecode(file_name(model)), need("onnx")
    try:
        loaded = onnx.load(path)
    except need("google.protobuf.message").DecodeError as error:
        raise ValueError(f"{path}: this is not an ONNX model, or it was cut short: {error}") from None
    return write_onnx_layers(loaded, pathlib.Path(path).stem, sizes, folder)


def _entry(layer: Mapping[str, Any], folder: str) -> dict[str, Any]:
    """One layer of a list, with its matrices as files."""
    given = [(key, value) for key, value in flattened(layer) if value is not None]

    def as_text(key: str, value: Any) -> str:
        if key == "a" and len(getattr(value, "shape", ())) > 2:
            kept = keep_in(folder, lambda draft: [write_checkpoint({"weight": value}, draft / "a.npz")])
            value = kept / "a.npz"
        elif key in ("a", "b") and in_memory(value):
            value = pathlib.Path(stash(value, key, folder, reading_of(given, "b." if key == "b" else "")))
        is_file = key == "a" or (key == "b" and _native.names_a_file(text_of(key, value)))
        return os.path.abspath(os.fsdecode(file_name(value))) if is_file else text_of(key, value)

    return {key: as_text(key, value) for key, value in given}


def _path_of(model: Any, dims: Mapping[str, int] | None, folder: str) -> Any:
    """The model as a path, or paths, that the library can read. One in memory is first stored in `folder`."""
    if _is_onnx(model):
        return keep_in(folder, lambda draft: _write_onnx(model, dims, draft)) / "layers.json"
    if dims is not None:
        raise TypeError("dims is for an ONNX model")
    if is_path(model) or (isinstance(model, Sequence) and all(map(is_path, model))):
        return model
    if hasattr(model, "state_dict"):
        model = tensors_of(model)
    if isinstance(model, Sequence):
        model = {"layers": model}
    if not isinstance(model, Mapping):
        raise TypeError("a network is a path, an ONNX model, a dict of tensors or a list of layers, not "
                        + type(model).__name__)
    if not isinstance(model.get("layers"), Sequence):
        return keep_in(folder, lambda draft: [write_checkpoint(model, draft / "model.npz")]) / "model.npz"
    if not all(isinstance(layer, Mapping) for layer in model["layers"]):
        raise TypeError('each layer of a list is a dict, such as {"a": weights, "n": 64}')
    layers = [({} if is_path(layer.get("a")) else {"name": f"layer {place + 1}"}) | _entry(layer, folder)
              for place, layer in enumerate(model["layers"])]

    def write_list(draft: pathlib.Path) -> list[pathlib.Path]:
        (draft / "layers.json").write_text(json.dumps({"name": "model", **model, "layers": layers}))
        return [draft / "layers.json"]

    return keep_in(folder, write_list) / "layers.json"


def network(model: Any, settings: Settings | None = None, *, grid: Settings | None = None,
            designs: Path | Sequence[Path] | None = None, baseline: Path | None = None,
            dims: Mapping[str, int] | None = None, out: Path | None = None, **options: Any) -> Network:
    """Runs each layer as a product, and adds them up, as `tailors network` does.

    Layers run one after another through DRAM.

    Parameters
    ----------
    model
        A path that the program takes. Or an ONNX model or its path, which needs the package onnx. Or a
        dict of arrays or tensors, or a module that has a state_dict(). Or a list of layers such as
        {"a": weights, "n": 64}, whose `a` and `b` may be in memory.
    settings, **options
        As for run. `b` gives N to the layers that have none, as "dense:64". With "random:N:0.5" each
        layer keeps its own N, and its activations are synthetic and half full.
    grid, out
        As for sweep.
    designs, baseline
        As for compare. Without designs, variants are run.
    dims : dict
        Values for the dimensions that an ONNX model's inputs leave open (dynamic), by name. An open batch
        size is 1 by default.

    A layer that fails gets a warning, is listed in `left_out`, and leaves the totals incomplete.
    """
    if designs is None and baseline is not None:
        raise TypeError("baseline goes with designs")
    words = None if designs is None else (design_words(designs), file_name(baseline) if baseline else b"")
    with folder_of(out) as folder:
        paths = _path_of(model, dims, folder)
        sweep_into(folder, paths, grid, Options(settings, **options), words, is_network=True)
        with open(os.path.join(folder, "network.json"), "rb") as file:
            document = file.read()
        if out is None:
            # The temporary folder is about to be removed, and its name differs from call to call, so it is
            # cut from the paths in the result.
            document = re.sub(re.escape(os.fsencode(folder)) + rb"/arrays/\w+/", b"", document)
        return Network(json.loads(document))


def save_layers(model: Any, folder: Path, *, dims: Mapping[str, int] | None = None) -> str:
    """Converts an ONNX model, or its path, to a folder that `tailors network FOLDER` runs.

    It writes layers.json, with each layer's N, and weights.npz, with the positions of the nonzeros. It is
    an error if either exists already. Returns the path of layers.json.
    """
    if not is_path(model) and not _is_onnx(model):
        raise TypeError(f"save_layers takes an ONNX model or its path, not {type(model).__name__}")
    into = pathlib.Path(os.fsdecode(file_name(folder)))
    for name in ("layers.json", "weights.npz"):
        if (into / name).exists():
            raise FileExistsError(f"{into / name} would be replaced; remove it, or give another folder")
    into.mkdir(parents=True, exist_ok=True)
    return str(_write_onnx(model, dims, into)[-1])
