#include "tailors/config/size_settings.h"

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "tailors/base/memory.h"
#include "tailors/config/buffer_sizes.h"

namespace tailors::internal {
namespace {

constexpr Count kLargestBytes = Count{1} << 50;

bool InTheGlb(const Following& follows) { return follows.glb() || follows.glb_outputs; }
bool InThePes(const Following& follows) { return follows.pe(); }
bool InEither(const Following& follows) { return InTheGlb(follows) || InThePes(follows); }

// A size in bytes, which is kept in the field `bytes`. It has a value only while `is_followed` says
// that some capacity follows it.
SettingType BytesType(Turn turn, void (*set)(Count, Architecture&), Count GivenSizes::*bytes,
                      bool (*is_followed)(const Following&)) {
  return {.kind = SettingType::Kind::kBytes,
          .range = std::pair(Count{1}, kLargestBytes),
          .words = {},
          .set =
              [set](absl::string_view text, Settings& settings) {
                const absl::StatusOr<Count> size = ParseBytes(text);
                if (!size.ok() || *size > kLargestBytes)
                  return WrongCall(Quoted(text), " is not a size such as 512KB or 30MiB");
                set(*size, settings.architecture);
                return absl::OkStatus();
              },
          .get = [=](const Settings& settings) -> std::optional<SettingValue> {
            const Architecture& machine = settings.architecture;
            // Beside sram.size, one level's size also sets that of the other.
            const Following follows = Following::In(machine);
            const bool matters =
                machine.sizes.sram_bytes > 0 ? InEither(follows) : is_followed(follows);
            if (machine.sizes.*bytes == 0 || !matters) return std::nullopt;
            return machine.sizes.*bytes;
          },
          .turn = turn};
}

// `parts` says in a message what the shares are for. then() is called once they are set.
template <size_t kParts>
SettingType SplitType(std::array<double, kParts> GivenSizes::*field, const char* parts,
                      void (*then)(Architecture&), bool (*is_followed)(const Following&)) {
  const auto set = [=](absl::string_view text, Settings& settings) {
    const std::vector<absl::string_view> words = absl::StrSplit(text, absl::ByAnyChar(":,"));
    std::array<double, kParts> split{};
    for (size_t i = 0; i < kParts; ++i) {
      if (words.size() != kParts ||
          !absl::SimpleAtod(absl::StripSuffix(words[i], "%"), &split[i]) ||
          !(split[i] > 0 && split[i] < 1e12))
        return WrongCall(Quoted(text), " is not ", parts);
    }
    settings.architecture.sizes.*field = split;
    then(settings.architecture);
    return absl::OkStatus();
  };
  const auto get = [=](const Settings& settings) -> std::optional<SettingValue> {
    if (!is_followed(Following::In(settings.architecture))) return std::nullopt;
    return absl::StrJoin(
        settings.architecture.sizes.*field, ":",
        [](std::string* out, double share) { absl::StrAppendFormat(out, "%.15g", share); });
  };
  return {.kind = SettingType::Kind::kText,
          .range = std::nullopt,
          .words = {},
          .set = set,
          .get = get,
          .turn = Turn::kSplits};
}

// The default capacities are rounded down from the default size, so they count as exactly that.
Count BytesOfGlbCapacities(const Architecture& machine) {
  const Count bytes = GlbBytes(machine);
  return bytes == GlbBytes(Architecture()) ? GivenSizes().glb_bytes : bytes;
}

// A capacity's field, and the value that it had when it was last derived.
struct CapacityFields {
  Count Capacities::*now;
  std::optional<Count> DerivedCapacities::*derived;
};

CapacityFields FieldsOf(BufferLevel level, Role operand) {
  if (level == BufferLevel::kGlb) {
    return operand == Role::kA ? CapacityFields{&Capacities::glb_a, &DerivedCapacities::glb_a}
                               : CapacityFields{&Capacities::glb_b, &DerivedCapacities::glb_b};
  }
  return operand == Role::kA ? CapacityFields{&Capacities::pe_a, &DerivedCapacities::pe_a}
                             : CapacityFields{&Capacities::pe_b, &DerivedCapacities::pe_b};
}

std::vector<std::string> SizesOf(BufferLevel level) {
  if (level == BufferLevel::kGlb) return {"sram.size", "glb.size", "glb.split"};
  return {"sram.size", "pe.size", "pe.split"};
}

}  // namespace

SettingType SramSizeType() {
  SettingType type = BytesType(
      Turn::kAllTheSram,
      [](Count bytes, Architecture& machine) {
        machine.sizes.sram_bytes = bytes;
        machine.sizes.glb_bytes = 0;
        if (!machine.sizes.pe_bytes_stay) machine.sizes.pe_bytes = 0;
        FollowGlbSize(machine);
        FollowPeSize(machine);
      },
      &GivenSizes::sram_bytes, InEither);
  type.words = {"none"};
  type.set = [set_size = type.set](absl::string_view text, Settings& settings) {
    if (!absl::EqualsIgnoreCase(text, "none")) return set_size(text, settings);
    DropSramSize(settings.architecture);
    return absl::OkStatus();
  };
  return type;
}

SettingType SramSplitType() {
  return SplitType(
      &GivenSizes::sram_split, "two shares above 0 for the GLB and the PEs, such as 3:1",
      [](Architecture& /*machine*/) {}, [](const Following& /*follows*/) { return true; });
}

SettingType GlbSizeType() {
  return BytesType(
      Turn::kSizes,
      [](Count bytes, Architecture& machine) {
        machine.sizes.glb_bytes = bytes;
        FollowGlbSize(machine);
      },
      &GivenSizes::glb_bytes, InTheGlb);
}

SettingType PeSizeType() {
  return BytesType(
      Turn::kSizes,
      [](Count bytes, Architecture& machine) {
        machine.sizes.pe_bytes = bytes;
        machine.sizes.pe_bytes_stay = true;
        FollowPeSize(machine);
      },
      &GivenSizes::pe_bytes, InThePes);
}

SettingType GlbSplitType() {
  return SplitType(
      &GivenSizes::glb_split, "three shares above 0 for A, B and Z, such as 2:1:1",
      [](Architecture& machine) {
        // If a capacity was given, the split divides the bytes that the capacities add up to.
        if (!GlbFollowsItsSize(machine)) {
          DropSramSize(machine);
          machine.sizes.glb_bytes = BytesOfGlbCapacities(machine);
        }
        FollowGlbSize(machine);
      },
      InTheGlb);
}

SettingType PeSplitType() {
  return SplitType(
      &GivenSizes::pe_split, "two shares above 0 for A and B, such as 1:3",
      [](Architecture& machine) {
        if (!PesFollowTheirSize(machine)) {
          DropSramSize(machine);
          machine.sizes.pe_bytes = PeBytes(machine);
        }
        FollowPeSize(machine);
      },
      InThePes);
}

SettingType CapacityType(BufferLevel level, std::optional<Role> operand) {
  const std::array fields = {FieldsOf(level, operand.value_or(Role::kA)),
                             FieldsOf(level, operand.value_or(Role::kB))};
  SettingType type = WholeType(Field<Count>([now = fields[0].now](auto& settings) -> auto& {
    return settings.architecture.capacities.*now;
  }));
  type.set = [=, set_first = type.set](absl::string_view text, Settings& settings) {
    TAILORS_RETURN_IF_ERROR(set_first(text, settings));
    Architecture& machine = settings.architecture;
    for (const CapacityFields& each : fields) {
      machine.capacities.*each.now = machine.capacities.*fields[0].now;
      (machine.sizes.derived.*each.derived).reset();
    }
    return absl::OkStatus();
  };
  type.get = [=](const Settings& settings) -> std::optional<SettingValue> {
    const Capacities& capacities = settings.architecture.capacities;
    if (capacities.*fields[0].now != capacities.*fields[1].now) return std::nullopt;
    return capacities.*fields[0].now;
  };
  type.derived = [=](const Settings& settings) {
    const Architecture& machine = settings.architecture;
    return std::ranges::all_of(fields, [&](const CapacityFields& each) {
      return machine.sizes.derived.*each.derived == machine.capacities.*each.now;
    });
  };
  type.derived_from = SizesOf(level);
  type.turn = Turn::kCapacities;
  return type;
}

SettingType OutputCapacityType() {
  SettingType type = WholeOrWordType(
      Field<Count>([](auto& settings) -> auto& { return settings.architecture.glb_outputs; }), 1,
      kMaxIndex,
      {{"auto", Architecture::kAThirdOfTheGlb}, {"unlimited", Architecture::kUnlimitedOutputs}});
  type.set = [set_count = type.set](absl::string_view text, Settings& settings) {
    TAILORS_RETURN_IF_ERROR(set_count(text, settings));
    settings.architecture.sizes.derived.glb_outputs.reset();
    return absl::OkStatus();
  };
  type.derived = [](const Settings& settings) {
    return Following::In(settings.architecture).glb_outputs;
  };
  type.derived_from = SizesOf(BufferLevel::kGlb);
  type.turn = Turn::kCapacities;
  return type;
}

}  // namespace tailors::internal
