#include "apps/python/native/bindings.h"
#include "apps/python/native/call.h"
#include "apps/python/native/operands.h"
#include "apps/python/native/patterns.h"
#include "nlohmann/json.hpp"
#include "tailors/base/files.h"
#include "tailors/base/typed_text.h"
#include "tailors/io/write_matrix.h"
#include "tailors/matrix/generate.h"
#include "tailors/trace/facts_json.h"

namespace tailors::internal::python {
namespace {

using LoadedOr = absl::StatusOr<std::shared_ptr<Loaded>>;

std::shared_ptr<Loaded> Load(Call& call, const Operands& operands) {
  return call.Do([&]() -> LoadedOr {
    TAILORS_ASSIGN_OR_RETURN(const Settings settings,
                             call.given().ResolveFor(kReading, operands.Defaults()));
    return operands.Open(settings, call.given().messages());
  });
}

std::shared_ptr<Loaded> GenerateWorkload(Call& call, const std::string& kind, Count rows,
                                         Count cols, std::optional<Count> nonzeros,
                                         const std::optional<std::string>& density,
                                         std::optional<Count> bandwidth, const std::string& block,
                                         uint64_t seed, const std::string& name) {
  return call.Do([&]() -> LoadedOr {
    std::vector<std::string> warnings;
    RecipeOptions options = {nonzeros, std::nullopt, bandwidth, block};
    if (density) options.density = ParseShare(*density).value_or(-1);  // WithOptions() refuses -1.
    TAILORS_ASSIGN_OR_RETURN(
        const Recipe recipe,
        WithOptions({.kind = kind, .rows = rows, .cols = cols, .seed = seed}, options, warnings));
    call.given().messages().Warn(warnings);
    TAILORS_ASSIGN_OR_RETURN(const Matrix matrix, Generate(recipe));
    if (const auto shortfall = ShortfallOf(matrix, recipe, options))
      call.given().messages().warn(*shortfall);
    MatrixFile file = MatrixFile::Generated(matrix);
    file.origin.hash = HashOfPattern(matrix.ByRows());
    TAILORS_ASSIGN_OR_RETURN(NamedWorkload named, PairOperands(file, name.empty() ? kind : name));
    return std::make_shared<Loaded>(std::move(file), std::nullopt, std::move(named), Settings());
  });
}

void WritePattern(const Loaded& loaded, Call& call, const std::string& path) {
  call.Do([&]() -> absl::Status {
    TAILORS_RETURN_IF_ERROR(CheckDistinct(loaded.a.origin.path, path));
    return WriteMatrixMarket(
        loaded.a.matrix.ByRows(),
        loaded.a.origin.synthetic ? "synthetic matrix" : "a pattern, without its values", path);
  });
}

py::object ArraysOfA(const Loaded& loaded, Call& call) {
  return ArraysOf(
      *call.Do([&] { return absl::StatusOr<const Pattern*>(&loaded.a.matrix.ByRows()); }));
}

py::bytearray OccupanciesOfA(const Loaded& loaded, Call& call, Count rows, Count k) {
  const TileSet tiles = call.Do([&]() -> absl::StatusOr<TileSet> {
    const Pattern& a = loaded.a.matrix.ByRows();
    return TilesOfShape(a, WholeOf(a), rows, k);
  });
  return BytesOf<uint32_t>(tiles.occupancy);
}

}  // namespace

void BindWorkloads(py::module_& module) {
  py::class_<Operands>(module, "Operands").def(py::init<py::handle, py::handle, std::string>());
  py::class_<Loaded, std::shared_ptr<Loaded>>(module, "Loaded")
      .def("name", [](const Loaded& loaded) { return ToPython(loaded.name); })
      .def("b", [](const Loaded& loaded) { return ToPython(loaded.read_under.b); })
      .def("origin", [](const Loaded& loaded) { return ToPython(ToJson(loaded.a.origin)); })
      .def("write", WritePattern)
      .def("arrays", ArraysOfA)
      .def("occupancies", OccupanciesOfA);
  module.def("load", Load);
  module.def("generate", GenerateWorkload);
}

}  // namespace tailors::internal::python
