"""Tables, settings and MATLAB files as other tools write them: read rightly, or refused with the cause."""
import gzip
import io
import json
import struct
import zlib

import numpy as np
import scipy.io
import scipy.sparse

from packing import DENSE, POINTS, mat
from support import ROOT, Case

MODELS = ROOT / "tests/ordinary/models"
MASK = (np.arange(60).reshape(5, 12) * 7 % 11 < 3).astype(int)
CONVERSION = "python3 -c 'import sys, tailors; tailors.save_layers(*sys.argv[1:])' '"


def lines(rows, delimiter=" "):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def nonzeros(array):
    return array.shape, [tuple(point) for point in np.argwhere(array).tolist()]


class Tables(Case):
    def read(self, content, *flags, name="m"):
        """The shape and the nonzeros. What was warned of is left in self.warnings."""
        self.warnings = self.call("trace", self.write(name, content), "--tiles", "1,1,1:1,1,1",
                                  "--arch=idealised", "-o", "t", *flags)[1]
        trace = json.loads(self.call("export", "t", "--json")[0])
        a, tiles = trace["workload"]["a"], trace["variants"][0]["buffers"][0]["tiles"]
        return (a["rows"], a["cols"]), [(row, col) for row, col, _, _ in tiles]

    def refusal(self, content, *flags, name="m"):
        return self.call("info", self.write(name, content), *flags, status=1)[1]


class Samples(Tables):
    def test_each_is_read_by_name_and_from_a_pipe(self):
        for name, flags, *size in (("head-relation-tail.csv", "", 9, 9, 23),
                                   ("edge-count-line.txt", "--format counted", 9, 9, 29),
                                   ("user-item-rating.csv", "", 5, 12, 21),
                                   ("bit-rows.txt", "", 7, 12, 23),
                                   ("bit-rows.txt", "--format dense", 7, 12, 23),
                                   ("features-in-one-column.txt", "", 6, 14, 24),
                                   ("size-then-rows.txt", "", 7, 10, 18),
                                   ("octave-handle-first.txt", "", 30, 20, 60),
                                   ("octave-logical.mat", "", 30, 20, 60),
                                   ("weighted-ring.graph", "", 40, 40, 80)):
            for source, data in ((MODELS / name, b""), ("-", gzip.compress((MODELS / name).read_bytes()))):
                with self.subTest(name, source=source):
                    info = self.json("info", source, *flags.split(), data=data)
                    self.assertEqual([info["rows"], info["cols"], info["nonzeros"]], size)

    def test_the_others_are_refused_with_their_cause_whatever_the_flags(self):
        for name, *parts in (("gemm-sizes.csv", "layers' sizes"), ("two-line-cell.csv", ":2: ", "line break"),
                             ("array.cfg", "settings"),
                             ("one-layer.onnx", "ONNX", CONVERSION, "tailors network layers")):
            for flags in ("", "--ids compact", "--format dense", "--format edges", "--format adjacency"):
                if (name, flags) == ("gemm-sizes.csv", "--format dense"):
                    continue  # The columns of a matrix may have such names, and nothing advises this flag.
                with self.subTest(name, flags=flags):
                    self.fails(["info", "-", *flags.split()], *parts, data=(MODELS / name).read_bytes())

    def test_onnx_without_a_producer(self):
        model = (MODELS / "one-layer.onnx").read_bytes()
        self.assertIn("ONNX", self.refusal(model[:2] + model[18:]))


class Headers(Tables):
    def test_triples_go_from_head_to_tail(self):
        triples = [{"h": 3, "r": 9, "t": 0}, {"h": 0, "r": 0, "t": 1}, {"h": 1, "r": 7, "t": 2}]
        for order, header in (("hrt", "h,r,t"), ("hrt", "subject,predicate,object"), ("hrt", "s\tp\to"),
                              ("htr", "head,tail,relation"), ("rth", "rel_id;tail_id;head_id"),
                              ("hrt", "entity1,relation,entity2"), ("hrt", "Head Entity,Rel,Tail Entity")):
            delimiter = next(mark for mark in ",;\t" if mark in header)
            for prefix in ("", "Q"):
                text = lines([[f"{prefix}{triple[key]}" for key in order] for triple in triples], delimiter)
                self.assertEqual(self.read(f"{header}\n{text}"), ((4, 4), [(0, 1), (1, 2), (3, 0)]), header)
        self.assertEqual(self.read("tail,head,cost\n0,1,5\n0,2,3\n"), ((3, 3), [(0, 1), (0, 2)]))
        self.assertIn("'relation'", self.refusal("drug,relation,target_of\n1,0,2\n3,1,4\n"))
        for text in ("a likes b\nb likes c\n", "0 likes 1\n1 likes 2\n"):
            self.assertIn("--columns 1,3", self.refusal(text))
            self.assertEqual(self.read(text, "--columns", "1,3"), ((3, 3), [(0, 1), (1, 2)]))

    def test_users_and_items_are_a_rectangle(self):
        right = ((2, 7), [(0, 6), (1, 0), (1, 2)])
        for header in ("userId,movieId,rating,timestamp", "doc,term,count,x", "customer_id,product_id,a,b"):
            text = header + "\n0,6,4,964982703\n1,0,2,964982704\n1,2,5,964982705\n"
            for flags in ([], ["--columns", "1,2"], ["--columns", ",".join(header.split(",")[:2])]):
                self.assertEqual(self.read(text, *flags), right, header)
        self.assertEqual(self.read("user,item\nann,x\nbob,x\nbob,y\n"), ((2, 2), [(0, 0), (1, 0), (1, 1)]))
        self.assertEqual(self.read("item,user\n6,0\n0,1\n2,1\n"), right)
        self.assertIn("--columns 1,2 reads the transpose", self.warnings)
        unknown = "student,course,grade\n0,6,4\n1,0,2\n1,2,5\n"
        self.read(unknown)
        self.assertIn("--format triplets", self.warnings)
        self.assertEqual(self.read(unknown, "--format", "triplets"), right)

    def test_sizes_of_layers_are_no_matrix(self):
        for text in ("Layer,M,N,K,\nfc1,96,48,512,\nfc2,48,24,96,\n", "# m k n\n96 48 512\n8 8 8\n",
                     "Layer name, IFMAP Height, IFMAP Width, Filter Height, Filter Width, Channels, "
                     "Num Filter, Strides,\nConv1,224,224,11,11,3,96,4,\n", "R,S,P,Q,C,K\n3,3,56,56,64,64\n"):
            self.assertIn("layers' sizes", self.refusal(text))
        self.assertEqual(self.read(lines(["ijklmn", *DENSE.tolist()], ",")), nonzeros(DENSE))

    def test_settings_are_no_matrix(self):
        for text in ("; old\n[general]\nrun_name = a\n", "rows: 8\ncols: 8\ndataflow: ws\n", "R=8\nC=8\n",
                     "architecture:\n  version: v\n  nodes:\n  - name: pe\n", "Height:32\nWidth:32\n"):
            for flags in ([], ["--ids", "compact"]):
                self.assertIn("file of settings", self.refusal(text, *flags))
        lists = "a: b\nb: c\nc: a\n"
        self.assertIn("--format adjacency", self.refusal(lists))
        for flags in (["--format", "adjacency"], ["--ids", "compact"]):
            self.assertEqual(self.read(lists, *flags), ((3, 3), [(0, 1), (1, 2), (2, 0)]))
        self.assertEqual(self.read("Title: my graph\n0 1\n1 2\n"), ((3, 3), [(0, 1), (1, 2)]))

    def test_a_line_break_in_a_cell_far_down(self):
        text = "source,target,weight,note\n" + "0,1,2.5,x\n" * 600 + '1,2,0.5,"see\n3,4,5.5,too"\n'
        self.assertRegex(self.refusal(text), "m:602: .*line break")
        self.assertEqual(self.read('source,target,note\n0,1,5" disk\n1,0,"a ""b"""\n')[1], [(0, 1), (1, 0)])


class Layouts(Tables):
    def test_a_row_in_one_field(self):
        bits = ["".join(map(str, row)) for row in MASK]
        for text in (lines([[row] for row in bits]), "mask\n" + "\n".join(bits), "5 12\n" + "\n".join(bits),
                     lines([["0b" + row] for row in bits]), lines(enumerate(bits), ","),
                     lines([(i, ",".join(row), 1) for i, row in enumerate(bits)], "\t"),
                     "id,x\n" + lines([(f"n{i}", f'"{row}"') for i, row in enumerate(MASK.tolist())], ","),
                     "id,x\n" + lines([(i, " ".join(row)) for i, row in enumerate(bits)], ",")):
            for flags in ([], ["--format", "dense"]):
                self.assertEqual(self.read(text, *flags), nonzeros(MASK), text)
        self.assertIn("m:3: ", self.refusal("101000\n010001\n1001\n100100\n", "--format", "dense"))
        self.assertIn("join them", self.refusal("0110 0001\n0001 1000\n1000 0100\n0010 0010\n"))
        third = "id\tlabel\tx\n" + lines([(i, 2, ",".join(row)) for i, row in enumerate(bits)], "\t")
        self.assertIn("--columns 3", self.refusal(third))
        self.assertIn("needs two columns", self.refusal("10 21\n34 56\n", "--columns", "1"))
        for column in ("3", "x"):
            self.assertEqual(self.read(third, "--columns", column), nonzeros(MASK))
        self.assertIn("--format adjacency", self.refusal("0\t1,2,3\n1\t0,2,3\n2\t0,1,3\n"))
        self.assertEqual(self.read("0000 0001\n0001 0002\n"), ((3, 3), [(0, 1), (1, 2)]))

    def test_a_dense_table_under_its_size(self):
        for size in ("5 12", "12 5", "5,12", f"5 12 {MASK.sum()}"):
            for body in (lines(MASK), lines(MASK * 0.5, ",")):
                for flags in ([], ["--format", "dense"]):
                    self.assertEqual(self.read(f"{size}\n{body}", *flags), nonzeros(MASK), size)
        self.assertEqual(self.read("5\n" + lines(MASK[:, :5])), nonzeros(MASK[:, :5]))
        self.assertEqual(self.read("2 3\n1 5 2\n4 0 0\n"), ((2, 3), [(0, 0), (0, 1), (0, 2), (1, 0)]))
        self.assertIn("cut short", self.refusal("6 12\n" + lines(MASK)))
        self.read("5 12\n" + lines(MASK), "--format", "edges")
        self.assertIn("--format dense", self.warnings)

    def test_a_count_above_edges(self):
        edges = "0 1\n1 2\n2 0\n0 2\n1 0\n"
        points = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0)]
        for top, size, warning in (("5", 3, "number of edges"), ("3", 3, ""), ("8", 8, "number of vertices"),
                                   ("5 5", 5, "")):
            self.assertIn("--format counted", self.refusal(f"{top}\n{edges}"))
            self.assertEqual(self.read(f"{top}\n{edges}", "--format", "counted"), ((size, size), points))
            self.assertIn(warning, self.warnings)
        self.assertNotIn("--format adjacency", self.refusal("4\n0 1\n1 2\n2 3\n3 0\n"))
        self.assertEqual(self.read("3 2\n1 2\n2 3\n", "--format", "counted"), ((3, 3), [(0, 1), (1, 2)]))
        self.assertIn("--format counted", self.refusal("3\na b\nb c\nc a\n", "--ids", "compact"))
        self.assertIn("ids up to 2", self.refusal("2\n" + edges, "--format", "counted"))
        self.assertNotIn("--format edges", self.refusal("3 7\n" + edges, "--format", "counted"))

    def test_metis_in_every_format(self):
        for size, reach in ((6, 1), (10, 1), (700, 1), (12, 2)):
            ring = [[(v + d) % size for d in range(-reach, reach + 1) if d] for v in range(size)]
            right = ((size, size), sorted((v, w) for v in range(size) for w in ring[v]))
            for form, leading, weighted in (("", 0, 0), ("0", 0, 0), ("1", 0, 1), ("10", 1, 0), ("011", 1, 1),
                                            ("100", 1, 0), ("110", 2, 0), ("111", 2, 1), ("10 2", 2, 0)):
                rows = [[v % 4] * leading + [x for w in ring[v] for x in [w + 1, 3][:1 + weighted]]
                        for v in range(size)]
                self.assertEqual(self.read(f"{size} {size * reach} {form}\n" + lines(rows)), right, form)
        cut = b"".join((MODELS / "weighted-ring.graph").read_bytes().splitlines(True)[:30])
        self.assertIn("declares 40 edges", self.refusal(cut, name="a.graph"))

    def test_a_flag_does_not_make_edges_of_other_lines_in_silence(self):
        for text, flags, warning in (("0 1 2\n1 2\n2 0\n0 2\n", "--format edges", "line 1 has 3 columns"),
                                     ("0 1\n1 2\n2 0\ntotal 3\n", "--ids compact", "line 4 has words"),
                                     ("0 1 5\n0 2\n1 2\n", "--format adjacency", "no adjacency list")):
            self.assertIn(flags, self.refusal(text))
            self.read(text, *flags.split())
            self.assertIn(warning, self.warnings)
        self.assertNotIn("--ids compact", self.refusal("a,0.5\nb,1.5\nc,0.25\n"))
        labelled = "a 3 0 1\nb 1 5 0\nc 2 2 7\n"
        self.assertIn("--columns 2- --format dense", self.refusal(labelled))
        self.assertEqual(self.read(labelled, "--columns", "2-", "--format", "dense")[0], (3, 3))


def element(kind, content):
    return struct.pack("<2I", kind, len(content)) + content + bytes(-len(content) % 8)


def array(flags, shape, name, *content):
    return element(14, element(6, struct.pack("<2I", flags, 0)) + element(5, struct.pack("<2i", *shape))
                   + element(1, name) + b"".join(content))


def version_5(variables, compress, writer=b""):
    if compress:
        variables = [struct.pack("<2I", 15, len(packed)) + packed for packed in map(zlib.compress, variables)]
    return (b"MATLAB 5.0 MAT-file" + writer).ljust(124) + b"\0\1IM" + b"".join(variables)


def octave(name, kind, body):
    return f"# name: {name}\n# type: {kind}\n{body}\n\n\n"


class Variables(Tables):
    def test_matlabs_objects_and_their_data_are_passed_over(self):
        table = element(14, element(6, struct.pack("<2I", 17, 0)) + element(1, b"T") + element(1, b"MCOS")
                        + element(1, b"table") + array(13, (1, 1), b"", element(6, bytes(4))))
        subsystem = array(9, (1, 16), b"", element(2, bytes(range(16))))
        matrix = mat({"A": DENSE})[128:]
        for compress in (False, True):
            for variables in ([table, matrix], [matrix, table]):
                self.assertEqual(self.read(version_5([*variables, subsystem], compress)), nonzeros(DENSE))
                self.assertIn("passed over 1 other", self.warnings)
            self.assertIn("no matrix", self.refusal(version_5([table, subsystem], compress)))

    def test_version_7_3_with_a_table_a_string_and_a_function_handle(self):
        # Made with the HDF5 library: the matrix M, and B, s and f with MATLAB's attributes for those classes.
        data = (ROOT / "tests/io/objects-7.3.mat.gz").read_bytes()
        self.assertEqual(self.read(data), ((2, 3), [(0, 0), (1, 1), (1, 2)]))
        self.assertIn("passed over 3 other members ('B', 'f', 's')", self.warnings)

    def test_octaves_logical_matrices(self):
        csc = scipy.sparse.csc_matrix(DENSE)
        sparse = [element(5, part.astype("<i4").tobytes()) for part in (csc.indices, csc.indptr)]
        sparse.append(element(9, np.ones(csc.nnz).tobytes()))
        for content in (sparse, [element(2, (DENSE != 0).tobytes("F"))]):
            holder = array(2, (1, 1), b"S", struct.pack("<2Hi", 5, 4, 8), element(1, b"A".ljust(8, b"\0")),
                           array(0x209, DENSE.shape, b"", *content))
            for compress in (False, True):
                data = version_5([array(0x209, DENSE.shape, b"A", *content), holder], compress, b" Octave")
                self.assertEqual(self.read(data)[1], POINTS)
                self.assertEqual(self.read(data, "--member", "S.A")[1], POINTS)
                self.assertIn("truncated", self.refusal(data[:-9]))

    def test_what_is_left_unread_is_counted(self):
        sparse = scipy.sparse.csc_matrix(DENSE.astype(float))
        for version in ("4", "5"):
            out = io.BytesIO()
            scipy.io.savemat(out, {"X": np.ones((2, 2)), "A": sparse, "note": "text"}, format=version)
            self.assertEqual(self.read(out.getvalue())[1], POINTS)
            self.assertIn("read 'A', and passed over 2 other members ('X', 'note')", self.warnings)
            self.read(out.getvalue(), "--member", "A")
            self.assertNotIn("passed over", self.warnings)
        self.read(mat({"Problem": {"A": sparse, "b": np.ones((4, 1))}}))
        self.assertNotIn("passed over", self.warnings)

    def test_any_octave_type_before_or_after_the_matrix(self):
        def matrix(name, body=" 1 1\n 1 1"):
            return octave(name, "matrix", "# rows: 2\n# columns: 2\n" + body)

        wanted = matrix("A", " 0 5\n 0 0")
        in_struct = "# ndims: 2\n 1 1\n# length: 1\n"
        for kind, body in (("function handle", "@<anonymous>\n@(x) A * x\n# length: 1\n" + matrix("A")),
                           ("function handle", "# octaveroot: /usr\n# subtype: simple\nsin"),
                           ("scalar struct", in_struct + matrix("A")),
                           ("struct", in_struct + octave("A", "cell", "# rows: 1\n# columns: 1\n"
                                                         + matrix("<cell-element>"))),
                           ("cell", "# ndims: 3\n 1 1 2\n" + 2 * matrix("<cell-element>")),
                           ("class", "# classname: c\n# length: 1\n" + matrix("p")),
                           ("string", "# elements: 1\n# length: 9\n# name: A"),
                           ("double_range", "# base, limit, increment\n1 5 1"), ("global scalar", "4"),
                           ("int32 matrix", "# ndims: 3\n 1 1 2\n  1\n  2"), ("bool", "1")):
            other = octave("x", kind, body)
            for text in (other + wanted, wanted + other):
                self.assertEqual(self.read(text), ((2, 2), [(0, 1)]), text)
                self.assertIn("passed over 1 other member ('x')", self.warnings)
        for flags in ([], ["--member", "S.A"], ["--member", "A"]):
            self.assertEqual(self.read(octave("S", "scalar struct", in_struct + wanted), *flags)[1], [(0, 1)])
        self.assertEqual(self.read("# name: karate\n# type: undirected\n0 1\n")[1], [(0, 1)])


class DataSets(Tables):
    def test_features_that_are_joined_within_a_table_of_commas(self):
        for mark in ";|":
            for header, label in (("id,features,label\n", ",3"), ("id,features\n", ""), ("", ",3")):
                text = "".join(f"{i},{lines([row], mark).strip()}{label}\n" for i, row in enumerate(MASK))
                self.assertEqual(self.read(header + text), nonzeros(MASK))
        timed = [[i + 0.5, *row] for i, row in enumerate(MASK)]
        for table in (MASK * 0.5, timed):
            self.assertEqual(self.read(lines(table, ";").replace(".", ","), "--format", "dense"),
                             nonzeros(np.array(table)))

    def test_rows_under_their_size_with_labels_or_of_two_columns(self):
        for label in ("w{}", "{}"):
            rows = [[label.format(i + 1), *row] for i, row in enumerate(MASK * 0.5)]
            self.assertEqual(self.read("5 12\n" + lines(rows)), nonzeros(MASK))
        points = MASK[:, :2] * 0.5 + [[0.25, 0]]
        self.assertEqual(self.read("5 2\n" + lines(points)), nonzeros(points))
        self.assertIn("all on the next line", self.refusal("5 12\n" + lines([MASK.ravel()])))

    def test_a_permutation_matrix_of_octave(self):
        head = "# Created by Octave\n# name: P\n# type: permutation matrix\n# size: 3\n# orient: "
        self.assertEqual(self.read(head + "c\n2\n3\n1\n"), nonzeros(np.eye(3)[:, [1, 2, 0]]))
        self.assertEqual(self.read(head + "r\n2\n3\n1\n"), nonzeros(np.eye(3)[[1, 2, 0]]))

    def test_headers_that_rule_out_edges(self):
        for header, cause in (("dim_m,dim_n,dim_k", "sizes"), ("Cin,Cout,H", "sizes"),
                              ("drug,interaction,protein", "--columns")):
            self.assertIn(cause, self.refusal(header + "\n96,48,512\n48,24,96\n"))

    def test_features_between_an_id_and_a_label(self):
        for label in (2, "Theory"):
            content = lines([[1000 + 7 * i, *row, label] for i, row in enumerate(MASK)], "\t")
            self.assertIn("--columns 2-13", self.refusal(content))
            self.assertEqual(self.read(content, "--columns", "2-13"), nonzeros(MASK))
        self.assertIn("--columns 2-13", self.refusal(content, "--columns", "2-"))
        self.assertIn("column 99", self.refusal(content, "--columns", "2-99"))

    def test_triples_without_a_header_get_a_warning(self):
        triples = [(i * 3 % 40, i % 3, i * 7 % 41) for i in range(60)]
        for content, flags in ((lines(triples), ()), ("60\n" + lines(triples), ("--format", "counted"))):
            self.read(content, *flags)
            self.assertIn("--columns 1,3", self.warnings)
            self.assertEqual(self.read(content, *flags, "--columns", "1,3")[1],
                             sorted({(head, tail) for head, _, tail in triples}))

    def test_typed_column_names_and_double_colons(self):
        self.assertEqual(self.read("user_id:token item_id:token rating:float\n0 5 3\n1 0 2\n")[0], (2, 6))
        self.assertIn("'::'", self.refusal("1::1193::5::978300760\n1::661::3::978302109\n"))
