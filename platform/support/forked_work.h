#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace joinsim {

/// Runs `work` for each index below `count`, each in a fork of this process and `jobs` at once, and
/// returns what each returned. SystemC allows one simulation per process, so forking is the way to
/// continue several from one state.
///
/// `onProgress` is told often how many are done. If it throws, the forks are killed. A fork that
/// throws or dies causes a std::runtime_error.
std::vector<std::string> runInForks(
    std::size_t count, unsigned jobs, const std::function<std::string(std::size_t)>& work,
    const std::function<void(std::size_t done)>& onProgress = [](std::size_t) {});

}  // namespace joinsim
