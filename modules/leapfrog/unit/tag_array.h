#pragma once

#include <span>
#include <vector>

#include "modules/base/divisor.h"
#include "modules/leapfrog/core/page_directory.h"
#include "modules/memory/replacement.h"

namespace joinsim::leapfrog {

/// Set-associative page tags, each with a `State` that has an EntryUse called `use`.
template <class State>
class TagArray {
 public:
  struct Entry : State {
    Cycles filledAt;
    std::uint64_t hitsBeforeFill = 0;

    bool isEmpty() const { return tag_ == kEmpty; }
    bool holds(PageTag page) const { return tag_ == static_cast<std::uint64_t>(page); }
    PageTag page() const { return static_cast<PageTag>(tag_); }

    void fill(PageTag page, Cycles now) {
      tag_ = static_cast<std::uint64_t>(page);
      this->use.last = filledAt = now;
      hitsBeforeFill = this->use.hits;
    }
    void clear() { tag_ = kEmpty; }

   private:
    static constexpr std::uint64_t kEmpty = ~std::uint64_t{0};  ///< wider than any page's tag
    std::uint64_t tag_ = kEmpty;
  };

  TagArray(unsigned sets, unsigned ways, const memory::Replacement& replacement = {})
      : sets_(sets),
        ways_(ways),
        victims_(replacement, sets, ways),
        entries_(std::size_t{sets} * ways) {}

  // Scans every way with no early exit, because that branch would often be mispredicted.
  Entry* find(PageTag page) {
    Entry* found = nullptr;
    for (Entry& entry : setOf(page)) found = entry.holds(page) ? &entry : found;
    return found;
  }

  bool contains(PageTag page) const { return const_cast<TagArray*>(this)->find(page) != nullptr; }

  /// The entry that `page` should go to: its own, the first empty one, or the policy's victim.
  Entry& placeFor(PageTag page) {
    if (Entry* own = find(page)) return *own;
    const std::span<Entry> set = setOf(page);
    for (Entry& entry : set) {
      if (entry.isEmpty()) return entry;
    }
    for (const Entry& entry : set) {
      victims_.offer({static_cast<std::uint64_t>(entry.page()), entry.filledAt.count(),
                      entry.use.last.count(), entry.use.hits - entry.hitsBeforeFill});
    }
    return set[victims_.choose(static_cast<std::uint32_t>(page) % sets_)];
  }

  void restart() { victims_.restart(); }

  /// The entry's slot in the data memory: way × sets + set, so that a page and its slot have the
  /// same low address bits.
  std::size_t slotOf(const Entry& entry) const {
    return indexOf(entry) % ways_ * sets_.value() + indexOf(entry) / ways_;
  }

  std::span<const Entry> entries() const { return entries_; }

  /// Calls `visit` on each entry that holds one of `pages`.
  template <class Visit>
  void forEachIn(PageRange pages, Visit visit) {
    for (Entry& entry : entries_) {
      if (!entry.isEmpty() && pages.contains(entry.page())) visit(entry);
    }
  }

 private:
  std::size_t indexOf(const Entry& entry) const {
    return static_cast<std::size_t>(&entry - entries_.data());
  }

  std::span<Entry> setOf(PageTag page) {
    const std::size_t set = static_cast<std::uint32_t>(page) % sets_;
    return std::span(entries_).subspan(set * ways_.value(), ways_.value());
  }

  Divisor sets_;
  Divisor ways_;
  memory::VictimChooser victims_;
  std::vector<Entry> entries_;
};

}  // namespace joinsim::leapfrog
