#pragma once

namespace joinsim::cli {

/// From now on, the first SIGINT or SIGTERM only sets isInterrupted(), so that the work can end
/// cleanly. A second signal ends the process.
void stopOnSignals();
bool isInterrupted();

}  // namespace joinsim::cli
