// Cuthill and McKee (1969) number a graph breadth first, and take each vertex's new neighbours by
// rising degree. George (1971) reverses that order. The band is narrow if the search starts at the
// rim of the graph. So each component is searched twice: first from its vertex of least degree, and
// then from the vertex of least degree among those that were furthest from that one. Ties go to
// the lower number.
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
      : graph_(graph), degrees_(graph.size()), searches_(graph.size()), order_(graph.size() + 1) {
    constexpr size_t kVerticesInATask = 8192;
    ParallelRanges(degrees_.size(), kVerticesInATask, [&](size_t first, size_t last) {
      for (size_t i = first; i < last; ++i) degrees_[i] = graph.DegreeOf(static_cast<Index>(i));
    });
  }

  std::vector<Index> Order() && {
    order_.pop_back();
    std::iota(order_.begin(), order_.end(), 0);
    std::vector<Index> starts;
    CountingSort(
        order_, degrees_.empty() ? 0 : size_t{std::ranges::max(degrees_)} + 1,
        [&](Index vertex) { return degrees_[vertex]; }, starts);
    order_.emplace_back();
    for (const Index start : starts) {
      if (searches_[start] != 0) continue;
      const std::span<const Index> furthest = Search(start, false);
      Search(*std::ranges::min_element(furthest, {}, [&](Index far) { return RankOf(far); }), true);
    }
    order_.pop_back();
    return std::move(order_);
  }

 private:
  Count RankOf(Index vertex) const { return Count{degrees_[vertex]} << 32 | vertex; }

  // Lists the component of `start` after the vertices that are numbered already, and returns the
  // part of the list that is furthest from `start`. Only the second search of a component `numbers`
  // it.
  std::span<const Index> Search(Index start, bool numbers) {
    constexpr size_t kAhead = 8;
    const uint8_t search = numbers ? 2 : 1;
    size_t end = numbered_;
    const auto reach = [&](Index vertex) {
      order_[end] = vertex;
      end += std::exchange(searches_[vertex], search) != search ? 1U : 0U;
    };
    reach(start);
    size_t level_begin = numbered_;
    for (size_t next = numbered_, level_end = end; next < end; ++next) {
      if (next % 65'536 == 0) StopIfAsked();
      if (next == level_end) level_begin = std::exchange(level_end, end);
      if (next + 2 * kAhead < end) graph_.PrefetchPlace(order_[next + 2 * kAhead]);
      if (next + kAhead < end) graph_.PrefetchNeighbours(order_[next + kAhead]);
      const size_t first_new = end;
      for (const Index k : graph_.ColumnsOf(order_[next])) reach(graph_.first_column() + k);
      for (const Index row : graph_.RowsOf(order_[next])) reach(row);
      if (numbers && end - first_new > 1) {
        std::ranges::sort(std::span(order_).subspan(first_new, end - first_new), {},
                          [&](Index vertex) { return RankOf(vertex); });
      }
    }
    if (numbers) numbered_ = end;
    return std::span(order_).subspan(level_begin, end - level_begin);
  }

  const Graph& graph_;
  std::vector<Index> degrees_;
  std::vector<uint8_t> searches_;  // How many searches have reached each vertex.
  // It has a spare place, since a search writes each neighbour before it knows whether it is new.
  std::vector<Index> order_;
  size_t numbered_ = 0;
};

}  // namespace

RowOrder ReverseCuthillMcKee(const Pattern& a, const Pattern& transposed) {
  const Graph graph(a, transposed);
  RowOrder order{CuthillMcKee(graph).Order(), {}};
  std::erase_if(order.rows, [&](Index vertex) { return vertex >= a.rows(); });
  std::ranges::reverse(order.rows);
  // The degrees and the two searches each visit A, and its transpose if that differs.
  order.facts.tax_nonzeros = 3 * a.nonzeros() * (&a == &transposed ? 1 : 2);
  return order;
}

}  // namespace tailors::internal
