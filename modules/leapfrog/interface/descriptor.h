#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "modules/leapfrog/evaluator/compiled_program.h"
#include "modules/leapfrog/evaluator/fault.h"

// Encodes and decodes the descriptor, which is a CompiledProgram as it lies in memory: a
// joinsim_descriptor, then the program's fields as 32-bit words in the order of their declaration,
// each list after its length.

namespace joinsim::leapfrog {

inline constexpr std::size_t kHeaderWords = sizeof(joinsim_descriptor) / sizeof(std::uint32_t);
/// The most bytes that may come before node 0.
inline constexpr std::uint32_t kMostDescriptorBytes = 1 << 23;

/// All of an image before node 0: the descriptor, and room for the directory.
std::vector<std::uint32_t> encodeDescriptor(const CompiledProgram& program, PageSize pageSize);

// Each of these halts the run if the words are not those of a valid program.

/// Needs the first kHeaderWords words.
joinsim_descriptor decodeHeader(std::span<const std::uint32_t> words, Fault& fault);
/// Needs the words of the header and of the program.
CompiledProgram decodeDescriptor(std::span<const std::uint32_t> words, Fault& fault);

/// The header of what encodeDescriptor() has made.
joinsim_descriptor headerOf(std::span<const std::uint32_t> words);
/// Recomputes the checksum in the header.
void seal(std::span<std::uint32_t> words);

}  // namespace joinsim::leapfrog
