"""Converts an ONNX model to a list of layers.

Each convolution or matrix product with constant weights becomes a layer, whose A is the weights. The layer's
N is the number of vectors that they multiply, which is found from the inferred shapes of the activations. Any
other product is listed with the reason that it is not a layer: as left out if it has weights, so that the
totals are incomplete, and otherwise as passed over.
"""
import importlib.util
import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ._needs import need
from ._onnx_shapes import STANDARD_OPERATORS, Shapes, infer_shapes
from ._onnx_weights import Constants, attributes_of, less_zero_point
from ._tensors import by_groups_transposed, write_checkpoint
from ._warnings import warn


class _Inputs(NamedTuple):
    """Indices into a product's inputs. That of a zero point is None if the operator takes none."""

    left: int = 0
    right: int = 1
    left_zero: int | None = None
    right_zero: int | None = None


_INTEGER, _LINEAR = _Inputs(0, 1, 2, 3), _Inputs(0, 3, 2, 5)
_CONVOLUTIONS = {"Conv": _Inputs(), "ConvTranspose": _Inputs(), "FusedConv": _Inputs(),
                 "ConvInteger": _INTEGER, "QLinearConv": _LINEAR}
_MATRIX_PRODUCTS = {"MatMul": _Inputs(), "Gemm": _Inputs(), "FusedGemm": _Inputs(),
                    "MatMulInteger": _INTEGER, "QLinearMatMul": _LINEAR, "QGemm": _LINEAR,
                    "DynamicQuantizeMatMul": _Inputs(0, 1, None, 3)}
_OTHER_PRODUCTS = ("MatMul", "Gemm", "Conv", "Attention", "LSTM", "GRU", "RNN", "Einsum", "MoE")


class _Layer(NamedTuple):
    weights: Any  # With the output channels first.
    n: int | None
    groups: int = 1


class _NoLayer(NamedTuple):
    reason: str
    has_weights: bool = False  # If so, leaving the operator out makes the totals incomplete.


def _weights(node: Any, place: int, zero_place: int | None, axis: int, constants: Constants) -> Any:
    has_zero = zero_place is not None and zero_place < len(node.input)
    zero_point = constants.value(node.input[zero_place]) if has_zero else None
    values = constants.value(node.input[place])
    return (values if zero_point is None else less_zero_point(values, zero_point, axis)) != 0


def _product_without(shape: list[int] | None, axis: int) -> int | None:
    """The product of all extents but that of `axis`, or None if any of them is not known."""
    if not shape:
        return None
    return math.prod(extent for i, extent in enumerate(shape) if i != axis % len(shape)) or None


def _convolution(node: Any, constants: Constants, shapes: Shapes) -> _Layer:
    inputs = _CONVOLUTIONS[node.op_type]
    weights = _weights(node, inputs.right, inputs.right_zero, 0, constants)
    groups = attributes_of(node).get("group", 1)
    if node.op_type != "ConvTranspose":
        return _Layer(weights, _product_without(shapes.get(node.output[0]), 1), groups)
    n = _product_without(shapes.get(node.input[0]), 1)
    return _Layer(by_groups_transposed(weights, groups), n, groups)


def _matrix_product(node: Any, constants: Constants, shapes: Shapes) -> _Layer:
    inputs, attributes = _MATRIX_PRODUCTS[node.op_type], attributes_of(node)
    on_the_right = node.input[inputs.right] in constants
    if on_the_right:
        inputs_first = not attributes.get("transB", 0)
        weights = _weights(node, inputs.right, inputs.right_zero, -1 if inputs_first else 0, constants)
        other, summed_axis = node.input[inputs.left], 0 if attributes.get("transA", 0) else -1
    else:
        inputs_first = bool(attributes.get("transA", 0))
        weights = _weights(node, inputs.left, inputs.left_zero, 0, constants)
        other, summed_axis = node.input[inputs.right], -1 if attributes.get("transB", 0) else -2
    if math.prod(weights.shape[:-2]) > 1:
        raise LookupError("a batch of matrices")
    weights = weights.reshape(weights.shape[-2:]) if weights.ndim > 1 else (
        weights[:, None] if on_the_right else weights[None])
    return _Layer(weights.T if inputs_first else weights, _product_without(shapes.get(other), summed_axis))


def _uses_a_matrix(node: Any, constants: Constants, shapes: Shapes) -> bool:
    """Whether the node may multiply by a constant matrix, or has a subgraph that multiplies by a constant."""
    if "Embed" in node.op_type or "Gather" in node.op_type:  # These only look up rows.
        return False
    for graph in (each.g for each in node.attribute if each.HasField("g")):
        own = Constants(graph)
        for inner in graph.node:
            is_product = any(word in inner.op_type for word in _OTHER_PRODUCTS)
            if (is_product and any(name in constants or name in own for name in inner.input)
                    or _uses_a_matrix(inner, constants, {})):
                return True
    return any(name in constants and sum(extent > 1 for extent in shapes.get(name, ())) > 1
               for name in node.input)


def _layer_of(node: Any, constants: Constants, shapes: Shapes) -> _Layer | _NoLayer | None:
    """The node's layer; or why it cannot be made a layer; or None if it multiplies no matrices."""
    inputs = _CONVOLUTIONS.get(node.op_type) or _MATRIX_PRODUCTS.get(node.op_type)
    if inputs is None:
        if any(each.HasField("g") for each in node.attribute):
            return _NoLayer(f"{node.op_type} operators, whose inner graphs are not read",
                            _uses_a_matrix(node, constants, shapes))
        is_product = any(word in node.op_type for word in _OTHER_PRODUCTS)
        is_known = need("onnx.defs").has(node.op_type, node.domain.removeprefix("ai.onnx"))
        if is_product or (not is_known and node.domain and node.op_type not in STANDARD_OPERATORS):
            has_weights = (any(name in constants for name in node.input) if is_product
                           else _uses_a_matrix(node, constants, shapes))
            return _NoLayer(f"{node.op_type} operators, which are not read", has_weights)
        return None
    left, right = (node.input[place] in constants for place in (inputs.left, inputs.right))
    if left and right:
        return _NoLayer("products of two constants")
    if not left and node.input[inputs.right] in constants.expanded:
        return _NoLayer("layers whose weights come from Expand, which is not read", True)
    if not right and (not left or node.op_type in _CONVOLUTIONS):
        return _NoLayer("products of two activations, as in attention, which are not counted")
    try:
        return (_convolution if node.op_type in _CONVOLUTIONS else _matrix_product)(node, constants, shapes)
    except LookupError as error:
        return _NoLayer(f"layers whose weights come from {error.args[0]}, which is not read", True)


def write_onnx_layers(model: Any, name: str, dims: Mapping[str, int], folder: Path) -> list[Path]:
    """Writes weights.npz and layers.json in `folder`, and returns their paths."""
    if len(getattr(model, "functions", ())) and importlib.util.find_spec("onnx.inliner"):
        model = need("onnx.inliner").inline_local_functions(model)
    shapes, assumptions = infer_shapes(model, dims)
    constants = Constants(model.graph)
    tensors: dict[str, Any] = {}
    layers: list[dict[str, Any]] = []
    passed_over: dict[str, list[str]] = {}
    left_out: dict[str, list[str]] = {}
    for node in model.graph.node:
        layer, title = _layer_of(node, constants, shapes), node.name or node.output[0]
        if isinstance(layer, _NoLayer):
            (left_out if layer.has_weights else passed_over).setdefault(layer.reason, []).append(title)
        elif layer is not None:
            member = f"layer{len(layers) + 1}.weight"
            tensors[member] = layer.weights
            is_convolution = node.op_type in _CONVOLUTIONS
            layers.append({"name": title, "a": "weights.npz", "member": member, "n": layer.n,
                           **({"groups": layer.groups} if is_convolution else {})})
    if not layers:
        raise ValueError(f"{name}: the model has no Conv, Gemm or MatMul with constant weights"
                         + "".join(f"; it has {len(names)} {reason}" for reason,
                                   names in (passed_over | left_out).items()))
    if unknown := [layer["name"] for layer in layers if layer["n"] is None]:
        assumptions.append(f"Shape inference finds no N for {len(unknown)} of the layers, such as "
                           f"{unknown[0]!r}. Each can be given its own in the list that save_layers writes")
        warn(f"{name}: " + ". ".join(assumptions))
    listed = {"name": name, "layers": layers, "assumptions": assumptions,
              "left_out": [{"layer": title, "reason": f"it is among the {reason}"}
                           for reason, titles in left_out.items() for title in titles],
              "passed_over": [{"source": name, "reason": reason, "names": names}
                              for reason, names in passed_over.items()]}
    (folder / "layers.json").write_text(json.dumps(listed, indent=1) + "\n")
    return [write_checkpoint(tensors, folder / "weights.npz"), folder / "layers.json"]
