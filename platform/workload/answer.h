#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "platform/workload/datalog/program.h"
#include "platform/workload/facts/fact_writer.h"
#include "platform/workload/relations/content_hash.h"

namespace joinsim {

/// Takes the tuples of a program's relations, each once, and counts, digests and writes them as
/// they come. It holds none.
class Answer {
 public:
  /// Starts with the relations that no rule derives. With `outputFolder`, each .output relation is
  /// written to its files there. If it `prints`, it keeps the text of those with IO=stdout.
  explicit Answer(const Program& program, const std::optional<NamedFile>& outputFolder = {},
                  bool prints = false);

  /// Where the host enters the symbols and records that it makes. Null if the program makes none.
  const std::shared_ptr<Dictionary>& dictionary() const { return dictionary_; }

  void add(unsigned relation, Tuple tuple) {
    Gathered& gathered = relations_[relation];
    gathered.fingerprint.add(content_ ? content_->of(tuple, gathered.columns)
                                      : TupleHash::of(tuple));
    for (const auto& writer : gathered.writers) writer->write(tuple);
  }

  /// Adds tuples that lie one after another.
  void addRows(unsigned relation, std::span<const Value> rows, std::size_t arity) {
    for (; !rows.empty(); rows = rows.subspan(arity)) add(relation, rows.first(arity));
  }

  /// Whether a relation goes to a file. If not, and without a dictionary(), its tuples can be given
  /// as their fingerprint.
  bool writes(unsigned relation) const { return !relations_[relation].writers.empty(); }
  void add(unsigned relation, const Fingerprint& tuples) {
    relations_[relation].fingerprint += tuples;
  }

  /// For a relation whose tuples were only counted.
  void setCount(unsigned relation, std::uint64_t count) {
    relations_[relation].fingerprint.count = count;
    relations_[relation].isCountOnly = true;
  }
  bool agreesWith(unsigned relation, const Fingerprint& expected) const {
    return relations_[relation].isCountOnly ? of(relation).count == expected.count
                                            : of(relation) == expected;
  }

  /// Whether an output file could not be written. If so, close() throws the cause.
  bool hasFailed() const;
  void close();
  /// Puts the output files in place.
  void commit();
  /// The relations with IO=stdout, as Soufflé prints them.
  std::string printed() const;

  const Fingerprint& of(unsigned relation) const { return relations_[relation].fingerprint; }

 private:
  struct Gathered {
    Columns columns;
    Fingerprint fingerprint;
    bool isCountOnly = false;
    std::vector<std::unique_ptr<FactWriter>> writers;
  };

  std::shared_ptr<Dictionary> dictionary_;
  std::optional<ContentHash> content_;
  std::vector<Gathered> relations_;
  std::vector<std::pair<std::string, const FactWriter*>> printers_;  ///< each after its heading
  std::vector<FactWriter*> writers_;                                 ///< of all relations
};

}  // namespace joinsim
