#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "platform/workload/datalog/program.h"
#include "platform/workload/facts/fact_writer.h"
#include "platform/workload/relations/content_hash.h"

namespace joinsim {

/// Receives the tuples that a run derives. It counts them, hashes them and writes them to the
/// output files as they arrive, but does not store them. Each tuple must be added exactly once.
class Answer {
 public:
  /// Starts with the relations that no rule derives. With `outputFolder`, each .output relation is
  /// written to its files there. With `prints`, the text of the relations with IO=stdout is kept
  /// for printed().
  explicit Answer(const Program& program, const std::optional<NamedFile>& outputFolder = {},
                  bool prints = false);

  /// The dictionary to which host calls add the symbols and records that they create. Null if the
  /// program makes no host calls.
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

  /// Whether a relation's tuples are written out. If they are not, and dictionary() is null, the
  /// caller may add just their Fingerprint.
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
  std::vector<std::pair<std::string, const FactWriter*>> printers_;  ///< heading and writer
  std::vector<FactWriter*> writers_;                                 ///< of all relations
};

}  // namespace joinsim
