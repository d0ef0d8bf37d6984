#include "tailors/simulator/tailor.h"

namespace tailors::internal {

absl::Status Tailor::BeginTile(Count occupancy) {
  if (tile_ != 0) return Failure("a tile begins before the last is shrunk away");
  tile_ = occupancy;
  return absl::OkStatus();
}

absl::Status Tailor::Fill(Element data) {
  if (overbooked()) return Failure("Fill after an overwriting fill, with no Shrink between");
  if (head_.occupancy() == tile_) return Failure("Fill beyond the end of the tile");
  return head_.Fill(data);
}

absl::Status Tailor::OverwritingFill(Element data) {
  if (fifo_size_ == 0 || fifo_size_ > head_.capacity()) {
    return Failure("OWFill needs a FIFO region of 1 to ", head_.capacity(), ", not ", fifo_size_);
  }
  if (credits() > 0) return Failure("OWFill while the buffer is not full");
  if (tile_ <= head_.capacity()) return Failure("OWFill of a tile that fits");
  if (!overbooked()) {
    head_.slots_.resize(fifo_head());
    fifo_offset_ = fifo_size_;
    next_streamed_ = head_.capacity();
  } else if (fifo_.size() == fifo_size_) {
    fifo_.pop_front();
    fifo_offset_ = (fifo_offset_ + 1) % bumped();
  }
  fifo_.push_back(data);
  next_streamed_ = next_streamed_ + 1 == tile_ ? fifo_head() : next_streamed_ + 1;
  return absl::OkStatus();
}

std::optional<Count> Tailor::BufferOffset(Count index) const {
  if (index < head_.occupancy()) return index;
  if (!overbooked() || index >= tile_) return std::nullopt;
  // Index − FIFO offset, rolling over where the stream has started on its next round.
  const Count offset =
      index >= fifo_head() + fifo_offset_ ? index - fifo_offset_ : index + bumped() - fifo_offset_;
  return offset < occupancy() ? std::optional(offset) : std::nullopt;
}

absl::StatusOr<std::optional<Element>> Tailor::Read(Count index) const {
  if (index >= tile_) return Failure("Read(", index, ") is beyond the tile of ", tile_);
  const std::optional<Count> offset = BufferOffset(index);
  if (!offset) return std::nullopt;
  return *offset < head_.occupancy() ? head_.slots_[*offset] : fifo_[*offset - fifo_head()];
}

absl::Status Tailor::Update(Count index, Element data) {
  const std::optional<Count> offset = BufferOffset(index);
  if (!offset || *offset < head_.occupancy()) return head_.Update(index, data);
  fifo_[*offset - fifo_head()] = data;
  return absl::OkStatus();
}

absl::Status Tailor::Shrink(Count count) {
  if (count == 0) return absl::OkStatus();
  TAILORS_RETURN_IF_ERROR(head_.Shrink(overbooked() && count == tile_ ? head_.occupancy() : count));
  tile_ -= count;
  fifo_.clear();
  fifo_offset_ = 0;
  return absl::OkStatus();
}

}  // namespace tailors::internal
