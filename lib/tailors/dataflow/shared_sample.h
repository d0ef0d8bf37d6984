// Lets variants and grid points share a sample of the schedule. Measuring its units takes far
// longer than timing them, and does not depend on bandwidths or latencies.
#ifndef TAILORS_DATAFLOW_SHARED_SAMPLE_H_
#define TAILORS_DATAFLOW_SHARED_SAMPLE_H_

#include <atomic>
#include <optional>
#include <utility>

#include "tailors/dataflow/count_request.h"
#include "tailors/model/sample_pool.h"

namespace tailors::internal {

// The memory for keeping the units of one sample, in the unit of CountCache::AddSize(). Several
// threads may take from it.
class SampleRoom {
 public:
  explicit SampleRoom(Count size) : size_(size) {}

  // Whether a further unit of this size fits. Once one does not, none does.
  bool Take(Count size) { return (taken_ += size) <= size_; }

  bool held_all() const { return taken_ <= size_; }
  Count taken() const { return taken_; }

 private:
  Count size_;
  std::atomic<Count> taken_ = 0;
};

// Times the sample that `key` names. measure(room) must return its time and the sample, with those
// units that `room` had space for. If that was all of them, later callers only need time(sample).
// Otherwise each of them measures it again.
template <typename Key, typename Measure, typename Time>
TimedLevel TimeSharedSample(const CountRequest& request, const Key& key, Measure measure,
                            Time time) {
  using Sample = decltype(measure(std::declval<SampleRoom&>()).second);
  using Kept = std::optional<std::shared_ptr<const Sample>>;
  std::optional<TimedLevel> timed;
  const Kept kept = request.Remember(key, [&]() -> Kept {
    SampleRoom room(request.cache.RoomForASample());
    auto measured = measure(room);
    timed = measured.first;
    if (!room.held_all()) return std::nullopt;
    request.cache.AddSample(room.taken());
    return Share(std::move(measured.second));
  });
  if (timed) return *timed;
  if (kept) return time(**kept);
  SampleRoom none(0);
  return measure(none).first;
}

}  // namespace tailors::internal

#endif  // TAILORS_DATAFLOW_SHARED_SAMPLE_H_
