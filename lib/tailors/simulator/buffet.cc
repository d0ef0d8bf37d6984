#include "tailors/simulator/buffet.h"

namespace tailors::internal {

absl::Status Buffet::Fill(Element data) {
  if (credits() == 0) return Failure("Fill without a credit: the buffer is full");
  slots_.push_back(data);
  return absl::OkStatus();
}

absl::StatusOr<std::optional<Element>> Buffet::Read(Count index) const {
  if (index >= capacity_) return Failure("Read(", index, ") is beyond the capacity of ", capacity_);
  if (index >= occupancy()) return std::nullopt;
  return slots_[index];
}

absl::Status Buffet::Update(Count index, Element data) {
  if (index >= occupancy()) return Failure("Update(", index, ") of data that is not in the buffer");
  slots_[index] = data;
  return absl::OkStatus();
}

absl::Status Buffet::Shrink(Count count) {
  if (count > occupancy())
    return Failure("Shrink(", count, ") with only ", occupancy(), " in the buffer");
  slots_.erase(slots_.begin(), slots_.begin() + static_cast<ptrdiff_t>(count));
  return absl::OkStatus();
}

}  // namespace tailors::internal
