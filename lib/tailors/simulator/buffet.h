#ifndef TAILORS_SIMULATOR_BUFFET_H_
#define TAILORS_SIMULATOR_BUFFET_H_

#include <deque>
#include <optional>

#include "tailors/base/numbers.h"
#include "tailors/base/status.h"

namespace tailors::internal {

// What a buffer holds for one nonzero.
struct Element {
  Index row = 0;
  Index k = 0;
  double value = 0;

  friend bool operator==(const Element&, const Element&) = default;
};

// A buffet (Pellauer et al., ASPLOS 2019; section 3.2 of the paper): a queue that is filled at
// its tail, read and updated by index from its head, and shrunk from its head.
// An illegal operation returns an error and changes nothing.
class Buffet {
 public:
  explicit Buffet(Count capacity) : capacity_(capacity) {}

  Count capacity() const { return capacity_; }
  Count occupancy() const { return slots_.size(); }

  // How many fills the parent may push.
  Count credits() const { return capacity_ - occupancy(); }

  // Illegal without a credit.
  absl::Status Fill(Element data);

  // Returns nothing if the read stalls, because the element has not arrived. Illegal beyond the
  // capacity.
  absl::StatusOr<std::optional<Element>> Read(Count index) const;

  // Illegal where there is no data.
  absl::Status Update(Count index, Element data);

  // Frees `count` elements and releases their credits. Illegal beyond the occupancy.
  absl::Status Shrink(Count count);

 private:
  friend class Tailor;

  Count capacity_;
  std::deque<Element> slots_;
};

}  // namespace tailors::internal

#endif  // TAILORS_SIMULATOR_BUFFET_H_
