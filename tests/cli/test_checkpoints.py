"""No tensor of a checkpoint is misread, or passed over in silence."""
import gzip

import numpy as np

from checkpoints import as_safetensors, pruned, small_cnn, write_every_way
from packing import saved
from support import BANNER, ROOT, Case, read_lines
from writers import safetensors

MODELS = ROOT / "tests/ordinary/models"
WEIGHTS = pruned(24, 40)
KEPT = WEIGHTS != 0
FULL = np.ones((24, 40), "f4")
SCALE = np.ones(1, "f4")
SMALL = ("--b", "dense:4", "--tiles", "8,8,4:4,4,4", "--set", "glb.capacity=40", "--set", "pe.capacity=8")


def quantised(zero_points):
    return (zero_points + 3 * KEPT).astype("u1")


class Checkpoints(Case):
    def figures(self, *arguments):
        """Those that any misplaced nonzero is likely to change."""
        run = self.json("run", *arguments, *SMALL)
        result = run["results"][0]
        return [run["workload"][key] for key in ("m", "k", "multiplies")], result["bytes"], result["buffers"]

    def assert_is(self, tensors, expected, layer="fc.weight"):
        lines = [f"{row + 1} {col + 1}\n" for row, col in zip(*np.nonzero(expected))]
        size = f"{expected.shape[0]} {expected.shape[1]} {len(lines)}\n"
        plain = self.figures(self.write("plain.mtx", BANNER + size + "".join(lines)))
        for path in write_every_way(self, tensors):
            with self.subTest(path, tensors=list(tensors)):
                self.assertEqual(self.figures(path, "--member", layer), plain)

    def layers(self, path):
        return {row["layer"]: row for row in self.json("network", path, "--b", "dense:4")["rows"]}

    def test_the_samples(self):
        for name, *size in (("orig-and-mask.safetensors", 6, 16, 21), ("bitmask.safetensors", 6, 16, 27),
                            ("zero-point.safetensors", 6, 16, 28), ("edge-index.safetensors", 9, 9, 27),
                            ("num-nodes.npz", 11, 11, 22), ("src-dst.npz", 9, 9, 30)):
            info = self.json("info", MODELS / name)
            self.assertEqual([info["rows"], info["cols"], info["nonzeros"]], size, name)
        self.fails(["info", MODELS / "small-cnn.safetensors"], "3 matrices", "'conv1.weight'")

    def test_masks_are_applied(self):
        for weights, mask in (("fc.weight_orig", "fc.weight_mask"), ("fc.weight", "fc.mask"),
                              ("fc.weight", "fc.__weight_mma_mask"), ("fc.module.weight", "fc.weight_mask"),
                              ("state_dict.fc.weight", "masks.fc.weight"),
                              ("fc.parametrizations.weight.original", "fc.parametrizations.weight.0.mask")):
            self.assert_is({mask: KEPT.astype("f4"), weights: FULL}, KEPT, weights)
            self.assertEqual(len(self.layers("model.npz")), 1)
        self.write("alone.safetensors", as_safetensors({"fc.weight_orig": FULL}))
        self.fails(["info", "alone.safetensors"], "weight_mask")
        self.assert_is({"fc.weight_orig": WEIGHTS, "fc.weight_u": np.ones(24, "f4")}, KEPT)

    def test_masks_that_are_numbered_or_flattened(self):
        self.assert_is({"w1": FULL, "mask1": KEPT, "w2": FULL, "mask2": ~KEPT}, ~KEPT, "w2")
        self.assertEqual([row["nonzeros"] for row in self.layers("model.npz").values()],
                         [KEPT.sum(), (~KEPT).sum()])
        self.assert_is({"fc.weight": FULL, "fc.mask": KEPT.ravel()}, KEPT)

    def test_a_mask_that_cannot_be_applied_is_no_layer(self):
        for name in ("fc.weight_orig", "fc.weight_mask"):
            self.generate(f"loose/{name}.mtx")
        self.fails(["network", "loose", "--b", "dense:4"], "seems to be the mask of")
        self.assertIn("seems to be the mask of", self.call("sweep", "loose", "--out", "study")[1])

    def test_a_zero_point_under_another_name_is_applied_if_the_weights_bear_it_out(self):
        signed, point = (KEPT * 3 - 5).astype("i1"), np.array([-5], "i4")
        for weights, name in (("weights", "zero_point"), ("fc1_w", "fc1_zero_point"),
                              ("fc.qweight", "fc.zeros"), ("fc.weight._data", "fc.weight._zeropoint")):
            self.assert_is({weights: signed, name: point}, KEPT, weights)
        self.assert_is({"fc.weight": signed, "fc.weight_offset": point.astype("f4")}, KEPT)

    def test_weights_that_seem_to_lack_their_zero_point_get_a_warning(self):
        values = np.arange(KEPT.size).reshape(KEPT.shape) % 50 + 1
        for zero, is_warned in ((128, True), (np.arange(24)[:, None] + 60, True), (0, False)):
            self.write("q.npy", saved(lambda out: np.save(out, (zero + KEPT * values).astype("u1"))))
            self.assertEqual("zero point" in self.call("info", "q.npy")[1], is_warned)
        self.write("q.npy", saved(lambda out: np.save(out, values.astype("u1"))))
        self.assertEqual(self.call("info", "q.npy")[1], "")

    def test_zero_points_of_a_tensor_a_channel_or_a_group_are_taken_off(self):
        by_row, by_group = np.arange(24)[:, None] + 100, np.arange(48).reshape(24, 2) + 7
        for stored, spread in ((np.array([128]), 128), (by_row, by_row), (by_row[:, 0], by_row),
                               (by_group, by_group.repeat(20, 1))):
            self.assert_is({"fc.weight": quantised(spread), "fc.weight_scale": SCALE,
                            "fc.weight_zero_point": stored.astype("u1")}, KEPT)
        signed = (KEPT * 3 - 5).astype("i1")
        self.assert_is({"fc.weight": signed, "fc.weight_zero_point": np.array([-5], "i1")}, KEPT)
        # Floats keep their zeros, and a module's zero point is that of its outputs.
        self.assert_is({"fc.weight": WEIGHTS, "fc.weight_zero_point": np.array([9], "u1")}, KEPT)
        self.assert_is({"fc.weight": KEPT.astype("i1"), "fc.zero_point": np.array([64], "i8")}, KEPT)

    def test_a_bit_mask_is_unpacked(self):
        kept = KEPT[:, :37]
        tensors = {"fc.weight.bitmask": np.packbits(kept, 1, bitorder="little"),
                   "fc.weight.shape": np.array(kept.shape), "fc.weight.compressed": WEIGHTS[:, :37][kept],
                   "fc.weight.row_offsets": np.zeros(24, "i8")}
        self.assert_is(tensors, kept)
        self.write("big.safetensors", as_safetensors({**tensors, "fc.weight.bitmask": np.packbits(kept, 1)}))
        self.fails(["info", "big.safetensors"], "does not fit")

    def test_what_cannot_be_read_is_refused_with_its_cause(self):
        words, halves = np.ones((4, 6), "i4"), np.ones((4, 6), "u1")
        for cause, tensors in (
                ("packed", {"q.qweight": words, "q.qzeros": words, "q.scales": FULL}),
                ("packed", {"q.weight_packed": words, "q.weight_scale": FULL}),
                ("packed", {"q.weight": np.ones((12, 1), "u1"), "q.weight.absmax": SCALE}),
                ("packed", {"q.weight": words.astype("u4"), "q.scales": FULL, "q.biases": FULL}),
                ("packed", {"q.weight": halves, "q.weight_scale": FULL, "q.weight_scale_2": SCALE}),
                ("zero point", {"q.weight": halves, "q.weight_scale": SCALE}),
                ("packed", {"q.weight": halves.astype("i1"), "q.weight_scale": np.ones((8, 1), "f4")}),
                ("packed", {"q.weight": words[:, None, None], "q.scales_and_zeros": FULL}),
                ("zero point", {"q.weight._data._data": halves, "q.weight._scale": SCALE}),
                ("weight_mask", {"q.parametrizations.weight.original": FULL, "q.bias": SCALE}),
                ("of which weights", {"p.weight": FULL, "q.weight": FULL, "mask_1": KEPT}),
                ("bit mask", {"mask": np.packbits(KEPT, 1), "values": SCALE}),
                ("bit mask", {"q.kept": np.packbits(KEPT, 1), "q.shape": np.array(KEPT.shape),
                              "q.values": SCALE}),
                ("threshold", {"q.weight": FULL, "q.mask_scores": FULL}),
                ("save_npz", {"indices": words[:2], "values": np.ones(6, "f4"), "size": np.array([9, 9])}),
                ("2:4", {"q.weight": FULL, "q.meta": words}),
                ("axes", {"experts.up_proj": np.ones((2, 4, 6), "f4"), "q.bias": SCALE})):
            for path in write_every_way(self, tensors):
                with self.subTest(path, tensors=list(tensors)):
                    self.fails(["network", path, "--b", "dense:4"], cause)

    def test_convolutions_are_flattened_and_grouped_ones_are_block_diagonal(self):
        stem, grouped, depthwise = pruned(8, 3, 3, 3), pruned(8, 2, 3, 3), pruned(8, 1, 3, 3)
        tensors = {"stem.weight": stem, "grouped.weight": grouped, "dw.weight": depthwise}
        self.assert_is(tensors, stem.reshape(8, -1), "stem.weight")
        for name, groups in (("grouped.weight", 4), ("dw.weight", 8)):
            blocks = np.kron(np.eye(groups), np.ones((8 // groups, 72 // groups)))
            self.assert_is(tensors, np.tile(tensors[name].reshape(8, -1), groups) * blocks, name)
            run = self.json("run", "model.npz", "--member", name, "--b", "dense:4")
            self.assertEqual(run["workload"]["a"]["groups"], groups)
            self.assertIn("taken to be grouped", str(run["notes"]))
        self.assertEqual(self.json("info", "model.npz", "--member", "dw.weight", "--groups", "1")["cols"], 9)
        self.fails(["info", "model.npz", "--member", "dw.weight", "--groups", "3"], "3 groups")
        self.fails(["network", "model.npz", "--b", "dense:4", "--groups", "2"], "every layer", status=2)
        self.assertIn("depthwise", self.call("info", "-", data=as_safetensors({"c.weight": depthwise}))[0])

    def test_the_output_channels_become_the_rows_wherever_they_are_stored(self):
        kernel = pruned(3, 3, 4, 16)
        self.assert_is({"c.kernel": kernel, "c.bias": SCALE}, kernel.reshape(-1, 16).T, "c.kernel")
        self.assert_is({"c.depthwise_kernel": kernel[..., :1].copy(), "c.bias": SCALE},
                       np.tile(kernel[..., 0].reshape(9, 4).T, 4) * np.eye(4).repeat(9, 1),
                       "c.depthwise_kernel")
        self.assert_is({"arr_0": kernel, "arr_1": SCALE}, kernel.reshape(-1, 16).T, "arr_0")
        self.assert_is({"arr_0": kernel, "arr_1": WEIGHTS}, KEPT.T, "arr_1")
        self.assert_is({"conv_dw.kernel": kernel[..., :1].copy(), "conv_dw.bias": FULL[0, :4]},
                       np.tile(kernel[..., 0].reshape(9, 4).T, 4) * np.eye(4).repeat(9, 1), "conv_dw.kernel")
        self.assert_is({"linear.w": WEIGHTS, "linear.b": np.ones(40, "f4")}, KEPT.T, "linear.w")
        self.assert_is({"fc.weight": WEIGHTS, "fc.bias": np.ones(40, "f4")}, KEPT.T)
        self.assert_is({"a.proj.weight": WEIGHTS, "a.proj.bias": np.ones(40, "f4"),
                        "b.proj.weight": WEIGHTS[:, :24].copy()}, KEPT[:, :24].T, "b.proj.weight")

    def test_what_is_no_layer_is_counted_aloud(self):
        others = {"embed_tokens.weight": FULL, "position_ids": np.arange(9)[None],
                  "attn.bias": FULL[None, None],
                  "fc.weight_scale": np.ones((10, 2), "f4"), "pos_embed": FULL[None], "gamma": FULL[:1]}
        for path in write_every_way(self, {**small_cnn(), **others}):
            network = self.json("network", path, "--b", "dense:4")
            self.assertEqual({row["layer"] for row in network["rows"]},
                             {"conv1.weight", "conv2.weight", "fc.weight"})
            self.assertEqual({name for group in network["passed_over"] for name in group["names"]},
                             {*others, "conv1.bias", "bn.weight", "fc.bias"})
            _, said = self.call("sweep", path, "--out", "study")
            self.assertIn("passed over 5 as biases and other vectors", said)
            self.assertEqual(len(read_lines(self.dir / "study/results.jsonl")), 4)  # With the embedding.
        self.assertEqual(len(self.layers("sharded")), 3)

    def test_a_normalisation_over_several_axes_is_no_layer(self):
        write_every_way(self, {**small_cnn(), "ln.weight": pruned(8, 4, 4), "ln.bias": pruned(8, 4, 4)})
        self.assertEqual(list(self.layers("model.npz")), ["conv1.weight", "conv2.weight", "fc.weight"])

    def test_the_files_of_a_folder_given_one_by_one_are_that_folder(self):
        write_every_way(self, {**small_cnn(), "fc.weight_mask": pruned(10, 12, seed=2)})
        for folder in ("sharded", "arrays"):
            whole, by_files = (self.json("network", *paths, "--b", "dense:4")["totals"]
                               for paths in ([folder], sorted((self.dir / folder).iterdir())))
            self.assertEqual((whole[0]["layers"], by_files), (3, whole))

    def test_some_of_the_shards_give_incomplete_totals(self):
        write_every_way(self, small_cnn())
        table, said = self.call("network", "sharded/model-00001-of-00002.safetensors", "--b", "dense:4",
                                "--out", "study", status=1)
        self.assertIn("only 1 of its 2 shards", said)
        self.assertIn("INCOMPLETE", table)
        self.assertIn("without their index", (self.dir / "study/network.csv").read_text())
        shards = sorted(self.dir.glob("sharded/*.safetensors"))  # The second has only vectors.
        self.assertTrue(self.json("network", *shards, "--b", "dense:4")["totals"][0]["complete"])

    def test_a_matrix_is_not_passed_over_for_its_name(self):
        paths = [self.generate(f"in/{name}.mtx") for name in ("no_bias", "b2")]
        paths += [self.write(f"in/{name}.npy", saved(lambda out: np.save(out, WEIGHTS)))
                  for name in ("large_scale", "high_bias")]
        self.assertEqual(self.json("sweep", "in", "--out", "study")["rows"], 4)
        self.assertEqual(len(self.layers("in")), 4)
        paths.append(self.write("in/fc.weight.npy", saved(lambda out: np.save(out, WEIGHTS))))
        self.assertEqual(self.json("sweep", *paths, "--out", "named")["rows"], 5)

    def test_a_bias_in_a_file_of_its_own_is_no_layer(self):
        self.generate("layers/fc.mtx")
        self.write("layers/fc_bias.txt", "0.5\n0.25\n")
        self.write("layers/b2.txt", "0.5 0.25 0.125 1.5 2.5\n")
        self.write("layers/b1.npy", saved(lambda out: np.save(out, SCALE)))
        self.write("layers/norm.safetensors", as_safetensors({"bn.weight": SCALE}))
        self.assertEqual(list(self.layers("layers")), ["fc"])
        self.assertEqual(self.json("sweep", "layers", "--out", "study")["rows"], 1)

    def test_names_that_only_resemble_a_models_are_not_taken_for_one(self):
        edges = np.array([np.arange(20), np.arange(20) * 7 % 20]).T
        self.write("edges_unweighted.npy", saved(lambda out: np.save(out, edges)))
        self.assertEqual(self.json("info", "edges_unweighted.npy")["cols"], 20)
        for tensors in ({"local_attn_mask": KEPT, "adj_blocks": KEPT.astype("u1")},
                        {"weight_original": FULL, "weight_compressed": WEIGHTS}):
            write_every_way(self, tensors)
            self.assertEqual({name: row["nonzeros"] for name, row in self.layers("model.npz").items()},
                             {name: np.count_nonzero(array) for name, array in tensors.items()})
        write_every_way(self, {"embed_in.weight": FULL, "embed_out.weight": FULL})
        self.assertEqual(list(self.layers("model.npz")), ["embed_out.weight"])

    def test_arrays_that_only_resemble_companions_change_nothing(self):
        edges = np.array([np.arange(30) % 7, np.arange(30) % 5])
        for others in ({"train_mask": np.ones(30, "?")}, {"features": FULL.T[:30]}, {"size": np.array(30)},
                       {"shape": np.array(edges.shape)}):
            write_every_way(self, {"edge_index": edges, **others})
            self.assertEqual(self.json("info", "model.npz", "--member", "edge_index")["cols"], 7)
        self.assert_is({"A": (~KEPT).astype("i8"), "offset": np.array(1)}, ~KEPT, "A")
        self.assert_is({"A": (KEPT * WEIGHTS * 9).astype("i1"), "shape": np.array(KEPT.shape)}, KEPT, "A")
        self.assert_is({"W": WEIGHTS, "test_mask": ~KEPT}, KEPT, "W")
        kernel = pruned(3, 3, 16, 8)
        self.assert_is({"depth_head.kernel": kernel, "adj": WEIGHTS}, kernel.reshape(-1, 8).T,
                       "depth_head.kernel")
        self.assert_is({"depth_head.kernel": kernel, "adj": WEIGHTS}, KEPT, "adj")
        write_every_way(self, {"fc.weight": WEIGHTS, "att.w0": FULL[:1, None]})
        self.assertEqual(list(self.layers("model.npz")), ["fc.weight"])

    def test_the_first_convolution_is_found_in_any_order(self):
        for path in write_every_way(self, {"blocks.dw.weight": pruned(8, 1, 3, 3),
                                           "stem.weight": pruned(8, 1, 3, 3)}):
            self.assertEqual({name: row["k"] for name, row in self.layers(path).items()},
                             {"blocks.dw.weight": 72, "stem.weight": 9})

    def test_a_folder_with_copies_of_a_model_gets_a_warning(self):
        for name in ("model", "model.fp16"):
            self.write(f"hub/{name}.safetensors", as_safetensors(small_cnn()))
        self.write("hub/pytorch_model.bin.index.json", '{"weight_map": {"w": "absent.bin"}}')
        self.assertIn("2 checkpoints", str(self.json("network", "hub", "--b", "dense:4")["assumptions"]))

    def test_a_pipe_gives_a_layer_of_several_tensors(self):
        model = as_safetensors({"fc.weight_mask": KEPT, "fc.bias": SCALE, "fc.weight_orig": FULL})
        self.assertEqual(self.json("info", "-", data=gzip.compress(model))["nonzeros"], KEPT.sum())
        self.assertIn("passed over 1 other member ('fc.bias')", self.call("info", "-", data=model)[1])

    def test_edges_among_tensors_keep_their_declared_vertices(self):
        edges = np.array([[3, 0, 2, 1, 0], [1, 2, 0, 3, 1]])
        for tensors in ({"edge_index": edges, "num_nodes": np.array(7)}, {"edge_index": edges, "x": FULL[:7]},
                        {"src": edges[0], "dst": edges[1], "num_nodes": np.array(7)},
                        {"edge_index": edges.astype("f4"), "node_count": np.array(7)},
                        {"edge_index": edges, "feat": FULL[:7]},
                        {"row": edges[0], "col": edges[1], "shape": np.array([7, 7])},
                        {"src": edges[0][:, None], "dst": edges[1][:, None], "n_node": np.array([7])},
                        {"senders": edges[0], "receivers": edges[1], "n_nodes": np.array([7])}):
            for path in write_every_way(self, tensors)[:3]:
                info = self.json("info", path)
                self.assertEqual((info["rows"], info["cols"], info["nonzeros"]), (7, 7, 5), list(tensors))
        write_every_way(self, {"edges": edges, "num_src_nodes": np.array(5), "num_dst_nodes": np.array(9)})
        self.assertEqual([self.json("info", "model.npz")[key] for key in ("rows", "cols")], [5, 9])
        stored = safetensors({"edge_index": ("I64", edges)}, num_nodes="7")
        self.assertEqual(self.json("info", "-", data=stored)["rows"], 7)
        self.write("v.npz", saved(lambda out: np.savez(out, left=edges[0], right=edges[1])))
        self.fails(["info", "v.npz"], "'left', 'right'")
