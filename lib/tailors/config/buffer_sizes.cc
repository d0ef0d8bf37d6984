#include "tailors/config/buffer_sizes.h"

#include <numeric>

#include "tailors/base/typed_text.h"
#include "tailors/config/choices.h"

namespace tailors::internal {
namespace {

// The bytes of a cache's tags, for each byte of data that it holds.
double TagsPerByte(const Architecture& machine) {
  return machine.tag_bytes > 0 && CachesRowsOfB(machine)
             ? Ratio(machine.tag_bytes, EnergyTable::kGlbWordBytes)
             : 0;
}

// What a nonzero of A, one of B and a partial output take in one level's buffer. In a cache, B's
// includes its share of the tags.
std::array<double, 3> ItemBytes(BufferLevel level, const Architecture& machine) {
  const StorageFormats storage = StorageOf(machine);
  const double tags = level == BufferLevel::kGlb ? TagsPerByte(machine) : 0;
  return {storage.a.nonzero_bytes(), storage.b.nonzero_bytes() * (1 + tags),
          BytesOfBits(storage.z.buffered_bits())};
}

// How many items of `item_bytes` fit in the share of `bytes` that split[part] stands for.
template <size_t kParts>
Count RoomFor(double item_bytes, Count bytes, const std::array<double, kParts>& split,
              size_t part) {
  constexpr double kRounding = 1e-6;
  const double total = std::accumulate(split.begin(), split.end(), 0.0);
  return static_cast<Count>(static_cast<double>(bytes) * split[part] / total / item_bytes +
                            kRounding);
}

// Whether `glb.split` decides the room for partial outputs. An even split leaves that to
// glb.capacity.z, whose default is a third too.
bool SetsRoomForOutputs(const std::array<double, 3>& split) {
  return split[0] != split[1] || split[1] != split[2];
}

bool HasANumberOfOutputs(const Architecture& machine) {
  return machine.glb_outputs != Architecture::kAThirdOfTheGlb &&
         machine.glb_outputs != Architecture::kUnlimitedOutputs;
}

absl::Status CheckAddsUp(const Architecture& machine) {
  const GivenSizes& sizes = machine.sizes;
  const Wide given = sizes.glb_bytes + Wide{machine.pes} * sizes.pe_bytes;
  const bool both = sizes.glb_bytes > 0 && sizes.pe_bytes > 0;
  if (sizes.sram_bytes == 0 || (both ? given == sizes.sram_bytes : given < sizes.sram_bytes))
    return absl::OkStatus();
  const std::string glb = absl::StrCat("glb.size of ", ShortBytes(sizes.glb_bytes));
  const std::string pes =
      absl::StrCat("pe.size of ", ShortBytes(sizes.pe_bytes), " in each of ", machine.pes, " PEs");
  const std::string what = both ? absl::StrCat(glb, " and ", pes, " add up to ", Saturated(given),
                                               " bytes, not ", sizes.sram_bytes)
                           : sizes.glb_bytes > 0 ? absl::StrCat(glb, " leaves nothing for the PEs")
                                                 : absl::StrCat(pes, " leaves nothing for the GLB");
  return WrongCall("sram.size of ", ShortBytes(sizes.sram_bytes),
                   " is all the memory on chip, and ", what,
                   "; change one of them, or set sram.size=none");
}

// One capacity, and how it follows from its level's size.
struct Derivation {
  bool follows = false;
  Count room = 0;
  const char* of = "";
  bool in_glb = false;
  Count* capacity = nullptr;
  std::optional<Count>* derived = nullptr;
};

absl::Status CheckRoom(const Derivation& capacity, const Architecture& machine) {
  constexpr Count kSmallestWithAUnit = 1024;
  if (!capacity.follows || (capacity.room > 0 && capacity.room <= kMaxIndex))
    return absl::OkStatus();
  const GivenSizes& sizes = machine.sizes;
  const LevelBytes bytes = LevelBytesOf(machine);
  const Count own = capacity.in_glb ? sizes.glb_bytes : sizes.pe_bytes;
  const char* const key = own == 0 ? "sram.size" : capacity.in_glb ? "glb.size" : "pe.size";
  const bool lacks_a_unit = (own == 0 ? sizes.sram_bytes : own) < kSmallestWithAUnit;
  return WrongCall(key, ": ", capacity.in_glb ? bytes.glb : bytes.pe, " bytes ",
                   capacity.in_glb ? "in the GLB" : "in each PE", " leave room for ", capacity.room,
                   " nonzeros of ", capacity.of, ", which must be from 1 to ", kMaxIndex,
                   lacks_a_unit ? "; a size takes a unit, as in 512KB" : "");
}

}  // namespace

Following Following::In(const Architecture& machine) {
  const DerivedCapacities& derived = machine.sizes.derived;
  const Capacities& now = machine.capacities;
  return {derived.glb_a == now.glb_a, derived.glb_b == now.glb_b,
          derived.glb_outputs == machine.glb_outputs, derived.pe_a == now.pe_a,
          derived.pe_b == now.pe_b};
}

void FollowGlbSize(Architecture& machine) {
  DerivedCapacities& derived = machine.sizes.derived;
  derived.glb_a = machine.capacities.glb_a;
  derived.glb_b = machine.capacities.glb_b;
  if (SetsRoomForOutputs(machine.sizes.glb_split)) derived.glb_outputs = machine.glb_outputs;
}

void FollowPeSize(Architecture& machine) {
  machine.sizes.derived.pe_a = machine.capacities.pe_a;
  machine.sizes.derived.pe_b = machine.capacities.pe_b;
}

LevelBytes LevelBytesOf(const Architecture& machine) {
  const GivenSizes& sizes = machine.sizes;
  const auto rest = [&](Wide taken) {
    return taken < sizes.sram_bytes ? sizes.sram_bytes - static_cast<Count>(taken) : 0;
  };
  const Count of_all_pes = sizes.glb_bytes > 0 ? rest(sizes.glb_bytes)
                                               : RoomFor(1, sizes.sram_bytes, sizes.sram_split, 1);
  const Count pe =
      sizes.pe_bytes > 0 ? sizes.pe_bytes : of_all_pes / std::max<Count>(1, machine.pes);
  return {sizes.sram_bytes > 0 ? rest(Wide{pe} * machine.pes) : sizes.glb_bytes, pe};
}

void DropSramSize(Architecture& machine) {
  const LevelBytes bytes = LevelBytesOf(machine);
  if (machine.sizes.glb_bytes == 0) machine.sizes.glb_bytes = bytes.glb;
  machine.sizes.pe_bytes = bytes.pe;
  machine.sizes.sram_bytes = 0;
}

bool GlbFollowsItsSize(const Architecture& machine) {
  const Following follows = Following::In(machine);
  const bool outputs_are_given = !follows.glb_outputs && HasANumberOfOutputs(machine);
  return follows.glb_a && follows.glb_b && !outputs_are_given;
}

bool PesFollowTheirSize(const Architecture& machine) {
  const Following follows = Following::In(machine);
  return follows.pe_a && follows.pe_b;
}

bool FillsSramSize(const Architecture& machine) {
  return machine.sizes.sram_bytes > 0 && GlbFollowsItsSize(machine) &&
         PesFollowTheirSize(machine) &&
         (Following::In(machine).glb_outputs || !SetsRoomForOutputs(machine.sizes.glb_split));
}

double ItemsPerNonzeroOfB(BufferLevel level, Role role, const Architecture& machine) {
  const auto place = static_cast<size_t>(role);
  const std::array<double, 3> each = ItemBytes(level, machine);
  const GivenSizes& sizes = machine.sizes;
  const double shares = level == BufferLevel::kGlb ? sizes.glb_split[place] / sizes.glb_split[1]
                                                   : sizes.pe_split.at(place) / sizes.pe_split[1];
  return shares * (each[1] / each[place]);
}

void ResizeFor(BufferLevel level, Count capacity_of_b, Architecture& machine) {
  const bool in_glb = level == BufferLevel::kGlb;
  const std::array<double, 3> each = ItemBytes(level, machine);
  auto of_b = static_cast<double>(capacity_of_b);
  double bytes_per_nonzero = 0;
  for (size_t i = 0; i < (in_glb ? 3 : 2); ++i) {
    const double items = ItemsPerNonzeroOfB(level, static_cast<Role>(i), machine);
    bytes_per_nonzero += items * each[i];
    constexpr double kBelowTheLimit = 0.999;
    of_b = std::clamp(of_b, 1 / items, kBelowTheLimit * kMaxIndex / items);
  }
  DropSramSize(machine);
  constexpr double kRounding = 1e-6;
  (in_glb ? machine.sizes.glb_bytes : machine.sizes.pe_bytes) =
      static_cast<Count>(std::ceil(of_b * bytes_per_nonzero - kRounding));
}

absl::Status UpdateCapacities(Architecture& machine) {
  TAILORS_RETURN_IF_ERROR(CheckAddsUp(machine));
  const Following follows = Following::In(machine);
  const LevelBytes bytes = LevelBytesOf(machine);
  const std::array<double, 3> of_glb = ItemBytes(BufferLevel::kGlb, machine);
  const std::array<double, 3> of_pe = ItemBytes(BufferLevel::kPe, machine);
  GivenSizes& sizes = machine.sizes;
  const auto in_glb = [&](size_t i) { return RoomFor(of_glb[i], bytes.glb, sizes.glb_split, i); };
  const auto in_pe = [&](size_t i) { return RoomFor(of_pe[i], bytes.pe, sizes.pe_split, i); };
  Capacities& now = machine.capacities;
  DerivedCapacities& derived = sizes.derived;
  const bool sets_outputs = SetsRoomForOutputs(sizes.glb_split);
  const std::array<Derivation, 5> all = {{
      {follows.glb_a, in_glb(0), "A", true, &now.glb_a, &derived.glb_a},
      {follows.glb_b, in_glb(1), "B", true, &now.glb_b, &derived.glb_b},
      {follows.glb_outputs && sets_outputs, in_glb(2), "Z", true, &machine.glb_outputs,
       &derived.glb_outputs},
      {follows.pe_a, in_pe(0), "A", false, &now.pe_a, &derived.pe_a},
      {follows.pe_b, in_pe(1), "B", false, &now.pe_b, &derived.pe_b},
  }};
  for (const Derivation& each : all) TAILORS_RETURN_IF_ERROR(CheckRoom(each, machine));
  for (const Derivation& each : all) {
    if (each.follows) *each.derived = *each.capacity = each.room;
  }
  if (follows.glb_outputs && !sets_outputs) {
    machine.glb_outputs = Architecture::kAThirdOfTheGlb;
    derived.glb_outputs.reset();
  }
  return absl::OkStatus();
}

std::array<Count, 3> GlbShares(const Architecture& machine) {
  const std::array<Count, 3> items = {machine.capacities.glb_a, machine.capacities.glb_b,
                                      machine.OutputCapacity()};
  const std::array<double, 3> each = ItemBytes(BufferLevel::kGlb, machine);
  const Count whole = Following::In(machine).glb() ? LevelBytesOf(machine).glb : 0;
  std::array<Count, 3> bytes{};
  for (size_t i = 0; i < bytes.size(); ++i) {
    const bool follows = items[i] == RoomFor(each[i], whole, machine.sizes.glb_split, i);
    bytes[i] = follows ? RoomFor(1, whole, machine.sizes.glb_split, i)
                       : Saturated(static_cast<Wide>(static_cast<double>(items[i]) * each[i]));
  }
  return bytes;
}

// Unless `glb.capacity.z` is a number, partial outputs are taken to have a third of the GLB.
Count GlbBytes(const Architecture& machine) {
  if (FillsSramSize(machine)) return LevelBytesOf(machine).glb;
  const StorageFormats storage = StorageOf(machine);
  const Count operands = storage.BufferBytes(machine.capacities.glb_a, machine.capacities.glb_b);
  const auto tags = static_cast<Count>(
      TagsPerByte(machine) * static_cast<double>(storage.BufferBytes(0, machine.capacities.glb_b)));
  return operands + tags +
         (HasANumberOfOutputs(machine) ? machine.glb_outputs * storage.z.buffered_bits() / 8
                                       : operands / 2);
}

Count PeBytes(const Architecture& machine) {
  if (FillsSramSize(machine)) return LevelBytesOf(machine).pe;
  return StorageOf(machine).BufferBytes(machine.capacities.pe_a, machine.capacities.pe_b);
}

Count PeBytesAsGiven(const Architecture& machine) {
  return PesFollowTheirSize(machine) ? LevelBytesOf(machine).pe : PeBytes(machine);
}

}  // namespace tailors::internal
