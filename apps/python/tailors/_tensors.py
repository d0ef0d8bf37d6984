"""The tensors of a model in memory, as a .npz checkpoint that the library reads."""
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ._arrays import arrays_of, is_sparse
from ._needs import need
from ._operands import loaded_of
from ._warnings import warn


def _array_of(tensor: Any) -> Any:
    """The tensor as a NumPy array. PyTorch's quantised, sparse and narrow floating tensors are converted
    first, since NumPy has no types for them.
    """
    if hasattr(tensor, "detach"):
        tensor = tensor.detach().cpu()
        if tensor.is_quantized:
            tensor = tensor.dequantize()
        if "sparse" in str(tensor.layout):
            tensor = tensor.to_dense()
        is_narrow = tensor.is_floating_point() and tensor.element_size() < 4
        tensor = (tensor.float() if is_narrow else tensor).numpy()
    array = need("numpy").asarray(tensor.filled(0) if hasattr(tensor, "filled") else tensor)
    return array.astype("f4") if array.dtype.kind == "V" and array.dtype.names is None else array


def by_groups_transposed(weights: Any, groups: int) -> Any:
    """A transposed convolution's weights as a matrix with the outputs first.

    Each position of the input is multiplied by the whole kernel. So the matrix has a row for each output
    channel and kernel position, and a column for each input channel of a group.
    """
    by_group = weights.reshape(groups, len(weights) // groups, -1).transpose(0, 2, 1)
    return by_group.reshape(-1, by_group.shape[2])


def tensors_of(model: Any) -> dict[str, Any]:
    """A PyTorch module's state_dict(), with what only the module knows: its convolutions' groups, and the
    weights that its parametrizations compute."""
    tensors = dict(model.state_dict())
    for name, module in getattr(model, "named_modules", list)():
        prefix = name + "." if name else ""
        if "weight" in getattr(module, "parametrizations", ()):
            tensors = {prefix + "weight" if key.startswith(prefix + "parametrizations.weight.")
                       else key: value
                       for key, value in tensors.items()} | {prefix + "weight": module.weight}
        if not hasattr(module, "kernel_size") or not hasattr(module, "groups"):
            continue
        tensors[prefix + "groups"] = need("numpy").array(module.groups)
        if getattr(module, "transposed", False):
            for key in {prefix + "weight", prefix + "weight_orig", prefix + "weight_mask"} & set(tensors):
                tensors[key] = by_groups_transposed(_array_of(tensors[key]), module.groups)
            # The library transposes weights whose second axis is as long as a one-dimensional bias. These
            # are transposed already, so the bias gets a second dimension.
            if prefix + "bias" in tensors:
                tensors[prefix + "bias"] = _array_of(tensors[prefix + "bias"])[None]
    return tensors


def _named_tensors(tensors: Mapping[Any, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in tensors.items():
        name = f"{prefix}{key}"
        if isinstance(value, Mapping):
            yield from _named_tensors(value, name + ".")
        elif name.endswith("_packed_params._packed_params"):  # A quantised Linear of PyTorch.
            module = name.removesuffix("_packed_params._packed_params")
            yield from zip((module + "weight", module + "bias"), value)
        elif value is not None:
            yield name, value


def _members(name: str, tensor: Any) -> dict[str, Any]:
    """The arrays that stand for one tensor in the .npz file, by name; none if it does not hold numbers.

    Only the positions of the zeros matter, so floating weights are stored as booleans.
    """
    numpy = need("numpy")
    if loaded_of(tensor):  # A checkpoint cannot record that a matrix is synthetic.
        raise TypeError(f'{name}: a Workload is not a tensor; give it in a list of layers, as [{{"a": ...}}]')
    if is_sparse(tensor):
        storage, shape, named = arrays_of(tensor)
        return {f"{name}.{part}": numpy.asarray(array)
                for part, array in {"format": storage.encode(), "shape": shape, **named}.items()}
    array = _array_of(tensor)
    if array.dtype.kind not in "biufc":
        return {}
    is_floating_weights = array.dtype.kind in "fc" and array.ndim >= 2 and "zero" not in name
    return {name: array != 0 if is_floating_weights else array}


def write_checkpoint(tensors: Mapping[Any, Any], path: Path) -> Path:
    """Writes the tensors as a .npz file. The same tensors always give the same bytes.

    A nested dict stands for a module: its key becomes the prefix of its tensors' names.
    """
    others = []
    # A value that is not an array of numbers is stored as text, so that the library lists it as passed over.
    placeholder = need("numpy").array("")
    with zipfile.ZipFile(path, "w") as archive:
        for name, tensor in _named_tensors(tensors):
            members = _members(name, tensor)
            if not members:
                others.append(name)
            for member, array in (members or {name: placeholder}).items():
                with archive.open(member + ".npy", "w", force_zip64=True) as file:
                    need("numpy").lib.format.write_array(file, array, allow_pickle=False)
        if len(archive.namelist()) == len(others):
            raise ValueError("the dict holds no array or tensor; give files in a list of layers")
    if others:
        warn(f"passed over {len(others)} of the dict's values, which are not arrays of numbers: "
             + ", ".join(map(repr, others[:5])) + (", ..." if len(others) > 5 else ""))
    return path
