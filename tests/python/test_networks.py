"""Networks from ONNX models, dicts and lists."""
import pickle
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import scipy.sparse
from checkpoints import as_safetensors, pruned, small_cnn
from common import Case
from onnx import TensorProto, helper, numpy_helper, save
from support import validate

import tailors

node = helper.make_node


def model_of(nodes, input_shape, **weights):
    graph = helper.make_graph(
        nodes, "net", [helper.make_tensor_value_info("x", TensorProto.FLOAT, input_shape)],
        [helper.make_tensor_value_info(nodes[-1].output[0], TensorProto.FLOAT, None)],
        [numpy_helper.from_array(array, name) for name, array in weights.items()])
    return helper.make_model(graph, opset_imports=[helper.make_opsetid("", 13)])


def products(network):
    return [(row.m, row.k, row.n, row.nonzeros) for row in network.rows if row.variant == "naive"]


class Networks(Case):
    def test_a_dict_gives_what_its_checkpoint_gives(self):
        tensors = small_cnn()
        from_file = self.json("network", self.write("m.safetensors", as_safetensors(tensors)), "--b",
                              "dense:9")
        with self.assertLogs("tailors") as said:
            self.assertEqual(tailors.network("m.safetensors", b="dense:9").to_dict(), from_file)
            network = tailors.network(tensors, b="dense:9")
        self.assertIn("passed over 3 as biases", said.output[1])
        self.assertEqual(validate(network.to_dict())["totals"], from_file["totals"])
        self.assertEqual(network["OB"].cycles, sum(layer["overbooked"].cycles for layer in network.layers))
        self.assertEqual(list(network.to_frame().query("kind == 'total'").cycles),
                         [t.cycles for t in network.totals])
        self.assertEqual(str(pickle.loads(pickle.dumps(network))), str(network))
        self.assertIn('"page":"network"', tailors.report(network).html)

    def test_sparse_matrices_nested_dicts_and_lists(self):
        weights, kernel = pruned(6, 8), pruned(8, 2, 3, 3)
        sparse, count = scipy.sparse.csr_matrix(weights), np.count_nonzero(weights)
        with self.assertWarnsRegex(tailors.TailorsWarning, "passed over 1 .*'note'"):
            network = tailors.network({"adj": sparse, "b": {"weight": weights}, "note": "x"}, b="dense:2")
        self.assertEqual(products(network), [(6, 8, 2, count)] * 2)
        network = tailors.network([{"a": sparse, "n": 3}, {"a": weights, "b": np.eye(8, 5)},
                                   {"a": kernel, "groups": 4, "b": "dense:7"}])
        self.assertEqual(products(network),
                         [(6, 8, 3, count), (6, 8, 5, count), (8, 72, 7, np.count_nonzero(kernel))])

    def test_shape_inference_gives_each_n(self):
        weights = {"stem": pruned(8, 3, 3, 3), "dw": pruned(8, 1, 3, 3), "up": pruned(8, 4, 2, 2),
                   "fc": pruned(10, 4)}
        model = model_of([node("Conv", ["x", "stem"], ["a"], strides=[2, 2], pads=[1] * 4),
                          node("Conv", ["a", "dw"], ["b"], group=8),
                          node("ConvTranspose", ["b", "up"], ["c"]),
                          node("GlobalAveragePool", ["c"], ["d"]), node("Flatten", ["d"], ["e"]),
                          node("Gemm", ["e", "fc"], ["y"], transB=1)], ["batch", 3, 16, 16], **weights)
        counts = [np.count_nonzero(array) for array in weights.values()]
        for batch, dims in ((1, None), (5, {"batch": 5})):
            shapes = [(8, 27, 64 * batch), (8, 72, 36 * batch), (16, 8, 36 * batch), (10, 4, batch)]
            network = tailors.network(model, dims=dims)
            self.assertEqual(products(network), [(*shape, count) for shape, count in zip(shapes, counts)])
            self.assertEqual("taken to be 1" in str(network.assumptions), dims is None)
        self.assertRaisesRegex(ValueError, "'batch'", tailors.network, model, dims={"seq": 2})

    def test_quantised_and_masked_weights_and_products_without_any(self):
        weights = pruned(12, 6)
        kept, zero_points = weights != 0, np.arange(120, 126, dtype="u1")
        model = model_of(
            [node("DequantizeLinear", ["q", "scale", "zero"], ["w"], axis=1),
             node("MatMul", ["x", "w"], ["a"]),
             node("Mul", ["full", "mask"], ["m"]), node("Transpose", ["m"], ["t"]),
             node("MatMul", ["a", "t"], ["b"]),
             node("Transpose", ["b"], ["c"], perm=[0, 2, 1]),
             node("MatMul", ["b", "c"], ["y"], name="scores")],
            [2, "seq", 12], q=(zero_points + kept).astype("u1"), scale=np.ones(6, "f4"), zero=zero_points,
            full=weights + 1, mask=kept.astype("f4"))
        with self.assertLogs("tailors"):
            network = tailors.network(model, dims={"seq": 7})
            with self.assertWarnsRegex(tailors.TailorsWarning, "leaves 'seq' open.*dims"):
                self.assertRaisesRegex(ValueError, "gives no N", tailors.network, model)
        self.assertEqual(products(network), [(6, 12, 14, kept.sum()), (12, 6, 14, kept.sum())])
        self.assertEqual([group.names for group in network.passed_over], [("scores",)])

    def test_a_shape_that_the_graph_computes_is_followed(self):
        model = model_of([node("Shape", ["x"], ["s"]), node("Gather", ["s", "one"], ["c"]),
                          node("Div", ["c", "two"], ["half"]),
                          node("Slice", ["x", "zero", "half", "one"], ["a"]),
                          node("MatMul", ["a", "w"], ["y"])], [3, 10, 4], w=pruned(4, 6),
                         **{name: np.array([i]) for i, name in enumerate(("zero", "one", "two"))})
        save(model, "model.onnx")
        # In a new interpreter, where nothing else has imported parts of onnx.
        script = "import tailors; print(tailors.network('model.onnx').rows[0].n)"
        self.assertEqual(subprocess.check_output([sys.executable, "-c", script]), b"15\n")

    def test_a_module_tells_its_groups(self):
        class Module:
            def state_dict(self):
                return {"c.weight": pruned(8, 2, 1, 1), "t.weight": pruned(4, 3, 2, 2)}

            def named_modules(self):
                return [("c", SimpleNamespace(kernel_size=1, groups=4)),
                        ("t", SimpleNamespace(kernel_size=2, groups=2, transposed=True))]

        network = tailors.network(Module(), b="dense:1")
        self.assertEqual([shape[:2] for shape in products(network)], [(8, 8), (24, 4)])

    def test_weights_that_cannot_be_read_leave_the_totals_incomplete(self):
        model = model_of([node("MatMul", ["x", "w"], ["a"]), node("Tanh", ["v"], ["t"]),
                          node("MatMul", ["a", "t"], ["y"])], [5, 4], w=pruned(4, 6), v=pruned(6, 2))
        with self.assertWarnsRegex(tailors.TailorsWarning, "y is left out.*Tanh"):
            network = tailors.network(model)
        self.assertEqual((network["naive"].complete, network.left_out[0].layer), (False, "y"))

    def test_weights_in_operators_that_are_not_read_leave_the_totals_incomplete(self):
        branch = helper.make_graph([node("MatMul", ["a", "v"], ["t"])], "branch", [],
                                   [helper.make_tensor_value_info("t", TensorProto.FLOAT, None)])
        for last in ([node("SparseLinear", ["a", "v"], ["y"], domain="mine")],
                     [node("If", ["x"], ["y"], then_branch=branch, else_branch=branch)],
                     [node("Shape", ["a"], ["s"]), node("Expand", ["v", "s"], ["e"]),
                      node("MatMul", ["a", "e"], ["y"])]):
            model = model_of([node("MatMul", ["x", "w"], ["a"]), *last], [6, 4], w=pruned(4, 6),
                             v=pruned(6, 6))
            model.opset_import.append(helper.make_opsetid("mine", 1))
            with self.assertWarnsRegex(tailors.TailorsWarning, "y is left out"):
                self.assertFalse(tailors.network(model)["naive"].complete)

    def test_learned_queries_are_activations(self):
        model = model_of([node("Shape", ["x"], ["s"]), node("Expand", ["queries", "s"], ["e"]),
                          node("MatMul", ["e", "w"], ["y"])], [2, 3, 4], queries=pruned(3, 4), w=pruned(4, 6))
        self.assertEqual([shape[:3] for shape in products(tailors.network(model))], [(6, 4, 6)])

    def test_a_dict_gives_the_same_document_twice_with_all_that_it_passes_over(self):
        tensors = {"fc.weight": pruned(4, 6), "arch": "resnet"}
        with self.assertWarnsRegex(tailors.TailorsWarning, "arch"), self.assertLogs("tailors"):
            first, second = (tailors.network(tensors, b="dense:2").to_dict() for _ in range(2))
        self.assertEqual((first, first["passed_over"][0]["names"]), (second, ["arch"]))
        self.assertRaisesRegex(TypeError, "list of layers", tailors.network,
                               {"fc.weight": tailors.generate("2:4", 8)}, b="dense:2")

    def test_the_line_that_the_program_gives_converts_a_model(self):
        name = "it's $HOME.onnx"
        save(model_of([node("MatMul", ["x", "w"], ["y"])], [5, 4], w=pruned(4, 6)), name)
        _, refusal = self.call("network", name, status=1)
        line = refusal.split("  ")[1].replace("python3", sys.executable, 1)
        subprocess.run(line, shell=True, check=True)
        self.assertEqual(self.json("network", "layers")["totals"], tailors.network(name).to_dict()["totals"])
        self.assertRaises(FileExistsError, tailors.save_layers, name, "layers")
        self.assertRaisesRegex(ValueError, "not an ONNX", tailors.network,
                               self.write("bad.onnx", "1 2 3 4\n"))
