#include "tailors/io/archive.h"

#include <archive.h>
#include <archive_entry.h>

#include <array>

#include "absl/strings/match.h"
#include "tailors/base/shared_library.h"

#define LIBARCHIVE(name) TAILORS_FUNCTION(Libarchive(), name)

namespace tailors::internal {
namespace {

const SharedLibrary& Libarchive() {
  static const SharedLibrary library(TAILORS_LIBARCHIVE_SONAME);
  return library;
}

void Enable(archive* handle, Packing packing) {
  switch (packing) {
    case Packing::kTar:
      LIBARCHIVE(archive_read_support_format_tar)(handle);
      return;
    case Packing::kZip:
      LIBARCHIVE(archive_read_support_format_zip_streamable)(handle);
      return;
    case Packing::kBzip2:
      LIBARCHIVE(archive_read_append_filter)(handle, ARCHIVE_FILTER_BZIP2);
      break;
    case Packing::kXz:
      LIBARCHIVE(archive_read_append_filter)(handle, ARCHIVE_FILTER_XZ);
      break;
    case Packing::kZstd:
      LIBARCHIVE(archive_read_append_filter)(handle, ARCHIVE_FILTER_ZSTD);
      break;
  }
  LIBARCHIVE(archive_read_support_format_raw)(handle);
}

}  // namespace

std::optional<Packing> DetectPacking(absl::string_view head) {
  if (absl::StartsWith(head, "BZh") && head.size() > 9 &&
      (head.substr(4, 6) == "1AY&SY" || head[4] == '\x17')) {
    return Packing::kBzip2;
  }
  if (absl::StartsWith(head, "\xFD\x37zXZ")) return Packing::kXz;
  // Parallel zstd begins with a skippable frame.
  if (absl::StartsWith(head, "\x28\xB5\x2F\xFD") || absl::StartsWith(head, "\x50\x2A\x4D\x18")) {
    return Packing::kZstd;
  }
  if (absl::StartsWith(head, "PK\x03\x04") || absl::StartsWith(head, "PK\x05\x06")) {
    return Packing::kZip;
  }
  // Every tar header has a name padded with zeros; all but the oldest also have the magic word.
  if (head.size() >= 512 && head[0] != 0 && head[511] == 0 && head[510] == 0 &&
      (head.substr(257, 5) == "ustar" || (head[99] == 0 && head[98] == 0 && head[100] == '0'))) {
    return Packing::kTar;
  }
  return std::nullopt;
}

class Archive::MemberSource : public Source {
 public:
  explicit MemberSource(Archive& owner) : owner_(owner) {}

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    const la_ssize_t size = LIBARCHIVE(archive_read_data)(owner_.handle_, into.data(), into.size());
    if (size < 0) return owner_.Broken();
    return static_cast<size_t>(size);
  }

 private:
  Archive& owner_;
};

absl::StatusOr<std::unique_ptr<Archive>> Archive::Open(Input& input, Packing packing) {
  TAILORS_RETURN_IF_ERROR(At(input.name(), Libarchive().status()));
  std::unique_ptr<Archive> opened(new Archive(input, packing));
  opened->handle_ = LIBARCHIVE(archive_read_new)();
  if (opened->handle_ == nullptr) throw std::bad_alloc();
  Enable(opened->handle_, packing);
  const auto read = [](archive* /*handle*/, void* context, const void** block) -> la_ssize_t {
    auto& self = *static_cast<Archive*>(context);
    const absl::StatusOr<absl::string_view> bytes = self.NextBlock();
    self.status_.Update(bytes.status());
    if (!bytes.ok()) return ARCHIVE_FATAL;
    *block = bytes->data();
    return static_cast<la_ssize_t>(bytes->size());
  };
  if (LIBARCHIVE(archive_read_open)(opened->handle_, opened.get(), nullptr, read, nullptr) !=
      ARCHIVE_OK) {
    return opened->Broken();
  }
  return opened;
}

Archive::~Archive() { LIBARCHIVE(archive_read_free)(handle_); }

absl::StatusOr<absl::string_view> Archive::NextBlock() {
  TAILORS_ASSIGN_OR_RETURN(const absl::string_view block, input_.Peek(size_t{1} << 17));
  input_.Skip(block.size());
  if (packing_ == Packing::kZip && !block.empty()) {
    tail_.erase(0, tail_.size() - std::exchange(last_block_bytes_, block.size()));
    tail_.append(block.data(), block.size());
  }
  return block;
}

absl::Status Archive::Broken(absl::string_view detail) {
  constexpr std::array kNames = {"bzip2 data", "xz data", "zstd data", "tar archive",
                                 "zip archive"};
  if (detail.empty()) detail = absl::NullSafeStringView(LIBARCHIVE(archive_error_string)(handle_));
  status_.Update(input_.Error("the ", kNames[static_cast<size_t>(packing_)],
                              " is truncated or corrupt", detail.empty() ? "" : ": ", detail));
  return status_;
}

// A streaming reader stops at a zip's directory, so it would not notice a cut there.
absl::Status Archive::CheckEnd() {
  for (bool more = true; more;) {
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view block, NextBlock());
    more = !block.empty();
  }
  if (packing_ != Packing::kZip) return absl::OkStatus();
  constexpr size_t kEndRecordBytes = 22;
  const size_t record = tail_.rfind("PK\x05\x06");
  if (record != std::string::npos && tail_.size() - record >= kEndRecordBytes) {
    return absl::OkStatus();
  }
  return Broken("its end record is missing");
}

absl::StatusOr<std::optional<std::string>> Archive::Next() {
  while (true) {
    archive_entry* entry = nullptr;
    const int result = LIBARCHIVE(archive_read_next_header)(handle_, &entry);
    if (result == ARCHIVE_EOF) {
      TAILORS_RETURN_IF_ERROR(CheckEnd());
      return std::nullopt;
    }
    if (result != ARCHIVE_OK && result != ARCHIVE_WARN) return Broken();
    if (LIBARCHIVE(archive_entry_filetype)(entry) != AE_IFREG) continue;
    const char* name = LIBARCHIVE(archive_entry_pathname)(entry);
    if (name == nullptr) name = LIBARCHIVE(archive_entry_pathname_utf8)(entry);
    return std::string(name != nullptr ? name : "(unnamed)");
  }
}

std::unique_ptr<Source> Archive::Member() { return std::make_unique<MemberSource>(*this); }

}  // namespace tailors::internal
