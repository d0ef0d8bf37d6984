// Two rules of the schedule that take some computing: how the PEs are divided among a gang's
// holdings, and the order in which its columns are sent.
//
// DealPes() first tries shares in exact proportion to the work, so that neighbouring holdings may
// share a PE. If that does not fit, it hands out whole PEs greedily. OrderOfColumns() sorts the
// columns by the class of their work, and then by a hash of n0.
#include "tailors/dataflow/inner/gangs/rules.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <optional>
#include <queue>

#include "tailors/base/counting_sort.h"
#include "tailors/base/random.h"

namespace tailors::internal::inner {
namespace {

constexpr Count kMostCopies = 1024;

Count MostPes(const Claim& claim) { return std::clamp<Count>(claim.blocks, 1, kMostCopies); }

// The 1 gives a share of a PE even to a holding that has no steps.
double WorkOf(const Claim& claim) { return claim.work + 1; }

// Lays the holdings' shares end to end along the PEs, and gives each holding every PE that its
// share touches. Fails if a holding would get more PEs than it can use, or if holdings that share a
// PE do not fit in it together.
std::optional<std::vector<Span>> SharedPes(std::span<const Claim> claims,
                                           const Architecture& architecture) {
  double work = 0;
  for (const Claim& claim : claims) work += WorkOf(claim);
  const auto pes = static_cast<double>(PesUsed(architecture));
  constexpr double kRounding = 1e-6;
  std::vector<Span> dealt;
  double edge = 0;
  Count on_last_pe = 0;
  for (const Claim& claim : claims) {
    const double share = WorkOf(claim) / work * pes;
    if (share > static_cast<double>(MostPes(claim))) return std::nullopt;
    const auto first = static_cast<Index>(std::min(edge + kRounding, pes - 1));
    edge += share;
    const Index end =
        std::max(first + 1, static_cast<Index>(std::ceil(std::min(edge - kRounding, pes))));
    const Count beside = !dealt.empty() && first < dealt.back().end ? on_last_pe : 0;
    const Count taken = beside + (beside > 0 ? MasksIn(architecture).pe_a : 0) + claim.nonzeros;
    if (beside > 0 && taken > architecture.capacities.pe_a) return std::nullopt;
    on_last_pe = end == first + 1 ? taken : claim.nonzeros;
    dealt.push_back({first, end});
  }
  return dealt;
}

// A number in proportion to the claim's share of the largest claim's work, rounded up to four
// significant bits.
double RoughShare(const Claim& claim, double most_work) {
  int exponent = 0;
  const double mantissa = std::frexp(WorkOf(claim) / WorkOf({most_work}), &exponent);
  return std::ldexp(std::ceil(16 * mantissa), exponent);
}

// Gives each holding one PE, and each further PE to the holding with the most work for each of its
// PEs. The work is rounded, so that nearly equal holdings take turns.
std::vector<Span> WholePes(std::span<const Claim> claims, Count pes) {
  double most_work = 0;
  for (const Claim& claim : claims) most_work = std::max(most_work, claim.work);
  std::vector<Index> copies(claims.size(), 1);
  std::priority_queue<std::pair<double, size_t>> busiest;
  const auto offer = [&](size_t i) {
    if (copies[i] < MostPes(claims[i]))
      busiest.emplace(RoughShare(claims[i], most_work) / copies[i], i);
  };
  for (size_t i = 0; i < claims.size(); ++i) offer(i);
  for (Count used = claims.size(); used < pes && !busiest.empty(); ++used) {
    const size_t i = busiest.top().second;
    busiest.pop();
    ++copies[i];
    offer(i);
  }
  std::vector<Span> dealt;
  dealt.reserve(copies.size());
  Index end = 0;
  for (const Index count : copies) dealt.push_back({std::exchange(end, end + count), end});
  return dealt;
}

// A column's sort key, with its class in the upper 32 bits and its hash in the lower 32, and the
// column's index.
using Turn = std::pair<Count, size_t>;

// A bucket sort. Each class has about as many buckets as turns, and the hashes are spread evenly,
// so an insertion sort then has little left to do.
void SortTurns(std::vector<Turn>& turns, size_t classes) {
  std::vector<size_t> first_bucket(classes + 1);
  for (const Turn& turn : turns) ++first_bucket[(turn.first >> 32) + 1];
  std::partial_sum(first_bucket.begin(), first_bucket.end(), first_bucket.begin());
  const auto bucket_of = [&](const Turn& turn) {
    const size_t* const range = first_bucket.data() + (turn.first >> 32);
    return range[0] + ((range[1] - range[0]) * static_cast<uint32_t>(turn.first) >> 32);
  };
  std::vector<Turn> dealt;
  CountingSort(turns, turns.size(), bucket_of, dealt);
  for (auto turn = dealt.begin(); turn != dealt.end(); ++turn) {
    for (auto at = turn; at != dealt.begin() && at[0] < at[-1]; --at) std::swap(at[0], at[-1]);
  }
  turns = std::move(dealt);
}

}  // namespace

// Each class's limit is four fifths of the one before, so even 64 bits of work make under 256.
ColumnClasses ClassesOfColumns(std::span<const ColumnKey> columns) {
  std::vector<Count> floors;  // The lower limit of each class, in falling order.
  Count floor = 0;
  for (const ColumnKey& column : columns) floor = std::max(floor, column.work);
  while (floor > 0) floors.push_back(floor -= CeilDiv(floor, 5));
  const auto class_of = [&](Count work) {
    return static_cast<uint8_t>(std::ranges::upper_bound(floors, work, std::greater()) -
                                floors.begin());
  };
  // Most of a gang's columns have little work, if it has many. Their classes are looked up.
  std::vector<uint8_t> small(std::min<size_t>(columns.size() / 8, 1024));
  for (size_t work = 0; work < small.size(); ++work) small[work] = class_of(work);
  ColumnClasses classes{floors.size() + 1, std::vector<uint8_t>(columns.size())};
  std::ranges::transform(columns, classes.of_column.begin(), [&](const ColumnKey& column) {
    return column.work < small.size() ? small[column.work] : class_of(column.work);
  });
  return classes;
}

std::vector<size_t> OrderOfColumns(std::span<const ColumnKey> columns,
                                   const ColumnClasses& classes) {
  std::vector<Turn> turns(columns.size());
  for (size_t i = 0; i < turns.size(); ++i)
    turns[i] = {
        Count{classes.of_column[i]} << 32 | static_cast<uint32_t>(columns[i].n0 * kGolden32), i};
  SortTurns(turns, classes.count);
  std::vector<size_t> order(turns.size());
  std::ranges::transform(turns, order.begin(), &Turn::second);
  return order;
}

std::vector<size_t> OrderOfColumns(std::span<const ColumnKey> columns) {
  return OrderOfColumns(columns, ClassesOfColumns(columns));
}

std::vector<Span> DealPes(std::span<const Claim> claims, const Architecture& architecture) {
  std::optional<std::vector<Span>> shared = SharedPes(claims, architecture);
  return shared ? *std::move(shared) : WholePes(claims, PesUsed(architecture));
}

}  // namespace tailors::internal::inner
