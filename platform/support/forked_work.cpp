#include "platform/support/forked_work.h"

#include <array>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <list>
#include <poll.h>
#include <stdexcept>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>
#include <utility>

namespace joinsim {
namespace {

/// A forked child process, and the reply that it has written to its pipe so far.
class Fork {
 public:
  Fork(std::size_t index, const std::function<std::string(std::size_t)>& work) : index_(index) {
    std::array<int, 2> ends{};
    child_ = pipe(ends.data()) == 0 ? fork() : -1;
    if (child_ < 0) throw std::system_error(errno, std::generic_category(), "cannot fork");
    if (child_ == 0) workAndExit(work, ends[1]);
    close(ends[1]);
    pipe_ = ends[0];
  }
  Fork(const Fork&) = delete;
  Fork& operator=(const Fork&) = delete;
  ~Fork() {
    close(pipe_);
    if (child_ == 0) return;
    kill(child_, SIGKILL);
    waitpid(child_, nullptr, 0);
  }

  std::size_t index() const { return index_; }
  pollfd wanted() const { return {pipe_, POLLIN, 0}; }

  /// Returns whether the reply is whole.
  bool readSome() {
    std::array<char, 1 << 16> buffer{};
    const ssize_t got = read(pipe_, buffer.data(), buffer.size());
    if (got > 0) reply_.append(buffer.data(), static_cast<std::size_t>(got));
    return got == 0;
  }

  std::string finish() {
    int status = 0;
    waitpid(std::exchange(child_, 0), &status, 0);
    if (WIFSIGNALED(status)) reply_ = strsignal(WTERMSIG(status));
    if (status != 0) throw std::runtime_error("a forked process failed: " + reply_);
    return std::move(reply_);
  }

 private:
  // The child ends with _exit(), since it must not close or flush the parent's files and buffers.
  [[noreturn]] void workAndExit(const std::function<std::string(std::size_t)>& work,
                                int out) const {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int status = 0;
    std::string reply;
    try {
      reply = work(index_);
    } catch (const std::exception& error) {
      reply = error.what();
      status = 1;
    }
    std::FILE* stream = fdopen(out, "w");
    const bool isSent = std::fwrite(reply.data(), 1, reply.size(), stream) == reply.size();
    _exit(std::fclose(stream) == 0 && isSent ? status : 1);
  }

  std::size_t index_;
  pid_t child_ = 0;
  int pipe_ = -1;
  std::string reply_;
};

}  // namespace

std::vector<std::string> runInForks(std::size_t count, unsigned jobs,
                                    const std::function<std::string(std::size_t)>& work,
                                    const std::function<void(std::size_t done)>& onProgress) {
  constexpr int kLongestWaitMilliseconds = 100;
  std::vector<std::string> replies(count);
  std::list<Fork> running;
  for (std::size_t started = 0; started < count || !running.empty();) {
    while (started < count && running.size() < jobs) running.emplace_back(started++, work);
    std::vector<pollfd> pipes;
    for (const Fork& fork : running) pipes.push_back(fork.wanted());
    poll(pipes.data(), pipes.size(), kLongestWaitMilliseconds);
    onProgress(started - running.size());
    auto pipe = pipes.begin();
    running.remove_if([&](Fork& fork) {
      if (pipe++->revents == 0 || !fork.readSome()) return false;
      replies[fork.index()] = fork.finish();
      return true;
    });
  }
  return replies;
}

}  // namespace joinsim
