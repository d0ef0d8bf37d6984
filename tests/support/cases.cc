#include "tests/support/cases.h"

#include "nlohmann/json.hpp"
#include "tailors/engine/run.h"
#include "tailors/engine/trace_file.h"
#include "tailors/engine/verify.h"
#include "tailors/matrix/generate.h"
#include "tailors/report/documents/run_document.h"
#include "tailors/report/documents/verify_views.h"

namespace tailors::internal::test {

Points PointsOf(const Pattern& pattern) {
  Points points;
  for (Index row = 0; row < pattern.rows(); ++row) {
    for (const Index col : pattern.Row(row)) points.emplace_hint(points.end(), row, col);
  }
  return points;
}

Matrix MatrixOf(Index rows, Index cols, const Points& points) {
  Buffer<Entry> entries;
  for (const auto& [row, col] : points) entries.push_back({row, col});
  return Matrix::FromEntries(rows, cols, std::move(entries));
}

Index UpTo(Random& random, Count most) { return 1 + random.Below(std::max<Count>(most, 1)); }

Matrix RandomMatrix(Random& random, Index rows, Index cols) {
  const double density = std::array{0.0, 0.02, 0.05, 0.1, 0.1, 0.2, 0.3, 1.0}[random.Below(8)];
  const Count band = random.Below(4) == 0 ? random.Below(4) : kMaxIndex;
  const Count full_row = random.Below(Count{3} * rows + 1);
  const Count full_col = random.Below(Count{3} * cols + 1);
  Points points;
  for (Index row = 0; row < rows; ++row) {
    for (Index col = 0; col < cols; ++col) {
      const bool in_band = std::max(row, col) - std::min(row, col) <= band;
      if (row == full_row || col == full_col || (in_band && random.Unit() < density))
        points.emplace(row, col);
    }
  }
  return MatrixOf(rows, cols, points);
}

Workload RandomWorkload(Random& random, Index most) {
  const auto side = [&] {
    return random.Below(12) == 0 ? static_cast<Index>(random.Below(2)) : UpTo(random, most);
  };
  const Index m = side();
  const Count kind = random.Below(3);
  const Matrix a = RandomMatrix(random, m, kind == 0 ? m : side());
  if (kind == 1) return Workload(a);
  return Workload::Product(a, kind == 0 ? a : RandomMatrix(random, a.cols(), side())).value();
}

Workload RandomDenseWorkload(Random& random, Index most) {
  const Index rows = UpTo(random, most);
  const Matrix a = RandomMatrix(random, rows, UpTo(random, most));
  return Workload::Product(a, Matrix(Pattern::Dense(UpTo(random, 9), a.cols())).Transposed())
      .value();
}

Tiling RandomTiling(Random& random, const Workload& workload) {
  const auto within = [&](Extents bound) {
    return Extents{UpTo(random, bound.m + 2), UpTo(random, bound.k + 2), UpTo(random, bound.n + 2)};
  };
  const Extents glb = within({workload.m(), workload.k(), workload.n()});
  return {glb, within(glb)};
}

Architecture RandomArchitecture(Random& random) {
  Architecture architecture;
  architecture.capacities = {1 + UpTo(random, 40), 1 + UpTo(random, 40), 1 + UpTo(random, 10),
                             1 + UpTo(random, 10)};
  architecture.glb_fifo = UpTo(random, 12);
  architecture.pe_fifo = UpTo(random, 4);
  architecture.buffer = random.Below(3) == 0 ? Idiom::kBuffet : Idiom::kTailor;
  architecture.moving = random.Below(2) == 0 ? Moving::kRescan : Moving::kPieces;
  architecture.levels = random.Below(3) == 0 ? Levels::kIndependent : Levels::kCoupled;
  architecture.keep = random.Below(2) == 0 ? Keep::kFirst : Keep::kMostRead;
  architecture.glb_multicast = random.Below(4) != 0;
  architecture.pes = UpTo(random, 9);
  if (random.Below(4) != 0) architecture.schedule = Schedule::kGangs;
  if (random.Below(4) != 0) architecture.glb_outputs = random.Below(40);
  return architecture;
}

void DrawWidths(Random& random, const Workload& workload, Architecture& machine) {
  for (const Role role : {Role::kA, Role::kB, Role::kZ}) {
    const bool may_be_dense = role == Role::kZ || (role == Role::kB && workload.b().dense());
    machine.widths.own_precision[role] =
        static_cast<NumberType>(random.Below(kNumberTypeNames.size()));
    machine.widths.own_index_bits[role] = UpTo(random, 40);
    machine.widths.own_storage[role] =
        random.Below(4) == 0 ? RowStorage::kBitmap
                             : static_cast<RowStorage>(random.Below(may_be_dense ? 5 : 4));
  }
}

Settings SettingsWith(std::initializer_list<absl::string_view> assignments) {
  Settings settings;
  for (const absl::string_view assignment : assignments)
    EXPECT_EQ(settings.Set(assignment), absl::OkStatus());
  return settings;
}

void ExpectVerified(Tracer& tracer, const Settings& settings) {
  const Architecture& machine = settings.architecture;
  const absl::StatusOr<VerifyResult> verdict = VerifyVariants(
      tracer, settings, {.timing = ModelsWaits(machine) && machine.levels == Levels::kCoupled});
  ASSERT_TRUE(verdict.ok()) << verdict.status();
  ASSERT_TRUE(verdict->ok()) << TableOf(*verdict);
}

void ExpectToSurviveAFile(Tracer& tracer, const Settings& settings, const Settings& replayed) {
  const Trace trace = TraceVariants(tracer, settings, Coverage::kAnyBuffers).value();
  const std::string bytes = EncodeTrace(trace).value();
  const absl::StatusOr<Trace> read = DecodeTrace(bytes, Count{1} << 30);
  ASSERT_TRUE(read.ok()) << read.status();
  ASSERT_EQ(EncodeTrace(*read).value(), bytes);
  ASSERT_EQ(DumpJson(DocumentOf(ResultOf(*read, replayed).value())),
            DumpJson(DocumentOf(RunVariants(tracer, replayed).value())));
}

Matrix Synthetic(const std::string& kind, Count rows, Count nonzeros) {
  return Generate({kind, rows, 0, nonzeros}).value();
}

}  // namespace tailors::internal::test
