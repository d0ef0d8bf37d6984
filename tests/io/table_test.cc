// Text without a banner: what each kind of evidence decides.
#include "absl/strings/str_replace.h"
#include "tailors/base/random.h"
#include "tailors/config/settings.h"
#include "tailors/io/read_matrix.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

absl::StatusOr<MatrixFile> ParseWith(const std::string& text,
                                     const std::vector<std::string>& assignments = {},
                                     const std::string& name = "m") {
  Settings settings;
  for (const std::string& assignment : assignments) EXPECT_TRUE(settings.Set(assignment).ok());
  return ParseMatrix(text, name, settings.reader);
}

// "ROWSxCOLS: r,c r,c", or the error.
std::string Reading(const std::string& text, const std::vector<std::string>& assignments = {},
                    const std::string& name = "m") {
  const absl::StatusOr<MatrixFile> file = ParseWith(text, assignments, name);
  if (!file.ok()) return std::string(file.status().message());
  std::string reading = absl::StrCat(file->matrix.rows(), "x", file->matrix.cols(), ":");
  for (const auto& [row, col] : PointsOf(file->matrix.ByRows()))
    absl::StrAppend(&reading, " ", row, ",", col);
  return reading;
}

TEST(Table, ColumnsAreFoundByNamePastAnIndex) {
  for (const char* text :
       {",from,to\n0,5,1\n1,2,3\n", "\"from\" \"to\"\n\"1\" 5 1\n\"2\" 2 3\n",
        "\"\",\"V1\",\"V2\"\n\"1\",5,1\n\"2\",2,3\n",
        "Id,Label,Target,Source\ne0,\"a, b\",1,5\ne1,,3,2\n",
        "Unnamed: 0,time,dst_id,src_id\n7,2020-01-01 10:00,1,5\n9,2020-01-02 10:00,3,2\n",
        "# weight\tToNodeId\tFromNodeId\n0.5\t1\t5\n0\t3\t2\n",
        "Source Node\tTarget Node\n5\t1\n2\t3\n", "A title\nnode_1,node_2\n5,1 # first\n2,3\n",
        "5 1\t7\n2 3\t0.5\n", "5|1\n2|3\n", "起点,终点,权重\n5,1,7\n2,3,4\n",
        "5 1 0.5 0.1 0.2\n2 3 1.5 0.7 0.3\n"}) {
    EXPECT_EQ(Reading(text), "6x6: 2,3 5,1") << text;
  }
  EXPECT_EQ(Reading("a,b,c\n1,9,5\n3,9,2\n", {"columns=c,a"}), "6x6: 2,3 5,1");
  EXPECT_EQ(Reading("1,9,5\n3,0,2\n", {"columns=3,1,2"}), "6x4: 5,1");
  EXPECT_THAT(Reading("1,2\n", {"columns=1,3"}), HasSubstr("column 3"));
  EXPECT_THAT(Reading("a,b\n1,2\n", {"columns=a,x"}), HasSubstr("--columns 'a,x'"));
}

TEST(Table, AMatrixIsRectangularAndDropsZeros) {
  const std::string text = "col,value,row\n4,0.0,0\n0,1e-9,1\n2,,0\n";
  EXPECT_EQ(Reading(text), "2x5: 0,2 1,0");
  EXPECT_EQ(Reading(text, {"keep_zeros=true"}), "2x5: 0,2 0,4 1,0");
  EXPECT_EQ(Reading(text, {"format=edges"}), "5x5: 0,2 0,4 1,0");
  EXPECT_EQ(Reading("1 2 0.5\n2 4 0\n", {}, "a.tns"), "2x4: 0,1");
  EXPECT_THAT(ParseWith("i,j,x\n1,2,3\n")->warnings, testing::ElementsAre(HasSubstr("--ids one")));
  EXPECT_THAT(Reading("row,col,value\n1,2,3\n1,3,many\n"), HasSubstr("m:3: the value 'many'"));
}

TEST(Table, LabelsOfADenseTableArePassedOver) {
  for (const char* text :
       {";a;b;c\na;0;0,5;0\nb;1,5;0;0\nc;0;0;0\n", "id,a,b,c\na,,2,\nb,1,,\nc,,,\n",
        "0,1,2\n0.0,2.0,0.0\n1.5,0.0,0.0\n0.0,0.0,0.0\n"}) {
    EXPECT_EQ(Reading(text, {text[0] == '0' ? "format=dense" : "format=auto"}), "3x3: 0,1 1,0")
        << text;
  }
}

TEST(Table, CommentsAndTypesDeclareTheGraph) {
  EXPECT_EQ(Reading("# Undirected graph: g\n# Nodes: 4 Edges: 1\n0 1\n"), "4x4: 0,1 1,0");
  EXPECT_EQ(Reading("# Directed graph\n# Network (undirected edges were doubled)\n0 1\n"),
            "2x2: 0,1");
  EXPECT_EQ(Reading("Source,Target,Type\n0,1,Undirected\n1,2,Directed\n"), "3x3: 0,1 1,0 1,2");
  EXPECT_EQ(Reading("% bip unweighted\n% 2 3 4\n1 1\n2 3 1 99\n"), "3x4: 0,0 1,2");
  EXPECT_THAT(Reading("% asym unweighted\n% 5 3 3\n1 1\n"), HasSubstr("line 2 declares 5 edges"));
  EXPECT_EQ(Reading("%%MatrixMarket matrix coordinate real symmetric\n% 3 3 1\n2 1 5\n",
                    {"format=triplets"}),
            "3x3: 0,1 1,0");
  EXPECT_EQ(Reading("4\n1\n0 2\n", {"format=counted"}), "4x4: 0,2");
}

TEST(Table, NamesAreInNaturalOrder) {
  EXPECT_EQ(Reading("n10 n9\nn9 m\n", {"ids=compact"}), "3x3: 1,0 2,1");
  EXPECT_EQ(Reading("source,target\nNew York,\"A, B\"\n#tag,New York\n"), "3x3: 0,2 2,1");
  EXPECT_EQ(Reading("gene\tpartner\tscore\na\tb\t0.5\nb\tc\t1\n", {"ids=compact"}), "3x3: 0,1 1,2");
  EXPECT_EQ(Reading("a b\nb c\n7 a\nc a\n", {"ids=compact"}), "4x4: 0,1 1,2 2,3 3,1");
  EXPECT_THAT(Reading("a b\nb c\n"), HasSubstr("--ids compact"));
  EXPECT_THAT(Reading("a likes b\nb likes c\n", {"ids=compact"}), HasSubstr("--columns"));
  const std::string headed = "cat,mouse\na,b\nb,c\nc,a\n";
  EXPECT_THAT(ParseWith(headed, {"ids=compact"})->warnings,
              testing::ElementsAre(HasSubstr("header")));
  EXPECT_EQ(Reading(headed, {"columns=cat,mouse"}), "3x3: 0,1 1,2 2,0");
}

TEST(Table, MetisInEachOfItsFormats) {
  for (const char* text :
       {"% c\n4 2\n2\n% c\n1 3\n2\n\n", "4 2\n2\n1 3\n2\n", "4 2 1\n2 7\n1 7 3 8\n2 8\n\n",
        "4 2 010 2\n5 5 2\n5 5 1 3\n5 5 2\n5 5\n",
        "4 2 111\n1 5 2 7\n1 5 1 7 3 8\n1 5 2 8\n1 5\n"}) {
    EXPECT_EQ(Reading(text), "4x4: 0,1 1,0 1,2 2,1") << text;
  }
  EXPECT_THAT(Reading("4 4\n2 4\n1 3\n2 4\n1 3\n"), testing::StartsWith("4x4: 0,1 0,3"));
  EXPECT_THAT(Reading("5 6\n2 3 4\n1 3\n1 2 5\n", {}, "cut.graph"), HasSubstr("declares 6 edges"));
  EXPECT_THAT(Reading("2 1\n2\n3\n", {"format=metis"}), HasSubstr("m:3: the neighbour 3"));
}

TEST(Table, AdjacencyLists) {
  for (const char* text :
       {"0 1 2\n1 2\n2\n3\n", "0: 1 2\n1: 2\n3:\n", "0: 1, 2\n1: 2\n3:\n", "3\n0,1,2\n1,2\n2\n"}) {
    EXPECT_EQ(Reading(text), "4x4: 0,1 0,2 1,2") << text;
  }
  EXPECT_EQ(Reading("a b c\nb c\nc\nd\n", {"ids=compact"}), "4x4: 0,1 0,2 1,2");
}

TEST(Table, DimacsAndOctave) {
  EXPECT_EQ(Reading("c x\np max 3 1\nn 1 s\na 1 3 9\n"), "3x3: 0,2");
  EXPECT_EQ(Reading("p tw 3 1\n1 3\n"), "3x3: 0,2 2,0");
  EXPECT_THAT(Reading("p sp 3 2\na 1 3 9\n"), HasSubstr("m:2: fewer edges"));
  EXPECT_THAT(Reading("p sp 3 1\na 1 4 9\n"), HasSubstr("m:2: "));
  for (const char* faulty : {"p sp 5\n", "p sp 5 -1\n", "p edge 99999999999999999999 1\n"})
    EXPECT_THAT(Reading(absl::StrCat(faulty, "a 1 2 3\n")), HasSubstr("m:1: expected 'p KIND"));
  // The first look ahead ends before, within and after the "p" line.
  for (const size_t bytes : {65'520, 65'524, 65'528, 65'540, 1'000'000}) {
    std::string comments;
    while (comments.size() < bytes) comments += "c x\n";
    EXPECT_EQ(Reading(comments + "p sp 3 1\na 1 3 9\n"), "3x3: 0,2") << bytes;
  }
  const std::string octave =
      "# Created by Octave\n# name: n\n# type: scalar\n4\n\n"
      "# name: D\n# type: complex matrix\n# rows: 2\n# columns: 2\n (0,0) (0,1)\n (0,0) (0,0)\n\n"
      "# name: B\n# type: bool matrix\n# ndims: 2\n 2 3\n 0\n 1\n 0\n 0\n 0\n 0\n";
  EXPECT_THAT(Reading(octave), HasSubstr("'D', 'B'"));
  EXPECT_EQ(Reading(octave, {"member=D"}), "2x2: 0,1");
  EXPECT_EQ(Reading(octave, {"member=B"}), "2x3: 1,0");
  EXPECT_THAT(
      Reading("# name: S\n# type: sparse matrix\n# nnz: 2\n# rows: 2\n# columns: 2\n1 1 5\n"),
      HasSubstr("fewer entries"));
}

TEST(Table, TwoReadingsAreNamedWithTheirFlags) {
  for (const auto& [text, flag] : std::vector<std::pair<std::string, std::string>>{
           {"0 1\n0 2 5\n1 2\n", "--format adjacency"},
           {"0 0\n3 0\n0 0\n0 2\n", "--format dense"},
           {"1 0 1\n1 0 4\n1 1 2\n1 2 0\n1 2 3\n", "--columns 2,3"},
           {"3 5 4 7\n2 8 6 3\n7 1 5 4\n5 5 9 2\n", "--format dense"},
           {"4 9 1 7 3\n2 8 6 3 5\n", "--format edge-index"},
           {"9,9,4\n1,1,5\n2,3,1\n4,4,2\n9,2,2\n", "--format mtx"},
           {"weight,a,b\n1,0,1\n2,0,4\n", "--columns"},
           {",source\n0,4\n1,2\n", "row index"},
           {"src dst\n1 2 3 4\n2 3\n4 1 2\n", "m:2: this line has 4 columns"},
           {"1 1 1 1.5\n1 2 2 2.5\n2 3 3 1.5\n3 2 1 4.5\n", "tensor"},
           {"9 9 2\n1 1\n2 3\n", "--format mtx"}}) {
    EXPECT_THAT(Reading(text), HasSubstr(flag)) << text;
  }
}

TEST(Table, WhatOnlyResemblesAnotherKindIsStillRead) {
  for (const char* text : {"chr1:5 chr2:7\nchr2:7 chr3:1\n", "n=1,n=2\nn=2,n=3\n",
                           "(0 0 1),(0 1 1)\n(0 1 1),(1 1 1)\n", "a b weight=2\nb c weight=3\n",
                           "0000 0001\n0001 0002\n"}) {
    EXPECT_EQ(Reading(text, {"ids=compact", text[0] == 'a' ? "columns=1,2" : "format=auto"}),
              "3x3: 0,1 1,2")
        << text;
  }
  for (const char* header : {"p,q,r,s,t\n", "channel1,channel2,channel3,channel4,channel5\n"}) {
    EXPECT_EQ(Reading(absl::StrCat(header, "0,0,0,0,1\n0,0,0,0,0\n0,0,0,0,0\n0,0,2,0,0\n")),
              "4x5: 0,4 3,2");
  }
  EXPECT_EQ(Reading("0 1 00101\n0 2 01100\n1 2 00001\n"), "3x3: 0,1 0,2 1,2");
  EXPECT_EQ(Reading("3 3\n0 1 5\n1 2 4\n2 0 7\n", {"format=counted"}), "3x3: 0,1 1,2 2,0");
  EXPECT_THAT(Reading("3 3\n0 1 5\n1 2 4\n2 0 7\n"), HasSubstr("--format counted"));
}

TEST(Table, AFirstEdgeThatMayBePandasHeaderIsPointedOut) {
  std::string text = "0,1\n";
  for (int i = 2; i < 20; ++i) absl::StrAppend(&text, i / 2, ",", i, "\n");
  EXPECT_THAT(ParseWith(text)->warnings, testing::ElementsAre(HasSubstr("--columns 0,1")));
  EXPECT_EQ(ParseWith(text, {"columns=0,1"})->matrix.nonzeros(), 18U);
  EXPECT_TRUE(ParseWith(text, {"format=edges"})->warnings.empty());
  EXPECT_TRUE(ParseWith(text + "1,0\n")->warnings.empty());
}

TEST(Table, AFaultFarDownIsFoundAtItsLine) {
  std::string edges;
  for (int i = 0; i < 30000; ++i) absl::StrAppend(&edges, i / 3, " ", i % 977, "\n");
  for (const char* fault : {"1 2 3\n", "1\n", "1 -2\n", "1.000 2\n"}) {
    EXPECT_THAT(Reading(edges + fault + "1 2\n"), HasSubstr("m:30001: ")) << fault;
  }
  EXPECT_TRUE(ParseWith(edges + "1 2 0.5\n3 4 a label\n").ok());
}

// A vertical tab at the start of each line keeps it off the fast path.
TEST(Table, TheFastPathsEqualThePlainOnes) {
  const std::vector<std::string> cells = {"0",    "7",   "12", "0.0", "-0", "1.5",
                                          "2e-3", "0e5", "-4", "x",   ""};
  for (uint64_t seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const std::string delimiter(1, " \t,;"[random.Below(4)]);
    const Count width = 2 + random.Below(3);
    std::string body;
    for (int line = 0; line < 4; ++line) {
      const Count columns = width + (line > 1 && random.Below(20) == 0 ? 1 : 0);
      for (Count i = 0; i < columns; ++i) {
        const Count choices =
            line < 2 || (i < 2 && random.Below(20) != 0) ? 3 : cells.size() - (i < 2 ? 1 : 0);
        absl::StrAppend(&body, i == 0 ? "\n" : delimiter, cells[random.Below(choices)]);
      }
      if (seed % 5 == 0) body += "\r";
    }
    for (const char* format : {"format=edges", "format=triplets", "format=dense",
                               "format=adjacency", "format=auto", "columns=2,1"}) {
      const std::vector<std::string> options = {format};
      const auto fast = ParseWith(body, options);
      const auto plain = ParseWith(absl::StrReplaceAll(body, {{"\n", "\n\v"}}), options);
      ASSERT_EQ(fast.ok(), plain.ok()) << format << body << fast.status() << plain.status();
      ASSERT_TRUE(!fast.ok() || fast->matrix.ByRows() == plain->matrix.ByRows()) << format << body;
    }
  }
}

}  // namespace
}  // namespace tailors::internal::test
