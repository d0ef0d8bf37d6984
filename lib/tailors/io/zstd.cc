// libarchive reads zstd too, but not with the long windows of `zstd --long`.

#include "tailors/io/zstd.h"

#include <zstd.h>

#include <algorithm>
#include <bit>

#include "tailors/base/shared_library.h"

namespace tailors::internal {
namespace {

const SharedLibrary& Libzstd() {
  static const SharedLibrary library(TAILORS_LIBZSTD_SONAME);
  return library;
}

#define LIBZSTD(name) TAILORS_FUNCTION(Libzstd(), name)

class ZstdSource : public Source {
 public:
  ZstdSource(Input& input, Count memory_bytes)
      : input_(input), context_(LIBZSTD(ZSTD_createDCtx)(), LIBZSTD(ZSTD_freeDCtx)) {
    if (context_ == nullptr) throw std::bad_alloc();
    constexpr int kUsualWindowLog = 27;
    constexpr int kLargestWindowLog = 31;
    LIBZSTD(ZSTD_DCtx_setParameter)
    (context_.get(), ZSTD_d_windowLogMax,
     std::clamp(static_cast<int>(std::bit_width(memory_bytes)) - 1, kUsualWindowLog,
                kLargestWindowLog));
  }

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    ZSTD_outBuffer out{into.data(), into.size(), 0};
    while (out.pos == 0) {
      TAILORS_ASSIGN_OR_RETURN(const absl::string_view bytes, input_.Peek(size_t{1} << 17));
      if (bytes.empty() && !in_frame_) break;
      ZSTD_inBuffer in{bytes.data(), bytes.size(), 0};
      const size_t result = decompress_(context_.get(), &out, &in);
      if (is_error_(result) != 0)
        return input_.Error("the zstd data is truncated or corrupt, or needs more than --memory: ",
                            LIBZSTD(ZSTD_getErrorName)(result));
      input_.Skip(in.pos);
      in_frame_ = result != 0;
      if (bytes.empty() && in_frame_ && out.pos == 0)
        return input_.Error("the zstd data is truncated: the file was cut short");
    }
    return out.pos;
  }

 private:
  Input& input_;
  std::shared_ptr<ZSTD_DCtx> context_;
  decltype(&ZSTD_decompressStream) decompress_ = LIBZSTD(ZSTD_decompressStream);
  decltype(&ZSTD_isError) is_error_ = LIBZSTD(ZSTD_isError);
  bool in_frame_ = false;
};

#undef LIBZSTD

}  // namespace

absl::StatusOr<std::unique_ptr<Source>> Unzstd(Input& input, Count memory_bytes) {
  TAILORS_RETURN_IF_ERROR(At(input.name(), Libzstd().status()));
  return std::make_unique<ZstdSource>(input, memory_bytes);
}

}  // namespace tailors::internal
