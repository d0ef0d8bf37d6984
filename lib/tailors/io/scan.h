#ifndef TAILORS_IO_SCAN_H_
#define TAILORS_IO_SCAN_H_

#include <bit>
#include <cstdint>
#include <cstring>

#include "tailors/base/numbers.h"

// The fast paths of the text readers. They read past the text that they are given, which must
// be followed by kScanPadding zero bytes.
namespace tailors::internal {

inline constexpr size_t kScanPadding = 128;

// Writes the position of each newline of `text` and returns their number. `positions` has room
// for size + kScanPadding. Uses the widest vector instructions that the processor has.
size_t FindNewlines(const char* text, size_t size, uint32_t* positions);

// Eight bytes of text, the first in the lowest byte, with the digits turned into 0 to 9.
inline uint64_t LoadDigits(const char* text) {
  uint64_t bytes = 0;
  std::memcpy(&bytes, text, sizeof bytes);
  if constexpr (std::endian::native == std::endian::big) bytes = __builtin_bswap64(bytes);
  return bytes ^ 0x3030303030303030;
}

// How many of the bytes from LoadDigits() are digits before the first that is not.
inline int LeadingDigits(uint64_t digits) {
  return std::countr_zero(((digits + 0x7676767676767676) | digits) & 0x8080808080808080) / 8;
}

// Reads an integer of 1 to 16 digits and moves `text` past it. False if there is no digit.
inline bool ScanWhole(const char*& text, Count& value) {
  const uint64_t digits = LoadDigits(text);
  const int length = LeadingDigits(digits);
  if (length == 0) return false;
  value = digits << (64 - 8 * length);
  value = ((value * 2561) >> 8) & 0x00ff00ff00ff00ff;
  value = ((value * 6553601) >> 16) & 0x0000ffff0000ffff;
  value = (value * 42949672960001) >> 32;
  text += length;
  if (length < 8) return true;
  for (int i = 0; i < 8 && *text >= '0' && *text <= '9'; ++i) {
    value = value * 10 + static_cast<Count>(*text++ - '0');
  }
  return true;
}

// Moves `text` past a run of digits, and sets bits of `nonzero` unless they are all 0.
inline void ScanDigitRun(const char*& text, uint64_t& nonzero) {
  while (true) {
    const uint64_t digits = LoadDigits(text);
    const int length = LeadingDigits(digits);
    text += length;
    if (length < 8) {
      nonzero |= digits & ((uint64_t{1} << (8 * length)) - 1);
      return;
    }
    nonzero |= digits;
  }
}

// Moves `text` past a number as C prints it, and sets bits of `nonzero` unless it is zero.
// False for any other spelling.
inline bool ScanValue(const char*& text, uint64_t& nonzero) {
  text += *text == '-' ? 1 : 0;
  const char* start = text;
  ScanDigitRun(text, nonzero);
  const bool point = *text == '.';
  if (point) ScanDigitRun(++text, nonzero);
  if (text == start + (point ? 1 : 0)) return false;
  if ((*text | 0x20) != 'e') return true;
  text += text[1] == '-' || text[1] == '+' ? 2 : 1;
  const int length = LeadingDigits(LoadDigits(text));
  text += length;
  return length > 0;
}

// Whether `text` is at the end of its line, which is "\n" or "\r\n".
inline bool AtLineEnd(const char* text) {
  return *text == '\n' || (*text == '\r' && text[1] == '\n');
}

// Moves `text` past one space or tab, and any spaces after it. False if there is neither.
inline bool ScanGap(const char*& text) {
  if (*text != ' ' && *text != '\t') return false;
  do {
    ++text;
  } while (*text == ' ');
  return true;
}

}  // namespace tailors::internal

#endif  // TAILORS_IO_SCAN_H_
