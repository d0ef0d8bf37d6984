#ifndef TAILORS_BASE_OUT_OF_MEMORY_H_
#define TAILORS_BASE_OUT_OF_MEMORY_H_

namespace tailors::internal {

// For a front end to call before its work, so that running out of memory ends in std::bad_alloc and
// not in an abort. Destroying a JSON value itself allocates, and a destructor cannot throw. So this
// sets some address space aside, and gives it back when an allocation first fails. It leaves alone
// a std::new_handler that the program has set.
void KeepMemoryForUnwinding();

}  // namespace tailors::internal

#endif  // TAILORS_BASE_OUT_OF_MEMORY_H_
