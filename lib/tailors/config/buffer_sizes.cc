#include "tailors/config/buffer_sizes.h"

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "tailors/base/memory.h"
#include "tailors/config/sram.h"

namespace tailors::internal {
namespace {

constexpr Count kDefaultGlbBytes = Count{30} << 20;
constexpr Count kLargestBufferBytes = kMaxIndex * OperandStorage().nonzero_bytes();
constexpr std::array kSplitParts = {"A", "B", "Z"};

// What a nonzero of A, one of B and a partial output take in the GLB.
std::array<Count, 3> ItemBytes(const Architecture& machine) {
  const StorageFormats storage = StorageOf(machine);
  return {storage.a.nonzero_bytes(), storage.b.nonzero_bytes(), storage.z.buffered_bytes()};
}

// How many nonzeros of A and of B a PE's buffer of `bytes` holds. Each operand has half of it.
std::pair<Count, Count> PeRoom(Count bytes, const Architecture& machine) {
  const StorageFormats storage = StorageOf(machine);
  return {bytes / 2 / storage.a.nonzero_bytes(), bytes / 2 / storage.b.nonzero_bytes()};
}

// How many nonzeros of A and B, and outputs, the given size and split make room for.
std::array<Count, 3> GlbRoom(const GivenSizes& sizes, const std::array<Count, 3>& bytes_each) {
  const auto& [a, b, z] = sizes.glb_split;
  const auto room = [&, total = a + b + z](double share, Count item_bytes) {
    return static_cast<Count>(static_cast<double>(sizes.glb_bytes) * share / total /
                                  static_cast<double>(item_bytes) +
                              1e-6);
  };
  return {room(a, bytes_each[0]), room(b, bytes_each[1]), room(z, bytes_each[2])};
}

bool IsEven(const std::array<double, 3>& split) {
  return split[0] == split[1] && split[1] == split[2];
}

// Whether the GLB's capacity for A or for B is still what the given size and split made it.
bool GlbFollowsItsSize(const Architecture& machine) {
  const std::array<Count, 3> room = GlbRoom(machine.sizes, ItemBytes(machine));
  return room[0] == machine.capacities.glb_a || room[1] == machine.capacities.glb_b;
}

absl::Status SizeGlb(const GivenSizes& sizes, Architecture& machine) {
  const std::array<Count, 3> room = GlbRoom(sizes, ItemBytes(machine));
  for (size_t i = 0; i < room.size(); ++i) {
    if (room[i] == 0 || room[i] > kMaxIndex) {
      return WrongCall(sizes.glb_bytes, " bytes leave room for ", room[i], " nonzeros of ",
                       kSplitParts[i], ", which must be from 1 to ", kMaxIndex,
                       room[i] == 0 ? "; a size takes a unit, as in 512KB" : "");
    }
  }
  // An uneven split sets the room for outputs. An even one equals glb.capacity.z=auto, so it
  // restores `auto` if an earlier uneven split had set that room, and leaves alone a value that the
  // user gave.
  if (!IsEven(sizes.glb_split)) {
    machine.glb_outputs = room[2];
  } else if (!IsEven(machine.sizes.glb_split) &&
             machine.glb_outputs == GlbRoom(machine.sizes, ItemBytes(machine))[2]) {
    machine.glb_outputs = Architecture::kAThirdOfTheGlb;
  }
  machine.capacities.glb_a = room[0];
  machine.capacities.glb_b = room[1];
  machine.sizes = sizes;
  return absl::OkStatus();
}

// The GLB's size: the given one if it is still in force, or else what the capacities add up to. The
// default capacities are rounded down from 30 MiB, so they count as exactly that.
Count PresentGlbBytes(const Architecture& machine) {
  if (GlbFollowsItsSize(machine)) return machine.sizes.glb_bytes;
  const Count bytes = SramsOf(machine).glb.bytes;
  return bytes == SramsOf(Architecture()).glb.bytes ? kDefaultGlbBytes : bytes;
}

absl::StatusOr<std::array<double, 3>> ParseSplit(absl::string_view text) {
  const std::vector<absl::string_view> words = absl::StrSplit(text, ':');
  std::array<double, 3> split{};
  for (size_t i = 0; i < split.size(); ++i) {
    if (words.size() != split.size() ||
        !absl::SimpleAtod(absl::StripSuffix(words[i], "%"), &split[i]) ||
        !(split[i] > 0 && split[i] < 1e12)) {
      return WrongCall(Quoted(text), " is not three shares above 0 for A, B and Z, such as 2:1:1");
    }
  }
  return split;
}

SettingType BytesType(std::function<absl::Status(Count, Architecture&)> set,
                      std::function<std::optional<SettingValue>(const Settings&)> get) {
  return {SettingType::Kind::kBytes,
          std::pair(Count{1}, 3 * kLargestBufferBytes),
          {},
          [set = std::move(set)](absl::string_view text, Settings& settings) {
            TAILORS_ASSIGN_OR_RETURN(const Count bytes, ParseBytes(text));
            return set(bytes, settings.architecture);
          },
          std::move(get)};
}

}  // namespace

std::array<Count, 3> GlbShares(const Architecture& machine) {
  const std::array<Count, 3> items = {machine.capacities.glb_a, machine.capacities.glb_b,
                                      machine.OutputCapacity()};
  const std::array<Count, 3> room = GlbRoom(machine.sizes, ItemBytes(machine));
  std::array<Count, 3> bytes = GlbRoom(machine.sizes, {1, 1, 1});
  for (size_t i = 0; i < bytes.size(); ++i) {
    if (items[i] != room[i]) bytes[i] = Saturated(Wide{items[i]} * ItemBytes(machine)[i]);
  }
  return bytes;
}

SettingType GlbSizeType() {
  return BytesType(
      [](Count bytes, Architecture& machine) {
        GivenSizes sizes = machine.sizes;
        sizes.glb_bytes = bytes;
        return SizeGlb(sizes, machine);
      },
      [](const Settings& settings) -> std::optional<SettingValue> {
        if (!GlbFollowsItsSize(settings.architecture)) return std::nullopt;
        return settings.architecture.sizes.glb_bytes;
      });
}

SettingType GlbSplitType() {
  const auto set = [](absl::string_view text, Settings& settings) {
    GivenSizes sizes = settings.architecture.sizes;
    sizes.glb_bytes = PresentGlbBytes(settings.architecture);
    TAILORS_ASSIGN_OR_RETURN(sizes.glb_split, ParseSplit(text));
    return SizeGlb(sizes, settings.architecture);
  };
  const auto get = [](const Settings& settings) -> std::optional<SettingValue> {
    if (!GlbFollowsItsSize(settings.architecture)) return std::nullopt;
    return absl::StrJoin(
        settings.architecture.sizes.glb_split, ":",
        [](std::string* out, double share) { absl::StrAppendFormat(out, "%.15g", share); });
  };
  return {SettingType::Kind::kText, std::nullopt, {}, set, get};
}

SettingType PeSizeType() {
  return BytesType(
      [](Count bytes, Architecture& machine) {
        const auto [a, b] = PeRoom(bytes, machine);
        for (const Count capacity : {a, b}) {
          if (capacity == 0 || capacity > kMaxIndex) {
            return WrongCall(bytes, " bytes leave room for ", capacity,
                             " nonzeros of each operand, which must be from 1 to ", kMaxIndex);
          }
        }
        machine.capacities.pe_a = a;
        machine.capacities.pe_b = b;
        machine.sizes.pe_bytes = bytes;
        return absl::OkStatus();
      },
      [](const Settings& settings) -> std::optional<SettingValue> {
        const Architecture& machine = settings.architecture;
        const auto [a, b] = PeRoom(machine.sizes.pe_bytes, machine);
        if (a != machine.capacities.pe_a && b != machine.capacities.pe_b) return std::nullopt;
        return machine.sizes.pe_bytes;
      });
}

}  // namespace tailors::internal
