#ifndef TAILORS_BASE_JSON_OBJECT_H_
#define TAILORS_BASE_JSON_OBJECT_H_

#include <utility>

#include "nlohmann/json.hpp"
#include "tailors/base/json.h"

// Builds JSON objects from arguments that alternate: key, value, key, value, ... The values are
// moved in. That is quicker than a braced list, which builds a pair for each, and than adding keys
// one by one, since an ordered object copies all its values whenever it grows.
namespace tailors::internal {

inline void Append(Json::object_t& /*object*/) {}

template <typename Value, typename... Rest>
void Append(Json::object_t& object, const char* key, Value&& value, Rest&&... rest) {
  object.emplace_back(key, std::forward<Value>(value));
  Append(object, std::forward<Rest>(rest)...);
}

// Room for `more` keys, and for a few that are added later.
void Reserve(Json::object_t& object, size_t more);

// Adds keys that `object` does not have yet.
template <typename... Items>
void Extend(Json& object, Items&&... items) {
  auto& members = object.get_ref<Json::object_t&>();
  Reserve(members, sizeof...(items) / 2);
  Append(members, std::forward<Items>(items)...);
}

template <typename... Items>
Json Object(Items&&... items) {
  Json object = Json::object();
  Extend(object, std::forward<Items>(items)...);
  return object;
}

}  // namespace tailors::internal

#endif  // TAILORS_BASE_JSON_OBJECT_H_
