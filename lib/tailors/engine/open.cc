#include "tailors/engine/open.h"

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "tailors/config/setting_table.h"
#include "tailors/engine/operand_b.h"
#include "tailors/io/read_matrix.h"
#include "tailors/io/tokens.h"

namespace tailors::internal {
namespace {

absl::StatusOr<Matrix> MatrixB(const Matrix& a, absl::string_view b, const MatrixFile* b_file) {
  if (b == kTransposeOfA) return a.Transposed();
  if (b == kSameAsA) return a;
  if (b_file != nullptr) return b_file->matrix;
  if (IsDense(b)) return DenseB(b, a.cols());
  return WrongCall("b: the matrix ", Quoted(b), " has not been read");
}

}  // namespace

absl::StatusOr<NamedWorkload> PairOperands(const MatrixFile& a, const std::string& name,
                                           absl::string_view b, const MatrixFile* b_file) {
  TAILORS_ASSIGN_OR_RETURN(const Matrix b_matrix, MatrixB(a.matrix, b, b_file));
  const absl::StatusOr<Workload> workload = Workload::Product(a.matrix, b_matrix);
  if (!workload.ok()) {
    return At(absl::StrCat(a.origin.path.empty() ? name : a.origin.path, " with --b ", b),
              workload.status());
  }
  WorkloadFacts identity;
  identity.name = name;
  identity.a = a.origin;
  if (b_file != nullptr) identity.b = b_file->origin;
  return NamedWorkload{*workload, std::move(identity)};
}

bool SaysAIsNotSquare(absl::string_view message) {
  return absl::StrContains(message,
                           absl::StrCat(" with --b ", kSameAsA, ": mismatched dimensions"));
}

absl::Status CheckReadAlike(const Settings& read_under, const Settings& settings) {
  for (const Setting* setting : Differences(read_under, settings)) {
    if (!setting->Affects(kReading)) continue;
    return WrongCall(setting->key, ": the workload was read with ",
                     AssignmentText(*setting, read_under), "; open it again to change that");
  }
  return absl::OkStatus();
}

ReadOptions OptionsForA(const Settings& settings) {
  ReadOptions options = settings.reader;
  options.bytes_per_row = kRunBytesPerRow;
  return options;
}

absl::StatusOr<NamedWorkload> PairWithB(const MatrixFile& a, const std::string& name,
                                        const Settings& settings,
                                        std::vector<std::string>& warnings) {
  if (!HasOwnMatrix(settings.b)) return PairOperands(a, name, settings.b);
  TAILORS_ASSIGN_OR_RETURN(const MatrixFile b, OpenB(settings, a.matrix.cols()));
  warnings.insert(warnings.end(), b.warnings.begin(), b.warnings.end());
  return PairOperands(a, name, settings.b, &b);
}

absl::StatusOr<NamedWorkload> ReadOperands(const std::string& path, const Settings& settings,
                                           std::vector<std::string>& warnings) {
  TAILORS_ASSIGN_OR_RETURN(const MatrixFile a, ReadMatrix(path, OptionsForA(settings)));
  warnings.insert(warnings.end(), a.warnings.begin(), a.warnings.end());
  return PairWithB(a, MatrixName(path), settings, warnings);
}

}  // namespace tailors::internal
