"""The shapes of an ONNX graph's values.

ONNX's own inference stops where the graph computes a shape from another, as exporters do for a split or a
view. Those few integers are worked out here, and the inference is repeated until it finds no more.
"""
import math
from collections.abc import Mapping
from typing import Any

from ._needs import need
from ._onnx_weights import OPERATORS, attributes_of, dense_of

Shapes = dict[str, list[int]]  # An extent that is not known is 0.

_MOST_SMALL = 64  # A constant with more elements than this is taken not to be a shape.

# ONNX Runtime's own operators, which ONNX's inference does not know. Each maps to a standard operator whose
# output has the same shape, and to the indices of the inputs to give that operator.
STANDARD_OPERATORS = {
    "FusedConv": ("Conv", (0, 1)), "FusedGemm": ("Gemm", (0, 1)), "QLinearAdd": ("Add", (0, 3)),
    "QLinearMul": ("Mul", (0, 3)), "QLinearGlobalAveragePool": ("GlobalAveragePool", (0,)),
    "DynamicQuantizeMatMul": ("MatMul", (0, 1)),
    **dict.fromkeys(("Gelu", "FastGelu", "BiasGelu", "QuickGelu", "SkipLayerNormalization", "QLinearSigmoid",
                     "QLinearLeakyRelu", "QLinearSoftmax"), ("Identity", (0,)))}


def _fix_inputs(graph: Any, dims: Mapping[str, int]) -> list[str]:
    """Sets the open dimensions of the graph's inputs from `dims`. An open first axis is 1 by default.

    Returns sentences for the user about the open dimensions that `dims` does not give.
    """
    named = set()
    batches: list[str] = []
    others: list[str] = []
    for value in graph.input:
        for axis, dim in enumerate(value.type.tensor_type.shape.dim):
            if dim.dim_value > 0:
                continue
            name = dim.dim_param or f"axis {axis} of {value.name}"
            named.add(name)
            if name not in dims:
                (others if axis else batches).append(repr(name))
            if name in dims or axis == 0:
                dim.dim_value = dims.get(name, 1)
    if unknown := set(dims) - named:
        raise ValueError(f"dims: the model's inputs have no open dimension {min(unknown)!r}; they have "
                         + (", ".join(sorted(map(repr, named))) or "none"))
    return [f"The model leaves {', '.join(dict.fromkeys(names))} open, {outcome}; dims gives a value"
            for names, outcome in ((batches, "which is taken to be 1"), (others, "so some N may be unknown"))
            if names]


def _standard(node: Any) -> Any:
    if node.op_type not in STANDARD_OPERATORS or node.domain != "com.microsoft":
        return node
    operator, places = STANDARD_OPERATORS[node.op_type]
    standard = need("onnx.helper").make_node(operator, [node.input[i] for i in places], node.output[:1])
    if operator in ("Conv", "Gemm"):
        standard.attribute.extend(each for each in node.attribute if not each.name.startswith("activation"))
    return standard


def _small_value(node: Any, small: dict[str, Any], shapes: Shapes) -> Any:
    """The node's output, if it is a small constant; or None."""
    if node.op_type == "Constant":
        (value,) = attributes_of(node).values()
        if hasattr(value, "dims"):
            return dense_of(value) if math.prod(value.dims) <= _MOST_SMALL else None
        array = need("numpy").asarray(value)
        return array.astype("f4") if array.dtype.kind == "f" else array
    if node.op_type == "Shape" and all(shape := shapes.get(node.input[0], [0])):
        attributes = attributes_of(node)
        return need("numpy").array(shape[attributes.get("start"):attributes.get("end")], "i8")
    if node.op_type not in OPERATORS or not all(name in small or not name for name in node.input):
        return None
    inputs = [small.get(name) for name in node.input]
    # Only integers and booleans are worked out. Shapes need no more, and OPERATORS does not preserve the
    # other types.
    if node.op_type != "Cast" and any(each is not None and each.dtype.kind not in "ib" for each in inputs):
        return None
    value = need("numpy").asarray(OPERATORS[node.op_type](attributes_of(node), *inputs))
    return value if value.dtype.kind in "ib" and value.size <= _MOST_SMALL else None


def infer_shapes(model: Any, dims: Mapping[str, int]) -> tuple[Shapes, list[str]]:
    """Each value's extents, and sentences on what had to be assumed."""
    helper, whole = need("onnx.helper"), model.graph
    # Inference runs on a copy of the graph in which large weights are replaced by inputs of the same shape,
    # since protobuf cannot pass it more than 2 GB.
    small = {each.name: dense_of(each) for each in whole.initializer if math.prod(each.dims) <= _MOST_SMALL}
    stored = [each for each in whole.initializer if each.name in small]
    large = [(each.name, each.data_type, each.dims) for each in whole.initializer if each.name not in small]
    large += [(each.values.name, each.values.data_type, each.dims) for each in whole.sparse_initializer]
    constant = {*small, *(name for name, _, _ in large)}
    head = helper.make_graph([], "", [value for value in whole.input if value.name not in constant], [])
    assumptions = _fix_inputs(head, dims)
    inputs = [*head.input, *(helper.make_tensor_value_info(name, kind, list(extents))
                             for name, kind, extents in large)]
    nodes = [_standard(node) for node in whole.node]
    # The shapes that are recorded in the model let the inference continue past operators that it does not
    # know. They are ignored if `dims` has a value other than 1, since they may be for other dimensions.
    recorded = [] if set(dims.values()) - {1} else [*whole.value_info, *whole.output]
    unknown = {name for node in nodes if node.domain not in ("", "ai.onnx") for name in node.output}
    hints = [value for value in recorded if value.name in unknown]
    shapes: Shapes = {name: list(value.shape) for name, value in small.items()}
    while True:
        light = helper.make_model(helper.make_graph(nodes, "shapes", inputs, [], stored, value_info=hints),
                                  opset_imports=model.opset_import, ir_version=max(4, model.ir_version))
        inferred = need("onnx.shape_inference").infer_shapes(light, data_prop=True).graph
        _add_shapes([*inferred.input, *inferred.value_info], shapes)
        left = []
        for node in nodes:
            if (value := _small_value(node, small, shapes)) is None:
                left.append(node)
            else:
                small[node.output[0]] = value
                stored.append(need("onnx.numpy_helper").from_array(value, node.output[0]))
        if len(left) == len(nodes):
            break
        nodes = left
    _add_shapes(recorded, shapes)
    return shapes, assumptions


def _add_shapes(values: list[Any], shapes: Shapes) -> None:
    """Adds the shapes of `values` to `shapes`. A shape that is already known in full is not replaced."""
    for value in values:
        if value.type.tensor_type.HasField("shape") and not all(shapes.get(value.name, [0])):
            shapes[value.name] = [max(0, dim.dim_value) for dim in value.type.tensor_type.shape.dim]
