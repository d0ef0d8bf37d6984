"""Small pruned models, written as frameworks write them."""
import json

import numpy as np

from packing import saved
from writers import safetensors

TYPES = {"f4": "F32", "f2": "F16", "u1": "U8", "i1": "I8", "i4": "I32", "u4": "U32", "i8": "I64",
         "b1": "BOOL"}


def pruned(*shape, seed=1, density=0.3):
    random = np.random.RandomState(seed)
    return (random.uniform(1, 2, shape) * (random.uniform(size=shape) < density)).astype("f4")


def small_cnn():
    return {"conv1.weight": pruned(8, 3, 3, 3), "conv1.bias": np.ones(8, "f4"),
            "conv2.weight": pruned(12, 8, 3, 3), "bn.weight": np.ones(12, "f4"),
            "fc.weight": pruned(10, 12), "fc.bias": np.ones(10, "f4")}


def as_safetensors(tensors):
    return safetensors({name: (TYPES[array.dtype.str[1:]], array) for name, array in tensors.items()})


def write_every_way(case, tensors):
    """Returns the paths. In the sharded one, neighbouring tensors are in different shards."""
    shards = [f"model-0000{number}-of-00002.safetensors" for number in (1, 2)]
    names = list(tensors)
    for place, shard in enumerate(shards):
        case.write(f"sharded/{shard}", as_safetensors({name: tensors[name] for name in names[place::2]}))
    for old in case.dir.glob("arrays/*"):
        old.unlink()
    for name, array in tensors.items():
        case.write(f"arrays/{name}.npy", saved(lambda out: np.save(out, array)))
    index = {"weight_map": {name: shards[place % 2] for place, name in enumerate(names)}}
    return [case.write("model.safetensors", as_safetensors(tensors)),
            case.write("model.npz", saved(lambda out: np.savez_compressed(out, **tensors))),
            case.write("sharded/model.safetensors.index.json", json.dumps(index)), "arrays"]
