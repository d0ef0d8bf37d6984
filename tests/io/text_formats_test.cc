#include "tailors/io/read_matrix.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

MatrixFile ReadText(const std::string& text, Ids ids = Ids::kZero) {
  ReadOptions options;
  options.ids = ids;
  const absl::StatusOr<MatrixFile> file = ParseMatrix(text, "m", options);
  EXPECT_TRUE(file.ok()) << file.status() << "\n" << text;
  return file.value_or(MatrixFile());
}

TEST(EdgeList, AnyDelimiterAndHeader) {
  for (const char* text :
       {"0 1\n3 2\n", "# SNAP\n0\t1\n3\t2", "source,target,weight\r\n0,1,0\r\n3,2,x\r\n,,\r\n",
        "sep=;\nfrom;to\n0;1;0,5\n3;2;1,5\n", "\"a\",\"b\"\n\"0\",\"1\"\n\"3\",\"2\"\n",
        "% asym unweighted\n% 2 4 4\n0 1 1 99\n3 2 1 99\n", " 0, 1, 7\n 3, 2, 7\n3, 2, 1\n",
        "0e+00 1\n3 2.0\n"}) {
    const MatrixFile file = ReadText(text);
    EXPECT_EQ(PointsOf(file.matrix.ByRows()), (Points{{0, 1}, {3, 2}})) << text;
    EXPECT_EQ(file.matrix.cols(), 4U);
    EXPECT_EQ(file.origin.ids, "zero");
  }
}

TEST(EdgeList, IdsAreAsWrittenUnlessToldOtherwise) {
  EXPECT_EQ(PointsOf(ReadText("1 3\n", Ids::kOne).matrix.ByRows()), (Points{{0, 2}}));
  EXPECT_EQ(PointsOf(ReadText("18000000000000000000 7\n90 7\n", Ids::kCompact).matrix.ByRows()),
            (Points{{2, 0}, {1, 0}}));
  EXPECT_THAT(ReadText("1 5000\n").warnings, testing::ElementsAre(HasSubstr("--ids compact")));
  EXPECT_TRUE(ReadText("1 2\n").warnings.empty());
  EXPECT_THAT(Message(ParseMatrix("1 5000000000\n", "m")), HasSubstr("--ids compact"));
}

TEST(EdgeList, KonectDeclaresItsStorage) {
  EXPECT_EQ(PointsOf(ReadText("% sym unweighted\n1 2\n", Ids::kOne).matrix.ByRows()),
            (Points{{0, 1}, {1, 0}}));
  const Matrix bipartite = ReadText("% bip unweighted\n1 5\n2 1\n", Ids::kOne).matrix;
  EXPECT_EQ(std::pair(bipartite.rows(), bipartite.cols()), std::pair(2U, 5U));
}

TEST(TextFormats, WhatCouldBeReadTwoWaysIsRefused) {
  const std::string text = "3 3 2\n1 1 5\n2 3 0\n";
  EXPECT_THAT(Message(ParseMatrix(text, "m")),
              AllOf(HasSubstr("m:1: "), HasSubstr("banner"), HasSubstr("--format")));
  EXPECT_THAT(Message(ParseMatrix("1 2\n", "a.mtx")), HasSubstr("banner"));
  EXPECT_TRUE(ParseMatrix("# SNAP\n1 2\n", "a.mtx").ok());
  EXPECT_THAT(Message(ParseMatrix("1;2\n1,234;5\n", "m")),
              AllOf(HasSubstr("m:2: "), HasSubstr("comma")));
  ReadOptions options;
  options.format = Format::kMatrixMarket;
  EXPECT_EQ(ParseMatrix(text, "m", options)->matrix.nonzeros(), 1U);
  options.format = Format::kEdges;
  EXPECT_EQ(ParseMatrix(text, "m", options)->matrix.nonzeros(), 3U);
}

TEST(TextFormats, ImpostorsAreNamed) {
  EXPECT_THAT(Message(ParseMatrix("\n<!DOCTYPE html><h1>404</h1>", "m")), HasSubstr("HTML"));
  EXPECT_THAT(
      Message(ParseMatrix("version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "m")),
      HasSubstr("Git LFS"));
  EXPECT_THAT(
      Message(ParseMatrix("> %%MatrixMarket matrix coordinate pattern general\n3 3 9\n1 2\n", "m")),
      HasSubstr("damaged"));
  EXPECT_THAT(Message(ParseMatrix("1,2\n#REF!,3\n", "m")), HasSubstr("m:2: "));
  EXPECT_THAT(Message(ParseMatrix("", "m")), HasSubstr("empty"));
  EXPECT_THAT(Message(ParseMatrix("1 2\nalice bob\n", "m")), HasSubstr("m:2: "));
}

TEST(Smtx, OffsetsAndIndices) {
  EXPECT_EQ(PointsOf(ReadText("3, 4, 3\n0 2 2 3 \n3 0 1\n").matrix.ByRows()),
            (Points{{0, 0}, {0, 3}, {2, 1}}));
  EXPECT_EQ(ReadText("2, 4, 0\n0 0 0\n\n").matrix.cols(), 4U);
  EXPECT_THAT(Message(ParseMatrix("3, 4, 3\n0 2 2 3\n3 0\n", "m")),
              HasSubstr("m:3: fewer entries"));
  EXPECT_THAT(Message(ParseMatrix("3, 4, 3\n0 2 2 3\n4 0 1\n", "m")), HasSubstr("out of range"));
}

TEST(RutherfordBoeing, TouchingFieldsSymmetryAndRightHandSides) {
  const std::string head =
      "title\n 5 1 1 2 1\nRSA 3 3 4 0\n(4I1) (4I1) (1P,3D8.1) (3E8.1)\nF 1 0\n1345\n";
  const std::string body = "1323\n-1.0D+00-2.0D+00 0.0D+00\n 1.0-100\n";
  EXPECT_EQ(PointsOf(ReadText(head + body + " 1.0E+00 1.0E+00 1.0E+00\n").matrix.ByRows()),
            (Points{{0, 0}, {0, 2}, {2, 0}, {2, 2}}));
  EXPECT_EQ(
      PointsOf(
          ReadText("\n 2 1 1 0\npra 2 1 1 0\n(2(1X,I2)) (9I3)\n  1  2\n  2\n").matrix.ByRows()),
      (Points{{1, 0}}));
  EXPECT_EQ(ReadText("t\n 3 1 1 1\ncua 2 1 2\n(2I2) (2I2) (4F4.1)\n 1 3\n 1 2\n 0.0 0.0 0.0 1.0\n")
                .matrix.nonzeros(),
            1U);
  EXPECT_EQ(ReadText("caf\xE9\n" + head + body).matrix.nonzeros(), 4U);
  EXPECT_THAT(Message(ParseMatrix(head + "1323\n", "m")), HasSubstr("m:7: fewer entries"));
  EXPECT_THAT(Message(ParseMatrix(head + "1343\n", "m")),
              HasSubstr("m:7: the row index '4' is out of range"));
}

}  // namespace
}  // namespace tailors::internal::test
