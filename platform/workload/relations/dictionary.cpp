#include "platform/workload/relations/dictionary.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace joinsim {

Value RecordTable::encode(unsigned constructor, std::span<const Value> fields) {
  std::vector<Value> key;
  key.reserve(1 + fields.size());
  key.push_back(constructor);
  std::ranges::copy(fields, std::back_inserter(key));
  const auto [entry, isNew] = values_.try_emplace(std::move(key), static_cast<Value>(size()));
  if (isNew) {
    words_.insert(words_.end(), entry->first.begin(), entry->first.end());
    starts_.push_back(words_.size());
  }
  return entry->second;
}

std::vector<Value> Dictionary::sortSymbols() {
  std::vector<Value> renumbered = symbols.sort();
  const RecordTable old = std::exchange(records, {});
  for (Value record = 1; record < old.size(); ++record) {
    const unsigned constructor = old.constructorOf(record);
    std::vector<Value> fields;
    for (const Value field : old.fieldsOf(record)) {
      const bool isSymbol = constructors[constructor].fields[fields.size()].kind == Type::symbol;
      fields.push_back(isSymbol ? renumbered[field] : field);
    }
    records.encode(constructor, fields);
  }
  return renumbered;
}

}  // namespace joinsim
