#include "platform/workload/relations/value_text.h"

#include <algorithm>
#include <iomanip>
#include <sstream>
#include <vector>

#include <fmt/format.h>

#include "platform/support/wording.h"

// Neither writing nor reading recurses: a list is a record nested as deeply as the list is long,
// which could overflow the stack.

namespace joinsim {
namespace {

char closingMarkOf(const Constructor& constructor) {
  return constructor.branch.empty() ? ']' : ')';
}

class RecordWriter {
 public:
  RecordWriter(const Dictionary& dictionary, bool quotes)
      : dictionary_(dictionary), quotes_(quotes) {}

  std::string write(Value record) && {
    open(record);
    while (!open_.empty() && text_.size() <= kLongestRecordText) {
      auto& [constructor, fields, written] = open_.back();
      if (written == fields.size()) {
        text_ += closingMarkOf(*constructor);
        open_.pop_back();
        continue;
      }
      if (written > 0) text_ += ", ";
      const Type type = constructor->fields[written].kind;
      const Value field = fields[written++];
      if (type == Type::record) {
        open(field);
      } else if (type == Type::symbol && quotes_) {
        std::ostringstream quoted;
        quoted << std::quoted(dictionary_.symbols.decode(field));
        text_ += quoted.str();
      } else {
        text_ += textOf(field, type, dictionary_);
      }
    }
    return std::move(text_);
  }

 private:
  struct Open {
    const Constructor* constructor;
    std::span<const Value> fields;
    std::size_t written;
  };

  void open(Value record) {
    if (record == RecordTable::kNil) {
      text_ += "nil";
      return;
    }
    const Constructor& constructor =
        dictionary_.constructors[dictionary_.records.constructorOf(record)];
    if (!constructor.branch.empty()) {
      text_ += '$' + constructor.branch;
      if (constructor.fields.empty()) return;
    }
    text_ += constructor.branch.empty() ? '[' : '(';
    open_.push_back({&constructor, dictionary_.records.fieldsOf(record), 0});
  }

  const Dictionary& dictionary_;
  const bool quotes_;
  std::string text_;
  std::vector<Open> open_;
};

class RecordReader {
 public:
  RecordReader(std::string_view text, Dictionary& dictionary)
      : rest_(text), dictionary_(dictionary) {}

  Value read(unsigned composite) {
    std::optional<Value> value = open(composite);
    while (!open_.empty()) {
      auto& [index, fields] = open_.back();
      const Constructor& constructor = dictionary_.constructors[index];
      if (value) fields.push_back(*value);
      if (fields.size() == constructor.fields.size()) {
        expect(closingMarkOf(constructor));
        value = dictionary_.records.encode(index, fields);
        open_.pop_back();
        continue;
      }
      if (!fields.empty()) expect(',');
      const ValueType type = constructor.fields[fields.size()];
      value = type.kind == Type::record ? open(type.composite)
                                        : readField(type.kind, closingMarkOf(constructor));
    }
    skipBlanks();
    if (!rest_.empty()) refuse("its end");
    return *value;
  }

 private:
  struct Open {
    unsigned constructor;
    std::vector<Value> fields;
  };

  [[noreturn]] void refuse(std::string_view expected) const {
    throw BadRecord(fmt::format("expected {}, found {}", expected,
                                rest_.empty() ? "its end" : inQuotes(rest_)));
  }

  void skipBlanks() { rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size())); }

  bool take(std::string_view word) {
    skipBlanks();
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  void expect(char mark) {
    if (!take({&mark, 1})) refuse(fmt::format("'{}'", mark));
  }

  std::string_view upTo(std::string_view marks) const {
    return rest_.substr(0, rest_.find_first_of(marks));
  }

  /// Gives the value at once if it has no fields to read.
  std::optional<Value> open(unsigned composite) {
    const std::vector<Constructor>& all = dictionary_.constructors;
    auto found = std::ranges::find(all, composite, &Constructor::composite);
    if (found->branch.empty()) {
      if (take("nil")) return RecordTable::kNil;
      expect('[');
    } else {
      expect('$');
      const std::string_view name = upTo("(,)] \t");
      found = std::ranges::find(all, name, &Constructor::branch);
      if (found == all.end() || found->composite != composite) refuse("a branch of its type");
      take(name);
      if (found->fields.empty()) {
        take("()");
        return dictionary_.records.encode(static_cast<unsigned>(found - all.begin()), {});
      }
      expect('(');
    }
    open_.push_back({static_cast<unsigned>(found - all.begin()), {}});
    return std::nullopt;
  }

  Value readField(Type type, char closingMark) {
    if (type == Type::symbol && take("\"")) return readQuoted();
    skipBlanks();
    const std::string_view field =
        upTo(std::string{',', closingMark} + (type == Type::symbol ? "" : " \t"));
    std::optional<Value> value;
    if (type == Type::symbol) {
      value = dictionary_.symbols.encode(field);
    } else if (type == Type::floatingPoint) {
      value = parseFloat(field);
    } else if (const auto number = parseInteger(field)) {
      value = encodeNumber(*number, type);
    }
    if (!value) refuse(fmt::format("a value of type {}", nameOf(type)));
    take(field);
    return *value;
  }

  Value readQuoted() {
    std::string symbol;
    for (; !rest_.empty() && rest_.front() != '"'; rest_.remove_prefix(1)) {
      if (rest_.front() == '\\' && rest_.size() > 1) rest_.remove_prefix(1);
      symbol += rest_.front();
    }
    expect('"');
    return dictionary_.symbols.encode(symbol);
  }

  std::string_view rest_;
  Dictionary& dictionary_;
  std::vector<Open> open_;
};

}  // namespace

std::string textOf(Value value, Type type, const Dictionary& dictionary, bool quotesFields) {
  if (type == Type::record) return RecordWriter(dictionary, quotesFields).write(value);
  return type == Type::symbol ? dictionary.symbols.decode(value) : textOfNumber(value, type);
}

Value parseRecord(std::string_view text, unsigned composite, Dictionary& dictionary) {
  return RecordReader(text, dictionary).read(composite);
}

}  // namespace joinsim
