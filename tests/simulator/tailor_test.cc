#include "tailors/simulator/tailor.h"
#include "tests/support/cases.h"

namespace tailors::internal::test {
namespace {

Element Letter(char letter) { return {0, 0, static_cast<double>(letter)}; }

// The letter at an index; '.' for a stall and '!' for an error.
template <typename Storage>
char LetterAt(const Storage& buffer, Count index) {
  const auto read = buffer.Read(index);
  if (!read.ok()) return '!';
  return read->has_value() ? static_cast<char>((*read)->value) : '.';
}

std::string Contents(const Tailor& tailor, Count size) {
  std::string text;
  for (Count i = 0; i < size; ++i) text += LetterAt(tailor, i);
  return text;
}

Tailor FullTailor(Count tile) {
  Tailor tailor(4, 2);
  EXPECT_TRUE(tailor.BeginTile(tile).ok());
  for (const char letter : {'a', 'b', 'c', 'd'}) EXPECT_TRUE(tailor.Fill(Letter(letter)).ok());
  return tailor;
}

TEST(Tailor, ThePapersWorkedExample) {
  Tailor tailor = FullTailor(6);
  EXPECT_EQ(tailor.credits(), 0U);
  EXPECT_EQ(Contents(tailor, 6), "abcd..");

  ASSERT_TRUE(tailor.OverwritingFill(Letter('e')).ok());
  EXPECT_EQ(tailor.fifo_head(), 2U);
  EXPECT_EQ(tailor.fifo_offset(), 2U);
  EXPECT_EQ(Contents(tailor, 6), "ab..e.");

  ASSERT_TRUE(tailor.OverwritingFill(Letter('f')).ok());
  EXPECT_EQ(LetterAt(tailor, 5), 'f');
  EXPECT_EQ(tailor.BufferOffset(5), 3U);
  EXPECT_EQ(LetterAt(tailor, 0), 'a');
  EXPECT_EQ(LetterAt(tailor, 1), 'b');
  EXPECT_EQ(tailor.fifo_offset(), 2U);

  ASSERT_TRUE(tailor.OverwritingFill(Letter('c')).ok());
  EXPECT_EQ(tailor.fifo_offset(), 3U);
  EXPECT_EQ(tailor.BufferOffset(2), 3U);
  EXPECT_EQ(Contents(tailor, 6), "abc..f");

  ASSERT_TRUE(tailor.OverwritingFill(Letter('d')).ok());
  EXPECT_EQ(tailor.fifo_offset(), 0U);
  EXPECT_EQ(Contents(tailor, 6), "abcd..");
}

TEST(Tailor, AShrinkIsBackfilled) {
  Tailor tailor = FullTailor(6);
  ASSERT_TRUE(tailor.OverwritingFill(Letter('e')).ok());
  ASSERT_TRUE(tailor.Shrink(1).ok());
  EXPECT_EQ(tailor.credits(), 3U);
  EXPECT_EQ(tailor.next_index(), 1U);
  for (const char letter : {'c', 'd', 'e'}) ASSERT_TRUE(tailor.Fill(Letter(letter)).ok());
  ASSERT_TRUE(tailor.OverwritingFill(Letter('f')).ok());
  EXPECT_EQ(Contents(tailor, 5), "bc..f");

  // What is left now fits, so it is a buffet again.
  ASSERT_TRUE(tailor.Shrink(2).ok());
  for (const char letter : {'d', 'e', 'f'}) ASSERT_TRUE(tailor.Fill(Letter(letter)).ok());
  EXPECT_EQ(Contents(tailor, 4), "def!");
  EXPECT_EQ(tailor.credits(), 1U);
}

TEST(Tailor, UpdatesReachBothRegions) {
  Tailor tailor = FullTailor(6);
  ASSERT_TRUE(tailor.OverwritingFill(Letter('e')).ok());
  EXPECT_TRUE(tailor.Update(1, Letter('B')).ok());
  EXPECT_TRUE(tailor.Update(4, Letter('E')).ok());
  EXPECT_FALSE(tailor.Update(2, Letter('C')).ok());
  EXPECT_EQ(Contents(tailor, 6), "aB..E.");
}

TEST(Tailor, IllegalOperationsAreErrors) {
  Tailor empty(4, 2);
  EXPECT_FALSE(empty.Fill(Letter('a')).ok());
  ASSERT_TRUE(empty.BeginTile(6).ok());
  EXPECT_THAT(Message(empty.OverwritingFill(Letter('a'))), HasSubstr("not full"));
  EXPECT_THAT(Message(FullTailor(4).OverwritingFill(Letter('e'))), HasSubstr("fits"));
  Tailor tailor = FullTailor(6);
  EXPECT_THAT(Message(tailor.Fill(Letter('e'))), HasSubstr("credit"));
  ASSERT_TRUE(tailor.OverwritingFill(Letter('e')).ok());
  EXPECT_FALSE(tailor.Fill(Letter('f')).ok());
  EXPECT_FALSE(tailor.Shrink(3).ok());
  EXPECT_FALSE(tailor.BeginTile(1).ok());
  EXPECT_EQ(Contents(tailor, 7), "ab..e.!");
}

TEST(Buffet, IsAWindowWithCredits) {
  Buffet buffet(2);
  EXPECT_EQ(LetterAt(buffet, 0), '.');
  EXPECT_EQ(LetterAt(buffet, 2), '!');
  EXPECT_FALSE(buffet.Update(0, Letter('x')).ok());
  ASSERT_TRUE(buffet.Fill(Letter('a')).ok());
  ASSERT_TRUE(buffet.Fill(Letter('b')).ok());
  EXPECT_FALSE(buffet.Fill(Letter('c')).ok());
  EXPECT_FALSE(buffet.Shrink(3).ok());
  ASSERT_TRUE(buffet.Update(1, Letter('B')).ok());
  ASSERT_TRUE(buffet.Shrink(1).ok());
  EXPECT_EQ(buffet.credits(), 1U);
  EXPECT_EQ(LetterAt(buffet, 0), 'B');
}

}  // namespace
}  // namespace tailors::internal::test
