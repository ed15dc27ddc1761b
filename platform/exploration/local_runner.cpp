#include <sys/wait.h>

#include "platform/exploration/child_process.h"
#include "platform/exploration/runners.h"

namespace joinsim {

void runLocally(const Batch& batch, unsigned jobs, const std::function<bool()>& isInterrupted,
                const std::function<void(std::size_t)>& onProgress) {
  for (std::size_t started = 0, ended = 0;; onProgress(++ended)) {
    for (; started < batch.names.size() && started - ended < jobs && !isInterrupted(); ++started) {
      std::vector<std::string> command = SweepFolder::commandFor(batch.names[started], batch.check);
      command.insert(command.begin(), thisProgram());
      spawn({command, batch.folder.path(), SweepFolder::logOf(batch.names[started])});
    }
    if (started == ended) return;
    ::wait(nullptr);
  }
}

}  // namespace joinsim
