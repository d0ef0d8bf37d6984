// gzip through ISA-L, which inflates a stream several times faster than zlib.
#include "tailors/io/gzip.h"

#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <vector>

#include "absl/strings/match.h"

namespace tailors::internal {
namespace {

// ISA-L only reads its input, but does not declare it const.
uint8_t* Bytes(const char* text) { return reinterpret_cast<uint8_t*>(const_cast<char*>(text)); }

class GzipSource : public Source {
 public:
  explicit GzipSource(Input& input) : input_(input) {}

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    const auto room = static_cast<uint32_t>(std::min<size_t>(into.size(), kMaxIndex));
    while (true) {
      if (!in_member_) {
        TAILORS_ASSIGN_OR_RETURN(in_member_, StartMember());
        if (!in_member_) return 0;
      }
      TAILORS_ASSIGN_OR_RETURN(const size_t offered, Offer());
      state_.next_out = Bytes(into.data());
      state_.avail_out = room;
      if (isal_inflate(&state_) != ISAL_DECOMP_OK) return input_.Error("the gzip data is corrupt");
      input_.Skip(offered - state_.avail_in);
      in_member_ = state_.block_state != ISAL_BLOCK_FINISH;
      if (state_.avail_out < room) return room - state_.avail_out;
      if (in_member_ && offered == 0) return Cut();
    }
  }

 private:
  absl::Status Cut() const {
    return input_.Error("the gzip data is truncated: the file was cut short");
  }

  absl::StatusOr<size_t> Offer() {
    TAILORS_ASSIGN_OR_RETURN(const absl::string_view bytes, input_.Peek(size_t{1} << 17));
    state_.next_in = Bytes(bytes.data());
    state_.avail_in = static_cast<uint32_t>(bytes.size());
    return bytes.size();
  }

  // False at the end of the input.
  absl::StatusOr<bool> StartMember() {
    while (true) {
      TAILORS_ASSIGN_OR_RETURN(const absl::string_view head, input_.Peek(2));
      if (head.empty()) return false;
      if (IsGzip(head)) break;
      if (head[0] != 0) return input_.Error("the gzip data is followed by something else");
      input_.Skip(1);  // Tape padding.
    }
    isal_inflate_init(&state_);
    TAILORS_ASSIGN_OR_RETURN(const size_t offered, Offer());
    isal_gzip_header header{};
    isal_gzip_header_init(&header);
    const int result = isal_read_gzip_header(&state_, &header);
    if (result == ISAL_END_INPUT) return Cut();
    if (result != ISAL_DECOMP_OK) return input_.Error("the gzip header is corrupt");
    input_.Skip(offered - state_.avail_in);
    state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
    return true;
  }

  Input& input_;
  inflate_state state_{};
  bool in_member_ = false;
};

}  // namespace

bool IsGzip(absl::string_view head) { return absl::StartsWith(head, "\x1f\x8b"); }

std::unique_ptr<Source> Gunzip(Input& input) { return std::make_unique<GzipSource>(input); }

std::string Gzip(absl::string_view bytes) {
  // Data that does not shrink is stored, which this leaves room for.
  std::string packed(bytes.size() + bytes.size() / 8 + 1024, '\0');
  std::vector<uint8_t> scratch(ISAL_DEF_LVL1_DEFAULT);
  const auto stream = std::make_unique<isal_zstream>();
  isal_deflate_stateless_init(stream.get());
  stream->gzip_flag = IGZIP_GZIP;
  stream->level = 1;
  stream->level_buf = scratch.data();
  stream->level_buf_size = static_cast<uint32_t>(scratch.size());
  stream->end_of_stream = 1;
  stream->next_in = Bytes(bytes.data());
  stream->avail_in = static_cast<uint32_t>(bytes.size());
  stream->next_out = Bytes(packed.data());
  stream->avail_out = static_cast<uint32_t>(packed.size());
  isal_deflate_stateless(stream.get());
  packed.resize(stream->total_out);
  return packed;
}

}  // namespace tailors::internal
