"""The constant tensors of an ONNX graph, followed through the operators that exporters put before a layer."""
from collections.abc import Callable
from typing import Any

from ._needs import need


def attributes_of(node: Any) -> dict[str, Any]:
    return {each.name: need("onnx.helper").get_attribute_value(each) for each in node.attribute}


def less_zero_point(values: Any, zero_point: Any, axis: int, block: int = 0) -> Any:
    """Subtracts the zero point from quantised values, so that the weights that stand for zero become 0.

    There may be one zero point, one for each index along `axis`, or one for each `block` of indices.
    """
    values = values.astype("f4")
    if zero_point is None:
        return values
    zero_point = zero_point.astype("f4")
    if block:
        zero_point = zero_point.repeat(block, axis).take(range(values.shape[axis]), axis)
    elif zero_point.ndim == 1 and zero_point.size > 1:
        shape = [1] * values.ndim
        shape[axis] = -1
        zero_point = zero_point.reshape(shape)
    return values - zero_point


def _quantised(attributes: dict[str, Any], values: Any, scale: Any, zero_point: Any = None) -> Any:
    """QuantizeLinear. A weight that rounds to the zero point becomes a zero."""
    axis, block = attributes.get("axis", 1), attributes.get("block_size", 0)
    zeros = need("numpy").zeros(values.shape, "f4")
    # Subtracting from zeros and negating broadcasts the scale and the zero point to the values' shape.
    scales, points = (-less_zero_point(zeros, each, axis, block) for each in (scale, zero_point))
    rounded = (values / scales).round() + points
    is_unsigned = zero_point is None or zero_point.dtype.kind == "u"
    return rounded.clip(0, None) if is_unsigned else rounded


def _reshaped(attributes: dict[str, Any], values: Any, shape: Any = None) -> Any:
    return values.reshape([values.shape[axis] if extent == 0 else extent
                           for axis, extent in enumerate(attributes["shape"] if shape is None else shape)])


def _cast(attributes: dict[str, Any], values: Any) -> Any:
    tensor = need("onnx").TensorProto
    return values.astype({tensor.INT32: "i4", tensor.INT64: "i8", tensor.BOOL: "?"}.get(attributes["to"],
                                                                                        "f4"))


def _divided(_: dict[str, Any], left: Any, right: Any) -> Any:
    return (left / right).astype(left.dtype)


def _sliced(attributes: dict[str, Any], values: Any, starts: Any = None, ends: Any = None, axes: Any = None,
            steps: Any = None) -> Any:
    if starts is None:
        starts, ends, axes = attributes["starts"], attributes["ends"], attributes.get("axes")
    slices = [slice(None)] * values.ndim
    for i, (start, end) in enumerate(zip(starts, ends)):
        slices[i if axes is None else axes[i]] = slice(start, end, None if steps is None else steps[i])
    return values[tuple(slices)]


def _axes(attributes: dict[str, Any], given: Any) -> tuple[int, ...] | None:
    """The operator's axes. Older versions of it have them as an attribute, and newer ones as an input."""
    axes = attributes.get("axes") if given is None else given.reshape(-1)
    return None if axes is None else tuple(axes)


def _filled(attributes: dict[str, Any], shape: Any) -> Any:
    value = dense_of(attributes["value"]) if "value" in attributes else need("numpy").zeros(1, "f4")
    return need("numpy").broadcast_to(value.reshape(()), shape)


# The operators that can be evaluated on constants. Each function takes a node's attributes and its inputs.
# They keep only what shapes and the positions of zeros need: DequantizeLinear, for one, ignores its scale.
OPERATORS: dict[str, Callable[..., Any]] = {
    "Identity": lambda _, values: values,
    "Cast": _cast,
    "Reshape": _reshaped,
    "Transpose": lambda attributes, values: values.transpose(attributes.get("perm")),
    "Mul": lambda _, left, right: left * right,
    "Div": _divided,
    "Mod": lambda _, left, right: left % right,
    "Neg": lambda _, values: -values,
    "Not": lambda _, values: ~values,
    "Equal": lambda _, left, right: left == right,
    "Gather": lambda attributes, values, places: values.take(places, attributes.get("axis", 0)),
    "Slice": _sliced,
    "Squeeze": lambda attributes, values, axes=None: values.squeeze(_axes(attributes, axes)),
    "Unsqueeze": lambda attributes, values, axes=None: need("numpy").expand_dims(
        values, _axes(attributes, axes)),
    "ConstantOfShape": _filled,
    "Add": lambda _, left, right: left + right,
    "Sub": lambda _, left, right: left - right,
    "Where": lambda _, condition, left, right: need("numpy").where(condition, left, right),
    "Concat": lambda attributes, *parts: need("numpy").concatenate(parts, attributes["axis"]),
    "QuantizeLinear": _quantised,
    "DequantizeLinear": lambda attributes, values, scale, zero_point=None: less_zero_point(
        values, zero_point, attributes.get("axis", 1), attributes.get("block_size", 0)),
}


def dense_of(tensor: Any) -> Any:
    onnx = need("onnx")
    if isinstance(tensor, onnx.SparseTensorProto):
        values, places = dense_of(tensor.values), dense_of(tensor.indices)
        dense = need("numpy").zeros(tuple(tensor.dims), values.dtype)
        if places.ndim == 2:
            dense[tuple(places.T)] = values
        else:
            dense.flat[places] = values
        return dense
    if tensor.data_location == onnx.TensorProto.EXTERNAL:
        raise ValueError(f"the weights of {tensor.name!r} are in another file; give the model's path")
    array = need("onnx.numpy_helper").to_array(tensor)
    return array.astype("f4") if array.dtype.kind == "V" else array


class Constants:
    """Tells which values of a graph do not depend on its inputs, and works them out on demand."""

    def __init__(self, graph: Any) -> None:
        self._stored = {tensor.name: tensor for tensor in graph.initializer}
        self._stored |= {tensor.values.name: tensor for tensor in graph.sparse_initializer}
        self._made_by: dict[str, Any] = {}
        self.expanded: set[str] = set()  # Constants that are repeated to a shape which the inputs give.
        for node in graph.node:
            if node.op_type == "Constant":
                self._made_by[node.output[0]] = node
            elif node.input and all(name == "" or name in self for name in node.input):
                self._made_by |= dict.fromkeys(node.output, node)
            elif node.op_type == "Expand" and node.input[0] in self:
                self.expanded.add(node.output[0])

    def __contains__(self, name: str) -> bool:
        return name in self._stored or name in self._made_by

    def value(self, name: str) -> Any:
        """None for an input that is left out. Raises LookupError if an operator on the way is not known."""
        if name == "":
            return None
        if name in self._stored:
            return dense_of(self._stored[name])
        if name not in self._made_by:
            raise LookupError("an input of the model")
        node = self._made_by[name]
        attributes = attributes_of(node)
        if node.op_type == "Constant":
            (value,) = attributes.values()
            return dense_of(value) if hasattr(value, "dims") else need("numpy").asarray(value)
        if node.op_type not in OPERATORS:
            raise LookupError(node.op_type)
        return OPERATORS[node.op_type](attributes, *map(self.value, node.input))
