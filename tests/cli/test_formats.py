import bz2
import gzip
import lzma

import numpy as np
import scipy.io
import scipy.sparse

from packing import DENSE, MTX, POINTS, mat, npz, saved, tar, zipped, zstd
from support import BANNER, Case

OTHER = (BANNER + "4 1 1\n2 1\n").encode()
PACKERS = {"gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress, "zstd": zstd,
           "zip": lambda data: zipped({"x/data": data}),
           "tar.gz": lambda data: gzip.compress(tar({"data": data}))}


class Formats(Case):
    def points(self, data, *flags):
        """The nonzeros of a file on standard input, as the tiles of size 1 × 1."""
        self.call("trace", "-", "--tiles", "1,1,1:1,1,1", "-o", "t", *flags, data=data)
        tiles = self.json("export", "t")["variants"][0]["buffers"][0]["tiles"]
        return [(row, col) for row, col, _, _ in tiles]

    def test_any_packing_around_any_format(self):
        sparse = scipy.sparse.csc_matrix(DENSE.astype(float))
        files = (MTX, MTX.decode().encode("utf-16"), MTX.decode().encode("utf-16-be"), npz(sparse),
                 mat({"Problem": {"name": "x", "A": sparse}}),
                 "".join(f"{r},{c}\n" for r, c in POINTS).encode())
        for name, pack in {"plain": bytes, **PACKERS}.items():
            for data in files:
                with self.subTest(name, head=data[:12]):
                    self.assertEqual(self.points(pack(data)), POINTS)
        self.assertEqual(self.points(zstd(bz2.compress(bz2.compress(MTX)))), POINTS)

    def test_several_members_of_one_stream(self):
        for pack in (gzip.compress, bz2.compress, lzma.compress, zstd):
            self.assertEqual(self.points(pack(MTX[:55]) + pack(b"") + pack(MTX[55:])), POINTS)

    def test_every_scipy_format_and_type(self):
        for kind in ("csr", "csc", "coo", "dia"):
            for dtype in (np.bool_, np.int8, np.float32, np.complex128, np.longdouble):
                matrix = scipy.sparse.coo_matrix(DENSE.astype(dtype)).asformat(kind)
                self.assertEqual(self.points(npz(matrix, compressed=dtype is np.int8)), POINTS)
        blocks = npz(scipy.sparse.bsr_matrix(DENSE, blocksize=(2, 3)))
        self.assertEqual(self.points(blocks), POINTS)
        self.assertEqual(len(self.points(blocks, "--keep-zeros")), 24)
        zero = scipy.sparse.csr_matrix(([-0.0, 1], [0, 1], [0, 2]))
        self.assertEqual(self.points(npz(zero)), [(0, 1)])
        self.fails(["info", "-"], "save_npz", data=saved(lambda out: np.savez(out, a=DENSE[0])))

    def test_scipys_harwell_boeing(self):
        scipy.io.hb_write(str(self.dir / "a.hb"), scipy.sparse.csc_matrix(-1.5 * DENSE))
        self.assertEqual(self.points((self.dir / "a.hb").read_bytes()), POINTS)

    def test_matlab_variables(self):
        sparse = scipy.sparse.csc_matrix(DENSE * 1j)
        self.assertEqual(self.points(mat({"S": sparse, "n": 4}, do_compression=True)), POINTS)
        self.assertEqual(self.points(mat({"D": DENSE})), POINTS)
        two = mat({"S": sparse, "T": sparse.T.tocsc()})
        self.fails(["info", "-"], "'S', 'T'", "--member", data=two)
        self.assertEqual(self.points(two, "--member", "S"), POINTS)
        zeros = scipy.sparse.csc_matrix(([1.0], ([1], [1])), shape=DENSE.shape)
        problem = mat({"Problem": {"A": sparse, "Zeros": zeros}})
        self.assertEqual(self.points(problem), POINTS)
        self.assertEqual(self.points(problem, "--keep-zeros"), sorted([*POINTS, (1, 1)]))

    def test_the_main_member_is_found_wherever_it_stands(self):
        for members in ({"m/m_b.mtx": OTHER, "m/m.mtx": MTX, "m/m_coord.mtx": b"junk"},
                        {"m_b.mtx": b"junk", "m_x.mtx": OTHER, "m.mtx": MTX, "README": b"1 2\n"},
                        {"__MACOSX/._m.mtx": b"\0\5", "notes.txt": b"words", "m_1.mtx": MTX}):
            for pack in (tar, zipped):
                self.assertEqual(self.points(pack(members)), POINTS)
        archive = tar({"m/m.mtx": MTX, "m/m_b.mtx": OTHER})
        for name in ("m/m_b.mtx", "m_b.mtx", "m_b"):
            self.assertEqual(self.points(archive, "--member", name), [(1, 0)])
        self.fails(["info", "-", "--member", "x"], "m/m_b.mtx", data=archive)
        self.fails(["info", "-"], "several", "--member", data=tar({"a.mtx": MTX, "b.mtx": MTX}))

    def test_members_are_never_written_to_disk(self):
        self.write("in/a.tar", tar({"../escaped.mtx": MTX}))
        self.assertEqual(self.json("info", "in/a.tar")["nonzeros"], len(POINTS))
        self.assertEqual([path.name for path in self.dir.rglob("*")], ["in", "a.tar"])
        self.assertFalse((self.dir.parent / "escaped.mtx").exists())

    def test_a_cut_file_is_refused(self):
        edges = "".join(f"{i * 7919 % 1009} {i}\n" for i in range(3000)).encode()
        files = {name: pack(edges) for name, pack in PACKERS.items()}
        files["mat"] = mat({"S": scipy.sparse.random(60, 60, 0.2, "csc", random_state=1)})
        files["npz"] = npz(scipy.sparse.random(60, 60, 0.2, "csr", random_state=1))
        for name, data in files.items():
            for size in (len(data) // 2, len(data) - 3):
                with self.subTest(name, size=size):
                    self.fails(["info", self.write("cut", data[:size])], "cut", "truncated")
        self.fails(["info", self.write("cut", tar({"a.txt": edges})[:9000])], "truncated")
        damaged = bytearray(files["gzip"])
        damaged[-6] ^= 1
        self.fails(["info", self.write("bad", bytes(damaged))], "corrupt")

    def test_input_without_bound_is_refused(self):
        comments = gzip.compress((b"%" + b" " * 1022 + b"\n") * 16384)
        self.write("bomb", gzip.compress(BANNER.encode() + b"1 1 0\n") + comments * 64)
        self.fails(["info", "bomb"], "bomb", "--max-expansion")
        self.fails(["info", self.write("line", gzip.compress(b"7" * 2**25))], "line:1", "longer")
        nested = MTX
        for _ in range(9):
            nested = gzip.compress(nested)
        self.fails(["info", self.write("deep", nested)], "layers")
        claim = gzip.compress((BANNER + "9 9 900000000000000\n").encode())
        self.fails(["info", self.write("claim", claim)], "claim:2", "memory")
