#ifndef TAILORS_BASE_OUT_OF_MEMORY_H_
#define TAILORS_BASE_OUT_OF_MEMORY_H_

#include <optional>
#include <string>

namespace tailors::internal {

// For a front end to call before its work, so that running out of memory ends in std::bad_alloc and
// not in an abort.
//
// Destroying a JSON value itself allocates, and a destructor cannot throw. So this sets some
// address space aside, and gives it back when an allocation first fails. It leaves alone a
// std::new_handler that the program has set. Under `ulimit -v` it also has the threads share a few
// heaps, since the C library would take 64 MB of address space for each thread's own.
void PrepareForLackOfMemory();

// Asks malloc to keep some freed memory. Measuring a gang makes and frees lists of a few megabytes,
// which the kernel would otherwise have to supply anew each time. This is for a program's main(),
// since it affects the whole process.
void KeepFreedMemory();

// In a library that Python has loaded, a thread gets its thread-local data on first use, and the C
// library aborts if it has no memory for that. This has the calling thread use the data that
// throwing an exception needs.
void AllocateThreadData();

// How many threads there is address space for under `ulimit -v`; nothing if there is no such limit.
// oneTBB aborts when it cannot start one.
std::optional<size_t> ThreadsThatFit();

// A warning if ThreadsThatFit() is below the number of threads that the user asked for.
std::optional<std::string> WarningOfFewerThreads(size_t asked);

}  // namespace tailors::internal

#endif  // TAILORS_BASE_OUT_OF_MEMORY_H_
