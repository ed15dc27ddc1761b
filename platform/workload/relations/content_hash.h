#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "platform/workload/relations/dictionary.h"
#include "platform/workload/relations/fact_format.h"
#include "platform/workload/relations/fingerprint.h"

namespace joinsim {

/// Hashes tuples by what their symbols and records hold. Two evaluators that make such values in
/// different orders give them different numbers, but the same hash.
class ContentHash {
 public:
  /// `dictionary` must outlive the ContentHash, and may grow meanwhile.
  explicit ContentHash(const Dictionary& dictionary) : dictionary_(&dictionary) {}

  TupleHash of(std::span<const Value> tuple, const Columns& columns) {
    catchUp();
    TupleHash hash;
    for (std::size_t column = 0; column < columns.size(); ++column) {
      hash.add(of(tuple[column], columns[column].type));
    }
    return hash;
  }

  /// The hash of the whole dictionary.
  std::uint64_t ofAll() {
    catchUp();
    return TupleHash::of(symbols_).result() ^ TupleHash::of(records_).result();
  }

 private:
  Value of(Value value, Type type) const {
    return type == Type::symbol ? symbols_[value] : type == Type::record ? records_[value] : value;
  }

  void catchUp() {
    const auto& [constructors, symbols, records] = *dictionary_;
    for (auto next = static_cast<Value>(symbols_.size()); next < symbols.size(); ++next) {
      symbols_.push_back(static_cast<Value>(std::hash<std::string>()(symbols.decode(next))));
    }
    for (auto next = static_cast<Value>(records_.size()); next < records.size(); ++next) {
      TupleHash hash;
      hash.add(records.constructorOf(next));
      auto type = constructors[records.constructorOf(next)].fields.begin();
      for (const Value field : records.fieldsOf(next)) hash.add(of(field, type++->kind));
      records_.push_back(static_cast<Value>(hash.result()));
    }
  }

  const Dictionary* dictionary_;
  std::vector<Value> symbols_;
  std::vector<Value> records_{RecordTable::kNil};
};

}  // namespace joinsim
