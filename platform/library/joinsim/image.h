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
  /// A column of a tuple: a whole number, a symbol, or the text of a float or a record.
  using Field = std::variant<std::int64_t, std::string>;

  std::filesystem::path program = {};
  std::string rules = {};  ///< the program's text, in place of a file
  std::map<std::string, std::filesystem::path> facts = {};  ///< by relation
  std::filesystem::path factDir = {};  ///< for the other input relations, as RELATION.facts
  /// By input relation, in place of its file.
  std::map<std::string, std::vector<std::vector<Field>>> tuples = {};
  /// By input relation, the options of its file, as in {"separator", ";"}. See docs/inputs.md.
  std::map<std::string, std::map<std::string, std::string>> factOptions = {};
  std::vector<std::string> variableOrder = {};  ///< the variables to join first, in every rule
  std::vector<std::filesystem::path> includeDirs = {};
  std::vector<std::string> macros = {};  ///< each as NAME or NAME=TEXT
};

/// A program and its facts, compiled for an Accelerator. Copy bytes() to any address that is a
/// multiple of 64, and write that address to JOINSIM_REG_DESCRIPTOR.
class Image {
 public:
  /// The columns of a tuple, as a fact file would have them.
  using Row = std::vector<std::string>;
  /// Reads the accelerator's memory, at an offset from the start of the image.
  using ReadMemory =
      std::function<void(std::uint64_t offset, unsigned char* into, std::size_t bytes)>;

  struct Record {
    std::string relation;
    Row row;
  };

  /// Throws std::runtime_error, naming file, line and cause, for bad input and for a program that
  /// is too wide for this hardware.
  explicit Image(const Workload& workload, const AcceleratorConfig& hardware = {});

  const std::vector<unsigned char>& bytes() const;

  /// A relation's place in the directory, and the first word of its records.
  unsigned indexOf(const std::string& relation) const;
  /// Whether its tuples come through the ring.
  bool isStreamed(const std::string& relation) const;

  /// Decodes the words of the ring from a tail up to a head.
  std::vector<Record> decode(const std::vector<std::uint32_t>& words) const;

  // When a run is done:
  std::uint64_t sizeOf(const std::string& relation, const ReadMemory& read) const;
  /// Of a relation that is not streamed.
  std::vector<Row> rowsOf(const std::string& relation, const ReadMemory& read) const;

 private:
  friend class HostCallServerBase;
  friend class Recorder;
  struct Contents;
  std::shared_ptr<const Contents> contents_;
};

}  // namespace joinsim
