#ifndef TAILORS_BASE_SHARED_LIBRARY_H_
#define TAILORS_BASE_SHARED_LIBRARY_H_

#include <dlfcn.h>

#include "absl/strings/str_cat.h"
#include "tailors/base/status.h"

// The function `name` of a loaded SharedLibrary, with the type that its header declares.
#define TAILORS_FUNCTION(library, name) (library).Find<decltype(name)>(#name)

namespace tailors::internal {

// A system library that is loaded on first use and stays loaded. libarchive, matio and libcurl
// pull in dozens of others, whose loading would cost every run more than a small matrix does.
class SharedLibrary {
 public:
  // The portable wheel carries its own copy under another name. Beside the program it has a stub,
  // load-SONAME, which links to that copy, and dlsym() looks through the stub.
  explicit SharedLibrary(const char* soname)
      : handle_(dlopen(absl::StrCat("$ORIGIN/load-", soname).c_str(), RTLD_LAZY | RTLD_LOCAL)) {
    if (handle_ == nullptr) handle_ = dlopen(soname, RTLD_LAZY | RTLD_LOCAL);
    if (handle_ == nullptr) status_ = Failure("cannot load ", soname, ": ", dlerror());
  }

  // Must be checked before Find().
  const absl::Status& status() const { return status_; }

  template <typename Function>
  Function* Find(const char* name) const {
    return reinterpret_cast<Function*>(dlsym(handle_, name));
  }

 private:
  void* handle_;
  absl::Status status_;
};

}  // namespace tailors::internal

#endif  // TAILORS_BASE_SHARED_LIBRARY_H_
