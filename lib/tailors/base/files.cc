#include "tailors/base/files.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <random>
#include <system_error>
#include <vector>

#include "absl/strings/cord.h"
#include "absl/strings/numbers.h"
#include "tailors/base/hash.h"
#include "tailors/base/job.h"

namespace tailors::internal {
namespace {

namespace fs = std::filesystem;

constexpr size_t kBlockBytes = size_t{1} << 16;
constexpr const char* kErrnoPayload = "tailors/errno";
constexpr int kPipeWaitMilliseconds = 50;  // Between looks at whether the job has been stopped.

// The events of poll(2) to wait for before reading or writing. Only a pipe, a socket or a terminal
// can stall, and only in the direction that it is open for.
int16_t EventsToAwait(int descriptor) {
  struct stat facts {};
  if (fstat(descriptor, &facts) != 0 ||
      !(S_ISFIFO(facts.st_mode) || S_ISSOCK(facts.st_mode) || S_ISCHR(facts.st_mode)))
    return 0;
  const int mode = fcntl(descriptor, F_GETFL) & O_ACCMODE;
  return static_cast<int16_t>((mode != O_WRONLY ? POLLIN : 0) | (mode != O_RDONLY ? POLLOUT : 0));
}

}  // namespace

absl::Status SystemError(absl::string_view path, absl::string_view action) {
  const int number = errno;
  absl::Status status =
      Failure(path, ": cannot ", action, ": ", std::generic_category().message(number));
  status.SetPayload(kErrnoPayload, absl::Cord(absl::StrCat(number)));
  return status;
}

int ErrnoOf(const absl::Status& status) {
  int number = 0;
  const auto payload = status.GetPayload(kErrnoPayload);
  return payload && absl::SimpleAtoi(std::string(*payload), &number) ? number : 0;
}

absl::Status CheckDistinct(const std::string& input, const std::string& output) {
  std::error_code ignored;
  if (!std::filesystem::equivalent(input, output, ignored)) return absl::OkStatus();
  return WrongCall(output, ": the output would overwrite the input");
}

absl::Status CheckWritable(const std::string& path) {
  std::error_code ignored;
  if (path == "-") return absl::OkStatus();
  if (fs::exists(path, ignored) && access(path.c_str(), W_OK) != 0)
    return SystemError(path, "write");
  // To open a pipe and close it again would end its reader's input.
  return fs::is_other(path, ignored) ? absl::OkStatus() : AtomicFile::Create(path).status();
}

absl::StatusOr<File> File::Open(const std::string& path, int flags) {
  if (path == "-") {
    const bool reading = (flags & O_ACCMODE) == O_RDONLY;
    const char* const name = reading ? "stdin" : "stdout";
    const int copy = dup(reading ? STDIN_FILENO : STDOUT_FILENO);
    if (copy < 0) return SystemError(name, "open");
    return File(copy, name);
  }
  // Opening a named pipe would wait for its other end, and could not be stopped.
  std::error_code ignored;
  const int pipe_flags = fs::is_fifo(path, ignored) ? O_NONBLOCK : 0;
  while (true) {
    const int descriptor = open(path.c_str(), flags | pipe_flags | O_CLOEXEC, 0666);
    if (descriptor >= 0) return File(descriptor, path);
    if (pipe_flags == 0 || errno != ENXIO) return SystemError(path, "open");
    StopIfAsked();
    poll(nullptr, 0, kPipeWaitMilliseconds);  // The pipe has no reader yet.
  }
}

File::File(int descriptor, std::string name)
    : descriptor_(descriptor), awaited_(EventsToAwait(descriptor)), name_(std::move(name)) {}

void File::WaitFor(int16_t events) const {
  pollfd wanted{descriptor_, events, 0};
  while ((awaited_ & events) != 0 && poll(&wanted, 1, kPipeWaitMilliseconds) <= 0) StopIfAsked();
}

absl::StatusOr<File> File::OpenInput(const std::string& path) { return Open(path, O_RDONLY); }

File::File(File&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)),
      awaited_(other.awaited_),
      name_(std::move(other.name_)) {}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(awaited_, other.awaited_);
  std::swap(name_, other.name_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

absl::StatusOr<size_t> File::Read(std::span<char> into) const {
  while (true) {
    WaitFor(POLLIN);
    const ssize_t size = read(descriptor_, into.data(), into.size());
    if (size >= 0) return static_cast<size_t>(size);
    if (errno != EINTR && errno != EAGAIN) return SystemError(name_, "read");
  }
}

absl::StatusOr<std::string> File::ReadAt(Count offset, size_t bytes) const {
  std::string text(bytes, '\0');
  for (size_t done = 0; done < bytes;) {
    const ssize_t size =
        pread(descriptor_, &text[done], bytes - done, static_cast<off_t>(offset + done));
    if (size == 0) return Failure(name_, ": it was cut short while it was read");
    if (size < 0 && errno != EINTR) return SystemError(name_, "read");
    if (size > 0) done += static_cast<size_t>(size);
  }
  return text;
}

absl::Status File::Write(absl::string_view bytes) const {
  while (!bytes.empty()) {
    WaitFor(POLLOUT);
    const ssize_t size = write(descriptor_, bytes.data(), bytes.size());
    if (size < 0 && errno != EINTR && errno != EAGAIN) return SystemError(name_, "write");
    if (size > 0) bytes.remove_prefix(static_cast<size_t>(size));
  }
  return absl::OkStatus();
}

absl::Status File::Sync() const {
  return fsync(descriptor_) == 0 ? absl::OkStatus() : SystemError(name_, "write");
}

AtomicFile::AtomicFile(File file, std::string path, std::string draft_path)
    : file_(std::move(file)), path_(std::move(path)), draft_path_(std::move(draft_path)) {}

AtomicFile::AtomicFile(AtomicFile&& other) noexcept
    : file_(std::move(other.file_)),
      path_(std::move(other.path_)),
      draft_path_(std::exchange(other.draft_path_, "")),
      pending_(std::move(other.pending_)) {}

AtomicFile::~AtomicFile() {
  if (!draft_path_.empty()) unlink(draft_path_.c_str());
}

absl::StatusOr<AtomicFile> AtomicFile::Create(const std::string& path) {
  std::error_code error;
  const bool exists = fs::exists(path, error);
  if (path == "-" || (exists && !fs::is_regular_file(path, error))) {
    TAILORS_ASSIGN_OR_RETURN(File file, File::Open(path, O_WRONLY));
    return AtomicFile(std::move(file), path, "");
  }
  // Renaming over a symbolic link would replace the link, not the file.
  std::string target = exists ? fs::canonical(path, error).string() : path;
  if (!exists && fs::is_symlink(path, error))
    target = fs::path(path).parent_path() / fs::read_symlink(path, error);
  std::string draft = absl::StrCat(target, ".", absl::Hex(std::random_device()()), kDraftSuffix);
  absl::StatusOr<File> file = File::Open(draft, O_WRONLY | O_CREAT | O_EXCL);
  if (!file.ok()) return SystemError(path, "create");
  return AtomicFile(*std::move(file), std::move(target), std::move(draft));
}

absl::Status AtomicFile::Write(absl::string_view bytes) {
  pending_.append(bytes.data(), bytes.size());
  return pending_.size() < kBlockBytes ? absl::OkStatus() : Flush();
}

absl::Status AtomicFile::Flush() {
  const bool written = file_.Write(pending_).ok();
  pending_.clear();
  return written ? absl::OkStatus() : SystemError(path_, "write");
}

absl::Status AtomicFile::Commit() {
  TAILORS_RETURN_IF_ERROR(Flush());
  if (draft_path_.empty()) return absl::OkStatus();
  TAILORS_RETURN_IF_ERROR(file_.Sync());
  if (rename(draft_path_.c_str(), path_.c_str()) != 0) return SystemError(path_, "write");
  draft_path_.clear();
  return absl::OkStatus();
}

absl::Status ForEachBlock(const std::string& path,
                          absl::FunctionRef<absl::Status(absl::string_view)> visit) {
  TAILORS_ASSIGN_OR_RETURN(const File file, File::OpenInput(path));
  std::vector<char> block(kBlockBytes);
  while (true) {
    StopIfAsked();
    TAILORS_ASSIGN_OR_RETURN(const size_t size, file.Read(block));
    if (size == 0) return absl::OkStatus();
    TAILORS_RETURN_IF_ERROR(visit({block.data(), size}));
  }
}

absl::Status WriteFile(const std::string& path, absl::string_view bytes) {
  TAILORS_ASSIGN_OR_RETURN(AtomicFile file, AtomicFile::Create(path));
  TAILORS_RETURN_IF_ERROR(file.Write(bytes));
  return file.Commit();
}

absl::StatusOr<std::string> ReadFile(const std::string& path) {
  std::string bytes;
  TAILORS_RETURN_IF_ERROR(ForEachBlock(path, [&](absl::string_view block) {
    bytes.append(block.data(), block.size());
    return absl::OkStatus();
  }));
  return bytes;
}

absl::StatusOr<std::string> HashFile(const std::string& path) {
  Hasher hasher;
  TAILORS_RETURN_IF_ERROR(ForEachBlock(path, [&](absl::string_view block) {
    hasher.Add(block);
    return absl::OkStatus();
  }));
  return hasher.Hex();
}

absl::Status MakeFolder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  return error ? Failure(path, ": cannot create the folder: ", error.message()) : absl::OkStatus();
}

absl::Status ForEachLine(const std::string& path,
                         absl::FunctionRef<absl::Status(absl::string_view, Count)> visit) {
  std::string line;
  Count offset = 0;
  TAILORS_RETURN_IF_ERROR(ForEachBlock(path, [&](absl::string_view block) {
    for (size_t end = block.find('\n'); end != absl::string_view::npos; end = block.find('\n')) {
      line.append(block.data(), end);
      TAILORS_RETURN_IF_ERROR(visit(line, offset));
      offset += line.size() + 1;
      line.clear();
      block.remove_prefix(end + 1);
    }
    line.append(block.data(), block.size());
    return absl::OkStatus();
  }));
  return line.empty() ? absl::OkStatus() : visit(line, offset);
}

}  // namespace tailors::internal
