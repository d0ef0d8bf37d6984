// Cuthill and McKee (1969) number a graph breadth first, and take each vertex's new neighbours by
// rising degree. George (1971) reverses that order. The band is narrow if the search starts at the
// rim of the graph. So each component is searched first from its vertex of least degree, and then
// again from the vertex of least degree among those that were furthest from that one. The second
// search is left out where a component is so large and shallow that no start gives a narrow band.
// Ties go to the lower number.
//
// The search reads A and its transpose side by side, so A + Aᵀ is never built.
#include "tailors/reorder/rcm.h"

#include <numeric>

#include "tailors/base/counting_sort.h"
#include "tailors/base/job.h"
#include "tailors/base/parallel.h"

namespace tailors::internal {
namespace {

class Graph {
 public:
  Graph(const Pattern& a, const Pattern& transposed)
      : a_(a), transposed_(transposed), first_column_(a.rows() == a.cols() ? 0 : a.rows()) {}

  size_t size() const { return size_t{first_column_} + a_.cols(); }
  Index first_column() const { return first_column_; }

  // The neighbours of a vertex are the columns of its row, which are numbered from first_column(),
  // and the rows of its column.
  std::span<const Index> ColumnsOf(Index vertex) const {
    return vertex < a_.rows() ? a_.Row(vertex) : std::span<const Index>();
  }
  std::span<const Index> RowsOf(Index vertex) const {
    return vertex < first_column_ || &a_ == &transposed_ ? std::span<const Index>()
                                                         : transposed_.Row(vertex - first_column_);
  }

  Index DegreeOf(Index vertex) const {
    const std::span<const Index> x = ColumnsOf(vertex);
    const std::span<const Index> y = RowsOf(vertex);
    size_t in_both = 0;
    for (size_t i = 0, j = 0; i < x.size() && j < y.size();) {
      const Index left = x[i];
      const Index right = y[j];
      in_both += left == right ? 1U : 0U;
      i += left <= right ? 1U : 0U;
      j += right <= left ? 1U : 0U;
    }
    return static_cast<Index>(x.size() + y.size() - in_both);
  }

  void PrefetchPlace(Index vertex) const {
    if (vertex < a_.rows()) __builtin_prefetch(a_.offsets() + vertex);
    if (vertex >= first_column_) __builtin_prefetch(transposed_.offsets() + vertex - first_column_);
  }
  void PrefetchNeighbours(Index vertex) const {
    __builtin_prefetch(ColumnsOf(vertex).data());
    __builtin_prefetch(RowsOf(vertex).data());
  }

 private:
  const Pattern& a_;
  const Pattern& transposed_;
  Index first_column_;
};

class CuthillMcKee {
 public:
  explicit CuthillMcKee(const Graph& graph)
      : graph_(graph),
        degrees_(graph.size()),
        reached_(CeilDiv(graph.size(), 64), 0),
        order_(graph.size() + 1) {
    constexpr size_t kVerticesInATask = 8192;
    ParallelRanges(degrees_.size(), kVerticesInATask, [&](size_t first, size_t last) {
      for (size_t i = first; i < last; ++i) degrees_[i] = graph.DegreeOf(static_cast<Index>(i));
    });
  }

  // Valid as long as this object lives.
  std::span<const Index> Order() {
    constexpr size_t kLarge = 65'536;
    const std::span<Index> all = std::span(order_).first(graph_.size());
    std::iota(all.begin(), all.end(), 0);
    Buffer<Index> starts;
    CountingSort(
        all, degrees_.empty() ? 0 : size_t{std::ranges::max(degrees_)} + 1,
        [&](Index vertex) { return degrees_[vertex]; }, starts);
    for (const Index start : starts) {
      if ((reached_[start / 64] >> (start % 64) & 1) != 0) continue;
      const Component first = Search(start, kShallow);
      if (first.vertices.size() < kLarge || first.levels > kShallow) {
        for (const Index vertex : first.vertices)
          reached_[vertex / 64] &= ~(uint64_t{1} << (vertex % 64));
        Search(
            *std::ranges::min_element(first.furthest, {}, [&](Index far) { return RankOf(far); }),
            kSaturated);
      }
      numbered_ += first.vertices.size();
    }
    return all;
  }

  Count visits() const { return visits_; }

 private:
  static constexpr size_t kShallow = 32;

  struct Component {
    std::span<const Index> vertices;
    std::span<const Index> furthest;  // From the start.
    size_t levels = 0;
  };

  Count RankOf(Index vertex) const { return Count{degrees_[vertex]} << 32 | vertex; }

  // Lists the component of `start` after the vertices that are numbered already. The levels
  // after the first `sorted_levels` have the right vertices, in any order.
  Component Search(Index start, size_t sorted_levels) {
    constexpr size_t kAhead = 8;
    Index* const order = order_.data();
    uint64_t* const reached = reached_.data();
    size_t end = numbered_;
    const auto reach = [&](Index vertex) {
      order[end] = vertex;
      end += ~reached[vertex / 64] >> (vertex % 64) & 1;
      reached[vertex / 64] |= uint64_t{1} << (vertex % 64);
    };
    reach(start);
    size_t levels = 1;
    size_t level_begin = numbered_;
    Count visits = 0;
    for (size_t next = numbered_, level_end = end; next < end; ++next) {
      if (next % 65'536 == 0) StopIfAsked();
      if (next == level_end) {
        level_begin = std::exchange(level_end, end);
        ++levels;
      }
      if (next + 3 * kAhead < end) graph_.PrefetchPlace(order[next + 3 * kAhead]);
      if (next + 2 * kAhead < end) graph_.PrefetchNeighbours(order[next + 2 * kAhead]);
      const bool sorted = levels <= sorted_levels;
      if (sorted && next + kAhead < end) PrefetchDegreesAround(order[next + kAhead]);
      const size_t first_new = end;
      const std::span<const Index> columns = graph_.ColumnsOf(order[next]);
      const std::span<const Index> rows = graph_.RowsOf(order[next]);
      for (const Index k : columns) reach(graph_.first_column() + k);
      for (const Index row : rows) reach(row);
      visits += columns.size() + rows.size();
      if (sorted && end - first_new > 1)
        std::ranges::sort(order + first_new, order + end, {},
                          [&](Index vertex) { return RankOf(vertex); });
    }
    visits_ += visits;
    return {{order + numbered_, order + end}, {order + level_begin, order + end}, levels};
  }

  // Where a vertex has few neighbours, most of them are new, and will be sorted.
  void PrefetchDegreesAround(Index vertex) const {
    constexpr size_t kFew = 4;
    const std::span<const Index> columns = graph_.ColumnsOf(vertex);
    if (columns.size() > kFew) return;
    for (const Index k : columns) __builtin_prefetch(&degrees_[graph_.first_column() + k]);
  }

  const Graph& graph_;
  Buffer<Index> degrees_;
  Buffer<uint64_t> reached_;  // A bit for each vertex.
  // It has a spare place, since a search writes each neighbour before it knows whether it is new.
  Buffer<Index> order_;
  size_t numbered_ = 0;
  Count visits_ = 0;
};

}  // namespace

RowOrder ReverseCuthillMcKee(const Pattern& a, const Pattern& transposed) {
  const Graph graph(a, transposed);
  CuthillMcKee search(graph);
  const std::span<const Index> vertices = search.Order();
  RowOrder order;
  order.rows.reserve(a.rows());
  std::copy_if(vertices.rbegin(), vertices.rend(), std::back_inserter(order.rows),
               [&](Index vertex) { return vertex < a.rows(); });
  // Finding the degrees visits A, and its transpose if that differs.
  order.facts.tax_nonzeros = search.visits() + a.nonzeros() * (&a == &transposed ? 1 : 2);
  return order;
}

}  // namespace tailors::internal
