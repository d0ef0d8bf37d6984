#include <mutex>

#include "absl/cleanup/cleanup.h"
#include "apps/python/native/bindings.h"
#include "apps/python/native/call.h"
#include "apps/python/native/patterns.h"
#include "tailors/tiling/sampling.h"
#include "tailors/tiling/tiler_registry.h"

namespace tailors::internal::python {
namespace {

// The request that a Python tiler is given. Whatever the tiler measures through it is added to the
// tiling tax. Python may keep the request for longer than the operand lives, so it is closed when
// the tiler returns, and measuring then raises an error.
class MeteredRequest {
 public:
  MeteredRequest(const TileRequest& request, Tax& tax) : request_(request), tax_(&tax) {}

  py::dict Facts() const {
    const Pattern& operand = *request_.operand;
    const TilerOptions& options = request_.options;
    py::dict facts;
    facts["shape"] = py::make_tuple(operand.rows(), operand.cols());
    facts["nonzeros"] = operand.nonzeros();
    facts["capacity"] = request_.capacity;
    facts["bound"] = py::make_tuple(request_.bound.rows, request_.bound.k);
    facts["fixed_k"] = request_.k;
    facts["y"] = options.y;
    facts["seed"] = options.seed;
    facts["sample_size"] = SampleSize(options);
    return facts;
  }

  std::pair<Index, Index> ShapeOfSize(Count size) const {
    // The GIL is held, so the request cannot be closed meanwhile.
    if (closed_ && request_.other_mask_bits_per_nonzero != 0) throw std::runtime_error(kClosed);
    const Shape shape = request_.ShapeOfSize(size);
    return {shape.rows, shape.k};
  }

  Count CapacityAt(Count rows, Count k) const {
    const auto within = [](Count extent, Index bound) {
      return static_cast<Index>(std::min<Count>(extent, bound));
    };
    return request_.CapacityAt({within(rows, request_.bound.rows), within(k, request_.bound.k)});
  }

  py::bytearray Occupancies(Count rows, Count k) {
    return BytesOf<uint32_t>(Measure([&](const Pattern& operand) {
      TileSet tiles = TilesOfShape(operand, request_.bound, rows, k);
      *tax_ += {tiles.size(), operand.nonzeros()};
      return std::move(tiles.occupancy);
    }));
  }

  py::bytearray Sample(Count rows, Count k, Count count) {
    return BytesOf<Count>(Measure([&](const Pattern& operand) {
      // The first sample is the one that Swiftiles would draw.
      const Random random(request_.options.seed + samples_++);
      return SampleTiles(request_, ShapeWithin(operand, rows, k), count, random, *tax_);
    }));
  }

  Count Occupancy(Index row_begin, Index row_end, Index k_begin, Index k_end) {
    return Measure([&](const Pattern& operand) {
      if (row_begin > row_end || row_end > operand.rows() || k_begin > k_end ||
          k_end > operand.cols())
        throw py::index_error("the tile is not within the operand");
      const Count nonzeros = CountBox(operand, {{row_begin, row_end}, {k_begin, k_end}});
      *tax_ += {1, nonzeros};
      return nonzeros;
    });
  }

  py::object Arrays() {
    // The GIL is held, so the request cannot be closed meanwhile.
    if (closed_) throw std::runtime_error(kClosed);
    const std::lock_guard lock(mutex_);
    *tax_ += {1, request_.operand->nonzeros()};
    return ArraysOf(*request_.operand);
  }

  void Close() {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }

 private:
  static constexpr const char* kClosed =
      "a TileRequest cannot measure tiles after its tiler has returned";

  template <typename Work>
  std::invoke_result_t<Work, const Pattern&> Measure(Work work) {
    const py::gil_scoped_release release;
    const std::lock_guard lock(mutex_);
    if (closed_) throw std::runtime_error(kClosed);
    return work(*request_.operand);
  }

  TileRequest request_;
  Tax* tax_;
  Count samples_ = 0;
  std::mutex mutex_;  // No thread waits for the GIL while it holds this, which avoids deadlock.
  bool closed_ = false;
};

// What the library runs for every tiler that is written in Python. It calls the function that the
// current call was given under `name`.
Shape AskPython(const std::string& name, const TileRequest& request, Tax& tax) {
  Call* const call = dynamic_cast<Call*>(Job::Current());
  if (call == nullptr) throw std::logic_error("a Python tiler was run outside a call");
  Shape shape;
  call->InPython([&] {
    const auto metered = std::make_shared<MeteredRequest>(request, tax);
    const absl::Cleanup close = [&] { metered->Close(); };
    const auto [rows, k] =
        call->FunctionCalled(name)(metered, metered->Facts()).cast<std::pair<Count, Count>>();
    shape = ShapeWithin(*request.operand, rows, k);
  });
  return shape;
}

void NameTiler(const std::string& name) {
  if (const absl::StatusOr<std::string> known = VariantCalled(name);
      known.ok() && !TilerMayChange(*known))
    Raise(WrongCall("a tiler cannot be called ", Quoted(name), ": that is the variant ", *known));
  RegisterChangingTiler(
      name, [name](const TileRequest& request, Tax& tax) { return AskPython(name, request, tax); });
}

}  // namespace

void BindTilers(py::module_& module) {
  py::class_<MeteredRequest, std::shared_ptr<MeteredRequest>>(module, "Request")
      .def("shape_of_size", &MeteredRequest::ShapeOfSize)
      .def("capacity_at", &MeteredRequest::CapacityAt)
      .def("occupancies", &MeteredRequest::Occupancies)
      .def("sample", &MeteredRequest::Sample)
      .def("occupancy", &MeteredRequest::Occupancy)
      .def("arrays", &MeteredRequest::Arrays);
  module.def("name_tiler", NameTiler);
  module.def("built_in_tilers", [] {
    std::vector<std::string> names = TilerNames();
    std::erase_if(names, [](const std::string& name) { return TilerMayChange(name); });
    return names;
  });
}

}  // namespace tailors::internal::python
