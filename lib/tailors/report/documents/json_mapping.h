#ifndef TAILORS_REPORT_DOCUMENTS_JSON_MAPPING_H_
#define TAILORS_REPORT_DOCUMENTS_JSON_MAPPING_H_

#include <concepts>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "tailors/base/json_object.h"
#include "tailors/config/settings.h"
#include "tailors/report/documents/document.h"
#include "tailors/trace/facts_json.h"

// Between typed results and JSON. A struct's keys are listed once, in a function
//
//   void MapFields(auto& io, Is<Struct> auto& self) { io("key", self.field); }
//
// which serves both to write it and to read it back.
namespace tailors::internal {

// For MapFields(): `Self` is a T, const when it is written and not when it is read.
template <typename Self, typename T>
concept Is = std::same_as<std::remove_const_t<Self>, T>;

class JsonWriter {
 public:
  template <typename T>
  static Json Write(const T& value) {
    if constexpr (requires(JsonWriter & io) { MapFields(io, value); }) {
      JsonWriter io(Json::object());
      MapFields(io, value);
      return std::move(io).Finish();
    } else if constexpr (requires { ToJson(value); }) {
      return ToJson(value);
    } else {
      return Json(value);
    }
  }
  static Json Write(const Settings& settings) { return settings.ToJson(); }

  template <typename T>
  static Json Write(const std::optional<T>& value) {
    return value ? Write(*value) : Json();
  }

  template <typename T>
  static Json Write(const std::vector<T>& values) {
    Json list = Json::array();
    for (const T& value : values) list.push_back(Write(value));
    return list;
  }

  // Keys follow those that `object` has.
  explicit JsonWriter(Json object) : object_(std::move(object)) {
    constexpr size_t kMostKeys = 32;  // An ordered object copies its values whenever it grows.
    Reserve(object_.get_ref<Json::object_t&>(), kMostKeys);
  }

  template <typename T>
  JsonWriter& operator()(const char* key, const T& value) {
    Extend(object_, key, Write(value));
    return *this;
  }

  // A key that stored documents may lack.
  template <typename T>
  JsonWriter& Optional(const char* key, const T& value) {
    return (*this)(key, value);
  }

  // A key that is left out when there is no value.
  template <typename T>
  JsonWriter& Optional(const char* key, const std::optional<T>& value) {
    return value ? (*this)(key, *value) : *this;
  }

  // A field that is written as `word` when it has the value `special`.
  template <typename T>
  JsonWriter& Spelled(const char* key, const T& value, T special, const char* word,
                      const char* otherwise = nullptr) {
    if (value == special) return (*this)(key, word);
    return otherwise != nullptr ? (*this)(key, otherwise) : (*this)(key, value);
  }

  // An object whose keys `map` gives.
  template <typename Map>
  JsonWriter& Nested(const char* key, Map map) {
    JsonWriter io(Json::object());
    map(io);
    Extend(object_, key, std::move(io).Finish());
    return *this;
  }

  Json Finish() && { return std::move(object_); }

 private:
  Json object_;
};

// The same methods as JsonWriter's, the other way. They throw on a value of the wrong kind.
class JsonReader {
 public:
  JsonReader(const Json& object, Missing missing) : object_(object), missing_(missing) {}

  template <typename T>
  JsonReader& operator()(const char* key, T& value) {
    if (Wants(key)) Read(object_.at(key), value);
    return *this;
  }

  template <typename T>
  JsonReader& Optional(const char* key, T& value) {
    return object_.contains(key) ? (*this)(key, value) : *this;
  }

  template <typename T>
  JsonReader& Spelled(const char* key, T& value, T special, const char* word,
                      const char* otherwise = nullptr) {
    if (Wants(key) && object_.at(key) == word) {
      value = special;
    } else if (otherwise == nullptr) {
      (*this)(key, value);
    }
    return *this;
  }

  template <typename Map>
  JsonReader& Nested(const char* key, Map map) {
    if (!Wants(key)) return *this;
    JsonReader io(object_.at(key), missing_);
    map(io);
    return *this;
  }

  template <typename T>
  void Read(const Json& json, T& value) const {
    if constexpr (requires(JsonReader & io) { MapFields(io, value); }) {
      JsonReader io(json, missing_);
      MapFields(io, value);
    } else {
      json.get_to(value);
    }
  }

  template <typename T>
  void Read(const Json& json, std::optional<T>& value) const {
    if (!json.is_null()) Read(json, value.emplace());
  }

  template <typename T>
  void Read(const Json& json, std::vector<T>& values) const {
    values.clear();
    for (const Json& item : json.get_ref<const Json::array_t&>()) Read(item, values.emplace_back());
  }

  // Other programs write a whole number as 1e6, or with a sign.
  static void Read(const Json& json, Count& value) {
    const double real = json.is_number_unsigned() ? -1 : json.get<double>();
    value = real >= 0 && real < 0x1p64 ? static_cast<Count>(real) : WholeFromJson(json);
  }

  static void Read(const Json& json, Settings& value) {
    absl::StatusOr<Settings> settings = StoredSettings(json);
    if (!settings.ok()) throw std::invalid_argument(std::string(settings.status().message()));
    value = *std::move(settings);
  }

  static void Read(const Json& json, Estimate& value) { value = EstimateFromJson(json); }
  static void Read(const Json& json, Tax& value) { value = TaxFromJson(json); }
  static void Read(const Json& json, Tiling& value) { value = TilingFromJson(json); }
  static void Read(const Json& json, WorkloadFacts& value) { value = FactsFromJson(json); }

 private:
  bool Wants(const char* key) const {
    return missing_ == Missing::kRefuse || object_.contains(key);
  }

  const Json& object_;
  Missing missing_;
};

// Reads a typed result back from what JsonWriter made of it.
template <typename T>
absl::StatusOr<T> ReadMapped(const Json& json, Missing missing) {
  try {
    T value;
    JsonReader(json, missing).Read(json, value);
    return value;
  } catch (const Json::exception& error) {
    return Failure("the document is incomplete: ", error.what());
  } catch (const std::invalid_argument& error) {
    return Failure("the document's settings: ", error.what());
  }
}

}  // namespace tailors::internal

#endif  // TAILORS_REPORT_DOCUMENTS_JSON_MAPPING_H_
