#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include <boost/container_hash/hash.hpp>

#include "platform/workload/relations/value.h"

namespace joinsim {

/// A record type, or one branch of an algebraic type.
struct Constructor {
  std::string branch;  ///< empty for a record type
  unsigned composite = 0;
  std::vector<ValueType> fields;
};

/// Numbers records in the order in which they are first seen, so each comes after its fields.
class RecordTable {
 public:
  static constexpr Value kNil = 0;

  Value encode(unsigned constructor, std::span<const Value> fields);
  /// The number of records, including nil.
  std::size_t size() const { return starts_.size(); }
  // `record` must not be nil in these two.
  unsigned constructorOf(Value record) const { return words_[starts_[record - 1]]; }
  std::span<const Value> fieldsOf(Value record) const {
    return {words_.data() + starts_[record - 1] + 1, words_.data() + starts_[record]};
  }

 private:
  std::vector<Value> words_;  ///< each record's constructor, followed by its fields
  std::vector<std::size_t> starts_{0};
  std::unordered_map<std::vector<Value>, Value, boost::hash<std::vector<Value>>> values_;
};

/// Maps symbols (strings) and records to the 32-bit values that stand for them in the hardware.
struct Dictionary {
  std::vector<Constructor> constructors;
  SymbolTable symbols;
  RecordTable records;

  /// Renumbers the symbols in sorted order. Returns the new value of each old one.
  std::vector<Value> sortSymbols();
};

}  // namespace joinsim
