"""An ONNX model as a list of layers. Each product with constant weights is a layer, and the shape of its
output gives its N."""
import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ._needs import need
from ._onnx_weights import Constants, attributes_of, less_zero_point
from ._tensors import write_checkpoint


class _Inputs(NamedTuple):
    """The places of a product's inputs. A zero point's is None if the operator takes none."""

    left: int = 0
    right: int = 1
    left_zero: int | None = None
    right_zero: int | None = None


_INTEGER, _LINEAR = _Inputs(0, 1, 2, 3), _Inputs(0, 3, 2, 5)
_CONVOLUTIONS = {"Conv": _Inputs(), "ConvTranspose": _Inputs(), "FusedConv": _Inputs(),
                 "ConvInteger": _INTEGER, "QLinearConv": _LINEAR}
_MATRIX_PRODUCTS = {"MatMul": _Inputs(), "Gemm": _Inputs(), "FusedGemm": _Inputs(),
                    "MatMulInteger": _INTEGER, "QLinearMatMul": _LINEAR, "QGemm": _LINEAR}
_OTHER_PRODUCTS = ("MatMul", "Gemm", "Conv", "Attention", "LSTM", "GRU", "RNN", "Einsum", "MoE")


class _Layer(NamedTuple):
    weights: Any  # With the output channels first.
    n: int | None
    groups: int = 1


def _fix_inputs(graph: Any, dims: Mapping[str, int]) -> list[str]:
    """Gives the inputs' open dimensions their values, and returns a sentence on those that are assumed."""
    named, assumed = set(), []
    for value in graph.input:
        for axis, dim in enumerate(value.type.tensor_type.shape.dim):
            if dim.dim_value > 0:
                continue
            named.add(dim.dim_param)
            if dim.dim_param in dims:
                dim.dim_value = dims[dim.dim_param]
            elif axis == 0:
                assumed.append(f"{dim.dim_param or 'axis 0'} of {value.name}")
                dim.dim_value = 1
    if unknown := set(dims) - named:
        raise ValueError(f"dims: the model's inputs have no open dimension {min(unknown)!r}; they have "
                         + (", ".join(sorted(map(repr, named))) or "none"))
    return [f"The model leaves the batch open, and it is taken to be 1 ({', '.join(assumed)}); "
            "dims gives another"] if assumed else []


def _infer_shapes(model: Any, dims: Mapping[str, int]) -> tuple[dict[str, list[int]], list[str]]:
    """Each value's extents, with 0 for one that is not known; and what had to be assumed."""
    onnx = need("onnx")
    # The copy has no large weights, since protobuf cannot pass more than 2 GB to the inference.
    graph = onnx.helper.make_graph(model.graph.node, model.graph.name, model.graph.input, [])
    assumptions = _fix_inputs(graph, dims)
    declared = {value.name for value in graph.input}
    large = [(each.values.name, each.values.data_type, each.dims) for each in model.graph.sparse_initializer]
    for tensor in model.graph.initializer:
        if math.prod(tensor.dims) <= 64:
            graph.initializer.append(tensor)
        else:
            large.append((tensor.name, tensor.data_type, tensor.dims))
    graph.input.extend(onnx.helper.make_tensor_value_info(name, kind, list(extents))
                       for name, kind, extents in large if name not in declared)
    light = onnx.helper.make_model(graph, opset_imports=model.opset_import, ir_version=model.ir_version)
    inferred = onnx.shape_inference.infer_shapes(light, data_prop=True).graph
    shapes: dict[str, list[int]] = {}
    # What the model records serves only where nothing was inferred.
    for value in (*inferred.input, *inferred.value_info, *model.graph.value_info, *model.graph.output):
        extents = [max(0, dim.dim_value) for dim in value.type.tensor_type.shape.dim]
        if value.type.tensor_type.HasField("shape") and not all(shapes.get(value.name, [0])):
            shapes[value.name] = extents
    return shapes, assumptions


def _weights(node: Any, place: int, zero_place: int | None, axis: int, constants: Constants) -> Any:
    has_zero = zero_place is not None and zero_place < len(node.input)
    zero_point = constants.value(node.input[zero_place]) if has_zero else None
    values = constants.value(node.input[place])
    return (values if zero_point is None else less_zero_point(values, zero_point, axis)) != 0


def _product_without(shape: list[int] | None, axis: int) -> int | None:
    """Of all extents but one, or None if any of those is not known."""
    if not shape:
        return None
    return math.prod(extent for i, extent in enumerate(shape) if i != axis % len(shape)) or None


def _convolution(node: Any, constants: Constants, shapes: dict[str, list[int]]) -> _Layer:
    inputs = _CONVOLUTIONS[node.op_type]
    weights = _weights(node, inputs.right, inputs.right_zero, 0, constants)
    groups = attributes_of(node).get("group", 1)
    if node.op_type != "ConvTranspose":
        return _Layer(weights, _product_without(shapes.get(node.output[0]), 1), groups)
    # Each position of the input is multiplied by the whole kernel, whose positions are then outputs.
    by_group = weights.reshape(groups, len(weights) // groups, -1).transpose(0, 2, 1)
    n = _product_without(shapes.get(node.input[0]), 1)
    return _Layer(by_group.reshape(-1, by_group.shape[2]), n, groups)


def _matrix_product(node: Any, constants: Constants, shapes: dict[str, list[int]]) -> _Layer:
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


def _layer_of(node: Any, constants: Constants, shapes: dict[str, list[int]]) -> _Layer | str | None:
    """The layer; or why a product is none; or None for an operator that multiplies no matrices."""
    inputs = _CONVOLUTIONS.get(node.op_type) or _MATRIX_PRODUCTS.get(node.op_type)
    if inputs is None:
        if any(each.HasField("g") for each in node.attribute):
            return f"{node.op_type} operators, whose inner graphs are not read"
        is_product = any(word in node.op_type for word in _OTHER_PRODUCTS)
        is_known = need("onnx").defs.has(node.op_type, node.domain.removeprefix("ai.onnx"))
        if is_product or (not is_known and node.domain):
            return f"{node.op_type} operators, which are not read"
        return None
    left, right = (node.input[place] in constants for place in (inputs.left, inputs.right))
    if left and right:
        return "products of two constants"
    if not right and (not left or node.op_type in _CONVOLUTIONS):
        return "products of two activations, as in attention, which have no weights and are not counted"
    try:
        return (_convolution if node.op_type in _CONVOLUTIONS else _matrix_product)(node, constants, shapes)
    except LookupError as error:
        return f"layers whose weights come from {error.args[0]}, which is not read"


def write_onnx_layers(model: Any, name: str, dims: Mapping[str, int], folder: Path) -> list[Path]:
    """Writes weights.npz and layers.json in `folder`, and returns their paths."""
    if len(getattr(model, "functions", ())) and hasattr(need("onnx"), "inliner"):
        model = need("onnx.inliner").inline_local_functions(model)
    shapes, assumptions = _infer_shapes(model, dims)
    constants = Constants(model.graph)
    tensors: dict[str, Any] = {}
    layers: list[dict[str, Any]] = []
    passed_over: dict[str, list[str]] = {}
    for node in model.graph.node:
        layer, title = _layer_of(node, constants, shapes), node.name or node.output[0]
        if isinstance(layer, str):
            passed_over.setdefault(layer, []).append(title)
        elif layer is not None:
            member = f"layer{len(layers) + 1}.weight"
            tensors[member] = layer.weights
            is_convolution = node.op_type in _CONVOLUTIONS
            layers.append({"name": title, "a": "weights.npz", "member": member, "n": layer.n,
                           **({"groups": layer.groups} if is_convolution else {})})
    if not layers:
        raise ValueError(f"{name}: the model has no Conv, Gemm or MatMul with constant weights"
                         + "".join(f"; it has {len(names)} {reason}" for reason,
                                   names in passed_over.items()))
    listed = {"name": name, "layers": layers, "assumptions": assumptions,
              "passed_over": [{"source": name, "reason": reason, "names": names}
                              for reason, names in passed_over.items()]}
    (folder / "layers.json").write_text(json.dumps(listed, indent=1) + "\n")
    return [write_checkpoint(tensors, folder / "weights.npz"), folder / "layers.json"]
