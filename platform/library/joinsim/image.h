#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <joinsim/config.h>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace joinsim {

/// A Datalog program, and where its facts are.
struct Workload {
  /// One value of a tuple: a whole number, a symbol, or the text of a float or a record.
  using Field = std::variant<std::int64_t, std::string>;

  std::filesystem::path program = {};
  std::string rules = {};  ///< the program's text, in place of a file
  std::map<std::string, std::filesystem::path> facts = {};  ///< each relation's file
  std::filesystem::path factDir = {};  ///< for the other input relations, as RELATION.facts
  /// The rows of an input relation, under its name. They replace the relation's file.
  std::map<std::string, std::vector<std::vector<Field>>> tuples = {};
  /// The options for reading an input relation's file, as in {"separator", ";"}, under the
  /// relation's name. See docs/inputs.md.
  std::map<std::string, std::map<std::string, std::string>> factOptions = {};
  std::vector<std::string> variableOrder = {};  ///< the variables to join first, in every rule
  std::vector<std::filesystem::path> includeDirs = {};
  std::vector<std::string> macros = {};  ///< each as NAME or NAME=TEXT
};

/// A memory image: a program and its facts, compiled for an Accelerator. Copy bytes() to any
/// address that is a multiple of 64, and write that address to JOINSIM_REG_DESCRIPTOR.
class Image {
 public:
  /// The values of one tuple, as text in the form that a fact file has.
  using Row = std::vector<std::string>;
  /// Reads the accelerator's memory, at an offset from the start of the image.
  using ReadMemory =
      std::function<void(std::uint64_t offset, unsigned char* into, std::size_t bytes)>;

  /// One tuple from the result ring.
  struct Record {
    std::string relation;
    Row row;
  };

  /// Compiles `workload`. Throws a std::runtime_error that names the file, the line and the cause
  /// if the input is bad, or if a rule needs more than the hardware's widths, such as
  /// hardware.max_clauses.
  explicit Image(const Workload& workload, const AcceleratorConfig& hardware = {});

  const std::vector<unsigned char>& bytes() const;

  /// A relation's index in the image's directory. The index is also the first word of the
  /// relation's records in the result ring.
  unsigned indexOf(const std::string& relation) const;
  /// Whether a relation's tuples arrive through the result ring. Otherwise they stay in memory.
  bool isStreamed(const std::string& relation) const;

  /// Decodes the words of the result ring between RING_TAIL and RING_HEAD.
  std::vector<Record> decode(const std::vector<std::uint32_t>& words) const;

  // Call these two when a run is done.
  std::uint64_t sizeOf(const std::string& relation, const ReadMemory& read) const;
  /// Throws std::invalid_argument for a streamed relation, whose rows come from decode().
  std::vector<Row> rowsOf(const std::string& relation, const ReadMemory& read) const;

 private:
  friend class HostCallServerBase;
  friend class Recorder;
  struct Contents;
  std::shared_ptr<const Contents> contents_;
};

}  // namespace joinsim
