#ifndef TAILORS_BASE_REGISTRY_H_
#define TAILORS_BASE_REGISTRY_H_

#include <initializer_list>
#include <string>
#include <vector>

namespace tailors::internal {

// The implementations of one interface that a setting chooses among by name. `Id` is the
// enumeration that holds the choice: its value is a place in this list, which begins with the
// built-in implementations. Each implementation has a name().
template <typename Interface, typename Id>
class Registry {
 public:
  // Keeps an implementation in the registry for as long as the Entry lives. Nothing is locked, so
  // no run may be under way when an Entry is made or destroyed. Its id is given to the next Entry,
  // so a Tracer that has run with the implementation must not outlive the Entry.
  class Entry {
   public:
    Entry(Registry& registry, const Interface& added) : registry_(registry) {
      registry_.all_.push_back(&added);
    }
    Entry(const Entry&) = delete;
    Entry& operator=(const Entry&) = delete;
    ~Entry() { registry_.all_.pop_back(); }

   private:
    Registry& registry_;
  };

  Registry(std::initializer_list<const Interface*> built_in)
      : all_(built_in), built_in_(built_in.size()) {}

  // `added` needs a name that no other has. Entries must end in the reverse order of their making,
  // as local variables do.
  [[nodiscard]] Entry Add(const Interface& added) { return Entry(*this, added); }

  const Interface& operator[](Id id) const { return *all_.at(static_cast<size_t>(id)); }

  // In the order of `Id`.
  std::vector<std::string> Names(bool only_built_in = false) const {
    std::vector<std::string> names;
    names.reserve(all_.size());
    for (size_t i = 0; i < (only_built_in ? built_in_ : all_.size()); ++i)
      names.push_back(all_[i]->name());
    return names;
  }

 private:
  std::vector<const Interface*> all_;
  size_t built_in_;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_REGISTRY_H_
