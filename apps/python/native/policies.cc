// Policies that are written in Python. The library knows each by its name, and asks the current
// call for the function.
#include "apps/python/native/bindings.h"
#include "apps/python/native/call.h"
#include "tailors/base/hash.h"
#include "tailors/model/cache_policy.h"
#include "tailors/model/keep_policy.h"

namespace tailors::internal::python {
namespace {

template <typename T>
absl::string_view BytesIn(std::span<const T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

// A policy's request, as the arguments of the Python function: the arrays, and then the numbers.
struct Shown {
  std::vector<absl::string_view> arrays;
  std::vector<Count> numbers;
};

Shown ShownOf(const KeepRequest& request) {
  return {{BytesIn(request.reads), BytesIn(request.groups)}, {request.room}};
}

Shown ShownOf(const CacheRequest& request) {
  return {{BytesIn(request.rows), BytesIn(request.nonzeros), BytesIn(request.next)},
          {request.capacity, request.lookahead}};
}

// Fills in `priorities` by calling the policy `choice`, such as "keep=mine". The model and the
// simulators make the same requests, and the Call remembers each answer. So they all get the same
// answer, even from a policy that draws random numbers.
void AskPythonPolicy(const std::string& choice, const Shown& shown, std::span<double> priorities) {
  Call* const call = dynamic_cast<Call*>(Job::Current());
  // There is no current job only during a brief call (see Call::Do), which was given no functions.
  if (call == nullptr)
    throw py::value_error(Quoted(choice) +
                          " is a policy written in Python; give its function, not its name");
  Hasher hasher;
  for (const absl::string_view array : shown.arrays) hasher.Add(array);
  hasher.Add(BytesIn<Count>(shown.numbers));
  const std::string request = choice + hasher.Hex();
  call->InPython([&] {
    py::list arguments;
    if (call->answers().Recall(request, priorities)) return;
    for (const absl::string_view array : shown.arrays) arguments.append(BytesOf<char>(array));
    for (const Count number : shown.numbers) arguments.append(number);
    const py::buffer_info answer =
        call->FunctionCalled(choice)(*arguments).cast<py::buffer>().request();
    if (answer.ndim != 1 || answer.format != "d" ||
        static_cast<size_t>(answer.size) != priorities.size())
      throw py::type_error("a policy's answer is not an array of its priorities");
    std::copy_n(static_cast<const double*>(answer.ptr), priorities.size(), priorities.begin());
    call->answers().Remember(request, priorities);
  });
}

template <typename Request, typename Id>
void Name(PolicyList<Request, Id>& policies, const std::string& key, const std::string& name) {
  const auto ask = [choice = key + "=" + name](const Request& request,
                                               std::span<double> priorities) {
    AskPythonPolicy(choice, ShownOf(request), priorities);
  };
  policies.Add({name, ask, true});
  const Policy<Request>& known =
      policies[static_cast<Id>(FindWord(name, policies.Names(false)).value_or(0))];
  if (!known.may_change || known.name != name)
    Raise(
        WrongCall("a policy cannot be called ", Quoted(name), ": there is ", key, "=", known.name));
}

// Registers `name` as a value of `key`, which is "keep" or "cache.policy". Raises ValueError if the
// name clashes with another policy's.
void NamePolicy(const std::string& key, const std::string& name) {
  key == "keep" ? Name(KeepPolicies(), key, name) : Name(CachePolicies(), key, name);
}

}  // namespace

void BindPolicies(py::module_& module) { module.def("name_policy", NamePolicy); }

}  // namespace tailors::internal::python
