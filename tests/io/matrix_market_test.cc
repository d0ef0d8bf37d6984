#include "tailors/io/read_matrix.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

Points ReadPoints(const std::string& text, const ReadOptions& options = {}) {
  const absl::StatusOr<MatrixFile> file = ParseMatrix(text, "m", options);
  EXPECT_TRUE(file.ok()) << file.status() << "\n" << text.substr(0, 200);
  return file.ok() ? PointsOf(file->matrix.ByRows()) : Points{{99, 99}};
}

std::string Mtx(const std::string& kind, const std::string& body) {
  return "%%MatrixMarket matrix " + kind + "\n" + body;
}

TEST(MatrixMarket, UntidyFilesReadAsCleanOnes) {
  for (const char* text :
       {"%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 1\n2 3\n",
        "  %%matrixmarket MATRIX Coordinate Pattern GENERAL\n%\n\n2 3 2\n\n1\t1\n   2    3  ",
        "\xEF\xBB\xBF%%MatrixMarket matrix coordinate pattern general\r\n% caf\xE9\r\n2 3 2\r\n1 "
        "1\r\n2 3\r\n\r\n",
        "%%MatrixMarket matrix coordinate pattern general\r2 3 2\r1 1\r2 3\r",
        "\n% first\n%%MatrixMarket matrix coordinate pattern\n2 3 3\n2 3\n% within\n+1 1.0\n2 3 % "
        "again\n"}) {
    EXPECT_EQ(ReadPoints(text), (Points{{0, 0}, {1, 2}})) << text;
  }
}

TEST(MatrixMarket, ZerosAreDroppedInAnySpelling) {
  ReadOptions keep;
  keep.keep_zeros = true;
  for (const std::string zero :
       {"0", "-0", "+0.", ".0", "0.000000000000000000e+00", "0D0", "-0.0E-300", "0x0p+0", "0e5"}) {
    EXPECT_EQ(ReadPoints(Mtx("coordinate real general", "1 1 1\n1 1 " + zero + "\n")), Points{})
        << zero;
    EXPECT_EQ(ReadPoints(Mtx("coordinate real general", "1 1 1\n1 1 " + zero + "\n"), keep).size(),
              1U);
    EXPECT_EQ(ReadPoints(Mtx("coordinate complex general",
                             absl::StrCat("1 2 2\n1 1 0 ", zero, "\n1 2 ", zero, " 1\n"))),
              (Points{{0, 1}}));
  }
  for (const std::string value : {".5", "7.", "1.0D+00", "nan", "-Inf", "1e+16", "1e-400",
                                  "0.000000000000000001", "1.0-100", "10"}) {
    EXPECT_EQ(ReadPoints(Mtx("coordinate integer general", "1 1 1\n1 1 " + value + "\n")).size(),
              1U)
        << value;
  }
}

TEST(MatrixMarket, SymmetricStorageIsExpanded) {
  const Points full = {{0, 0}, {0, 2}, {2, 0}, {1, 2}, {2, 1}};
  EXPECT_EQ(ReadPoints(Mtx("coordinate pattern symmetric", "3 3 3\n1 1\n3 1\n2 3\n")), full);
  EXPECT_EQ(ReadPoints(Mtx("coordinate complex hermitian", "3 3 3\n1 1 1 0\n3 1 0 1\n3 2 1 1\n")),
            full);
  EXPECT_EQ(ReadPoints(Mtx("array real symmetric", "3 3\n1\n0\n1\n0\n1\n0\n")), full);
  EXPECT_EQ(ReadPoints(Mtx("array real skew-symmetric", "3 3\n0\n2\n3\n")),
            (Points{{0, 2}, {2, 0}, {1, 2}, {2, 1}}));
  EXPECT_EQ(ReadPoints(Mtx("array integer general", "2 3\n0\n1\n0\n0\n1\n0\n")),
            (Points{{1, 0}, {0, 2}}));
}

// A trailing space sends a line down the general path, which is the fast one's plain twin.
TEST(MatrixMarket, FastAndGeneralPathsAgreeOverManyChunks) {
  Random random(4);
  const std::vector<std::string> values = {
      "0", "1", "-0.00000000000", "0.00000000001", "12345678.5e-7", "0E+10", "-.5"};
  constexpr int kEntries = 30'000;
  std::string fast =
      Mtx("coordinate real general", absl::StrCat("999 2147483647 ", kEntries, "\n"));
  std::string general = fast;
  Points expected;
  for (int i = 0; i < kEntries; ++i) {
    const Index row = UpTo(random, 999);
    const Index col = UpTo(random, kMaxIndex >> random.Below(31));
    const std::string& value = values[random.Below(values.size())];
    if (std::stod(value) != 0) expected.emplace(row - 1, col - 1);
    absl::StrAppend(&fast, row, " ", col, " ", value, "\n");
    absl::StrAppend(&general, row, " ", col, " ", value, " \n");
  }
  ReadOptions options;
  options.bytes_per_row = 0;
  EXPECT_TRUE(ReadPoints(general, options) == expected);
  ForEachVectorLevel([&] { EXPECT_TRUE(ReadPoints(fast, options) == expected); });
}

TEST(MatrixMarket, FaultsNameTheLineAndTheCause) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"2 2 3\n1 1 1\n2 2 1\n", "m:4: ", "fewer entries"},
      {"2 2 1\n1 1 1\n\n2 2 1\n", "m:5: ", "more entries"},
      {"2 2 1\n0 1 1\n", "m:3: ", "index 0"},
      {"2 2 1\n1 3 1\n", "m:3: ", "out of range"},
      {"2 2 1\n-1 1 1\n", "m:3: ", "not a whole number"},
      {"2 2 1\n1 1 1e\n", "m:3: ", "not a number"},
      {"2 2 1\n1 1\n", "m:3: ", "lacks a value"},
      {"2 2 1\n1 1 1 1\n", "m:3: ", "unexpected"},
      {"2 2\n", "m:2: ", "size line"},
      {"3000000000 2 0\n", "m:2: ", "beyond the limit"},
      {"9 9 99999999999999\n1 1 1\n", "m:2: ", "cannot hold"}};
  for (const auto& [body, place, cause] : cases) {
    EXPECT_THAT(Message(ParseMatrix(Mtx("coordinate real general", body), "m")),
                AllOf(HasSubstr(place), HasSubstr(cause)));
  }
}

TEST(MatrixMarket, TheFirstFaultOfALongFileIsReported) {
  std::string text = Mtx("coordinate pattern general", "9 9 200000\n");
  for (int i = 0; i < 200'000; ++i) text += i == 123'456 || i == 190'000 ? "1 x\n" : "1 2\n";
  RunOnThreads(8, [&] { EXPECT_THAT(Message(ParseMatrix(text, "m")), HasSubstr("m:123459: ")); });
}

TEST(MatrixMarket, LimitsAllowSuiteSparsesLargest) {
  ReadOptions options;
  options.memory_bytes = Count{512} << 30;
  EXPECT_TRUE(options.CheckSize(226'196'185, 226'196'185, 12'000'000'000).ok());
  options.memory_bytes = 1 << 20;
  EXPECT_THAT(Message(ParseMatrix(Mtx("coordinate real general", "1000000 1 0\n"), "m", options)),
              HasSubstr("--memory"));
}

}  // namespace
}  // namespace tailors::internal::test
