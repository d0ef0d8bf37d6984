"""The ways in which NumPy, pandas, SciPy and networkx save a matrix.

A writer takes a dense array and a path. `kind` says what the file can hold: a `matrix` keeps its
shape, a `graph` is square, and `entries` end at the last nonzero, as a graph's edges do.
"""
import json
import pickle
import struct
from collections import namedtuple

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

Writer = namedtuple("Writer", "name kind write flags settled_by")
WRITERS = []


def add(name, kind, write, flags="", settled_by=None):
    """`settled_by` are the flags that must read it if it is refused; None if it is a foreign format."""
    WRITERS.append(Writer(name, kind, write, flags.split(), settled_by))


def edges(a):
    return np.argwhere(a)


def triplets(a):
    return np.column_stack([edges(a), a[a != 0]])


def frame(a, *names):
    rows, cols = np.nonzero(a)
    return pd.DataFrame(dict(zip(names, (rows, cols, a[a != 0]))))


def graph(a, kind=nx.DiGraph):
    return nx.from_numpy_array(a, create_using=kind)


def named(a):
    return nx.relabel_nodes(graph(a), lambda vertex: f"n{vertex}")


def safetensors(tensors, **metadata):
    header, data = {"__metadata__": {"format": "pt", **metadata}}, b""
    for name, (dtype, array) in tensors.items():
        header[name] = {"dtype": dtype, "shape": array.shape,
                        "data_offsets": [len(data), len(data) + array.nbytes]}
        data += array.tobytes()
    text = json.dumps(header).encode()
    return struct.pack("<Q", len(text)) + text + data


DENSE, EDGES = "--format dense", "--format edges"

for style in ("%.18e", "%g", "%8.3f"):
    for delimiter in " ,\t":
        options = {"fmt": style, "delimiter": delimiter}
        add(f"savetxt {style}{delimiter!r}.txt", "matrix",
            lambda a, path, o=options: np.savetxt(path, a, **o), settled_by=DENSE)
        add(f"savetxt pairs {style}{delimiter!r}.txt", "graph",
            lambda a, path, o=options: np.savetxt(path, edges(a), **o), settled_by=EDGES)
add("savetxt bits.csv", "matrix", lambda a, path: np.savetxt(path, a != 0, "%d", ","), settled_by=DENSE)
add("savetxt index.txt", "graph", lambda a, path: np.savetxt(path, edges(a).T, "%d"),
    settled_by="--format edge-index")
add("savetxt weighted.txt", "graph", lambda a, path: np.savetxt(path, triplets(a), "%g"), settled_by=EDGES)
add("savetxt triplets.txt", "entries", lambda a, path: np.savetxt(path, triplets(a)), "--format triplets", "")
add("savetxt header.txt", "entries",
    lambda a, path: np.savetxt(path, triplets(a), "%g", header="row col value"), settled_by="")
add("tofile.txt", "matrix", lambda a, path: a.tofile(path, sep=","))
add("tofile.bin", "matrix", lambda a, path: a.tofile(path))
add("printed.txt", "matrix", lambda a, path: path.write_text(str(a)))
add("pickle.pkl", "matrix", lambda a, path: path.write_bytes(pickle.dumps(a)))
for dtype in ("bool", ">f4", "f2", "c16", "i8"):
    add(f"{dtype}.npy", "matrix", lambda a, path, t=dtype: np.save(path, np.ceil(abs(a)).astype(t)),
        settled_by=DENSE)
add("fortran.npy", "matrix", lambda a, path: np.save(path, np.asfortranarray(a)), settled_by=DENSE)
add("index.npy", "graph", lambda a, path: np.save(path, edges(a).T), settled_by="--format edge-index")
add("pairs.npy", "graph", lambda a, path: np.save(path, edges(a)), settled_by=EDGES)
add("triplets.npy", "entries", lambda a, path: np.save(path, triplets(a)), "--format triplets", "")
add("object.npy", "matrix", lambda a, path: np.save(path, scipy.sparse.csr_matrix(a)))
add("savez.npz", "matrix", lambda a, path: np.savez_compressed(path, a, ids=np.arange(3)), settled_by=DENSE)

for layout in ("csr", "csc", "coo", "bsr", "dia"):
    add(f"{layout}.npz", "matrix", settled_by="",
        write=lambda a, path, f=layout: scipy.sparse.save_npz(path, scipy.sparse.coo_matrix(a).asformat(f)))
for prefix in ("", "adj_", "adj_matrix."):
    def by_hand(a, path, prefix=prefix):
        matrix = scipy.sparse.csr_matrix(a)
        keys = ("data", "indices", "indptr", "shape")
        np.savez(path, **{prefix + key: getattr(matrix, key) for key in keys})
    add(f"keys {prefix}.npz", "matrix", by_hand, settled_by="")
for label, convert in (("sparse", scipy.sparse.csr_matrix), ("full", np.asarray)):
    add(f"{label}.mtx", "matrix", lambda a, path, c=convert: scipy.io.mmwrite(str(path), c(a)), settled_by="")
    for version in "45":
        add(f"{label} {version}.mat", "matrix", settled_by="",
            write=lambda a, path, c=convert, v=version: scipy.io.savemat(path, {"A": c(a * 1j)}, format=v))
add("f32.safetensors", "matrix", settled_by="",
    write=lambda a, path: path.write_bytes(safetensors({"bias": ("F32", np.ones(3, "f4")),
                                                        "w": ("F32", -a.astype("f4"))})))

for separator in ",\t; ":
    for index in (False, True):
        options = {"sep": separator, "index": index}
        label = f"{separator!r} {index}.csv"
        add(f"frame {label}", "matrix", lambda a, path, o=options: pd.DataFrame(a).to_csv(path, **o),
            settled_by=DENSE)
        add(f"labelled {label}", "matrix", settled_by=DENSE,
            write=lambda a, path, o=options: pd.DataFrame(a).add_prefix("V").rename("r{}".format)
            .to_csv(path, **o))
        add(f"source {label}", "graph", settled_by="--columns 2,3",
            write=lambda a, path, o=options: frame(a, "source", "target", "weight").to_csv(path, **o))
        add(f"unknown {label}", "graph", settled_by="--columns cat,mouse",
            write=lambda a, path, o=options: frame(a, "cat", "mouse").to_csv(path, **o))
        add(f"value first {label}", "entries", settled_by="",
            write=lambda a, path, o=options: frame(a, "row", "col", "value").iloc[:, ::-1].to_csv(path, **o))
add("bare frame.csv", "matrix", lambda a, path: pd.DataFrame(a).to_csv(path, header=False),
    settled_by="--columns 2- " + DENSE)
add("bare index.csv", "graph", lambda a, path: frame(a, "u", "v").to_csv(path, header=False),
    settled_by="--columns 2,3")
add("bare weighted.csv", "graph", lambda a, path: frame(a, "u", "v", "w").to_csv(path, header=False),
    settled_by="--columns 2,3")
add("shuffled.csv", "graph", settled_by="",
    write=lambda a, path: frame(a, "src", "dst").sample(frac=1, random_state=1).reset_index().to_csv(path))
add("booleans.csv", "matrix", lambda a, path: pd.DataFrame(a != 0).to_csv(path), settled_by=DENSE)
add("decimal comma.csv", "entries", settled_by="",
    write=lambda a, path: frame(a, "i", "j", "x").to_csv(path, sep=";", decimal=",", quoting=2))
add("utf-16.csv", "graph", settled_by="",
    write=lambda a, path: frame(a, "From", "To").to_csv(path, encoding="utf-16", lineterminator="\r\n"))
add("frame.json", "graph", lambda a, path: frame(a, "source", "target").to_json(path))

add("attributes.edgelist", "graph", lambda a, path: nx.write_edgelist(graph(a), path), settled_by=EDGES)
add("plain.txt", "graph", lambda a, path: nx.write_edgelist(graph(a), path, data=False), settled_by=EDGES)
add("weighted.txt", "graph", settled_by=EDGES,
    write=lambda a, path: nx.write_weighted_edgelist(graph(a), path, delimiter=","))
add("undirected.txt", "symmetric", lambda a, path: nx.write_edgelist(graph(a, nx.Graph), path),
    "--undirected", EDGES)
add("adjacency.txt", "square", lambda a, path: nx.write_adjlist(graph(a), path), settled_by="")
add("named adjacency.txt", "square", lambda a, path: nx.write_adjlist(named(a), path), settled_by="")
add("generated adjacency.txt", "square", settled_by="--format adjacency",
    write=lambda a, path: path.write_text("\n".join(nx.generate_adjlist(graph(a)))))
add("named.txt", "compact", lambda a, path: nx.write_edgelist(named(a), path), settled_by="")
add("named.csv", "compact", lambda a, path: nx.to_pandas_edgelist(named(a)).to_csv(path), settled_by="")
add("adjacency.csv", "square", lambda a, path: nx.to_pandas_adjacency(named(a)).to_csv(path), settled_by="")
add("multiline.txt", "square", lambda a, path: nx.write_multiline_adjlist(graph(a), path))
add("g.gml", "square", lambda a, path: nx.write_gml(graph(a), path))
add("g.gexf", "square", lambda a, path: nx.write_gexf(graph(a != 0), path))
add("g.net", "square", lambda a, path: nx.write_pajek(named(a), path))
add("g.g6", "symmetric", lambda a, path: nx.write_graph6(nx.path_graph(len(a)), path))
