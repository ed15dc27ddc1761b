#include "platform/engines/gpulog/published_algebra.h"

#include <algorithm>
#include <utility>

#include "modules/gpulog/kernels/sets.h"

namespace joinsim::gpulog {
namespace {

Rows wide(std::uint64_t rows, std::size_t width = 1) {
  return {.width = width, .size = rows, .valueWords = kWide};
}

}  // namespace

PublishedAlgebra::PublishedAlgebra(Gpu& gpu, KernelLibrary& library, const Hardware& hardware,
                                   const Context& context)
    : gpu_(gpu),
      library_(library),
      hardware_(hardware),
      context_(context),
      relations_(program_.relations.size()) {
  for (unsigned relation = 0; relation < relations_.size(); ++relation) indexFor(relation, {});
  for (const std::vector<Task>& tasks : context.tasks) {
    for (const Task& task : tasks) {
      for (const CompiledRule::Kernel& kernel : task.compiled.kernels) {
        for (const auto& [atom, key] : kernel.inners) {
          Index& index = indexFor(task.rule.body[atom].relation, key);
          index.isProbed = true;
          if (!key.empty()) index.tables.try_emplace(key.size(), hardware.hisa.table, key.size());
        }
      }
    }
  }
}

PublishedAlgebra::Index& PublishedAlgebra::indexFor(unsigned relation, const ColumnList& key) {
  const ColumnList order = keyFirst(program_.relations[relation].facts.arity(), key);
  std::deque<Index>& indexes = relations_[relation].indexes;
  for (Index& index : indexes) {
    if (index.full.order == order) return index;
  }
  return indexes.emplace_back(Index{{{}, order}});
}

// The driver carves small buffers out of a page that it already has. Freeing any buffer waits for
// the device, which is charged here.
Buffer PublishedAlgebra::allocate(const Rows& shape) {
  if (shape.size > 0) gpu_.synchronise();
  return library_.allocate(
      shape, shape.bytes() < kPageBytes ? Allocator::Source::pool : Allocator::Source::driver);
}

Array PublishedAlgebra::allocate(std::uint64_t rows, std::size_t width) {
  return {allocate(wide(rows, width))};
}

Array PublishedAlgebra::cleared(std::uint64_t rows, std::size_t width) {
  Array array = allocate(rows, width);
  library_.clear(array);
  return array;
}

Array PublishedAlgebra::allocateLike(const Array& pointers, std::uint64_t size) {
  return {allocate(wide(size)), pointers.order};
}

Array PublishedAlgebra::pointTo(const Array& rows, const ColumnList& order) {
  Array pointers = cleared(rows.size);
  pointers.order = order;
  library_.pointTo(rows, pointers);
  gpu_.synchronise();
  return pointers;
}

Array PublishedAlgebra::sortedPointers(const Array& rows, const ColumnList& order) {
  Array pointers = pointTo(rows, order);
  context_.begin(Step::sort);
  Buffer spare = allocate(wide(pointers.size));
  library_.sort(pointers, spare);
  gpu_.synchronise();
  return pointers;
}

Array PublishedAlgebra::unique(const Array& pointers) {
  context_.begin(Step::deduplication);
  Array kept = allocateLike(pointers, pointers.size);
  library_.unique(pointers, kept);
  return kept;
}

PublishedAlgebra::Set PublishedAlgebra::makeSet(Array rows) {
  if (rows.size == 0) return {};
  Array pointers = unique(sortedPointers(rows, allColumns(rows.width)));
  return {std::move(rows), std::move(pointers)};
}

PublishedAlgebra::Set PublishedAlgebra::flatten(const Array& pointers) {
  Array rows = cleared(pointers.size, pointers.order.size());
  library_.flatten(pointers, rows);
  gpu_.synchronise();
  Array moved = pointTo(rows, pointers.order);
  return {std::move(rows), std::move(moved)};
}

PublishedAlgebra::Set PublishedAlgebra::unite(const Set& first, const Set& second) {
  context_.begin(Step::deduplication);
  Array both = allocateLike(first.pointers, first.pointers.size + second.pointers.size);
  library_.clear(both);
  library_.merge(first.pointers, second.pointers, both);
  gpu_.synchronise();
  return flatten(unique(both));
}

Array PublishedAlgebra::join(const JoinCall& call) {
  context_.begin(Step::join);
  const std::uint64_t outerRows = call.outer.order.empty() ? 1 : call.outer.size;
  if (outerRows == 0) return {};
  Array counts = cleared(outerRows);
  const std::uint64_t results = library_.countMatches(call, counts);
  if (results == 0) return {};
  Array offsets = allocate(outerRows);
  library_.copy(counts, offsets);
  library_.scan(offsets);
  Array rows = cleared(results, call.plan.output.size());
  library_.writeMatches(call, counts, offsets, rows);
  gpu_.synchronise();
  return rows;
}

// Two passes: the program clears the table, and then marks each slot as empty.
void PublishedAlgebra::buildTable(const Array& pointers, HashTable& table) {
  context_.begin(Step::index);
  table.setSlots({});
  table.setSlots(allocate(table.shapeFor(pointers.size)));
  library_.clear(table.slots());
  library_.clear(table.slots());
  gpu_.synchronise();
  library_.insertKeys(pointers, table);
  gpu_.synchronise();
}

// The authors index every DELTA by its first column, though it is only ever scanned.
void PublishedAlgebra::buildUnusedTable(const Array& pointers) {
  HashTable table(hardware_.hisa.table, 1);
  buildTable(pointers, table);
}

void PublishedAlgebra::load(unsigned relation) {
  const Tuples& facts = program_.relations[relation].facts;
  if (facts.size() == 0) return;
  Array rows = allocate(facts.size(), facts.arity());
  library_.upload(inOrder(facts, hardware_.inputs), rows);
  insert(relations_[relation], makeSet(std::move(rows)));
  if (!program_.isDerived(relation)) relations_[relation].delta = {};
}

std::uint64_t PublishedAlgebra::derive(const Task& task) {
  const Array noColumns;
  const Array* outer = &noColumns;
  if (const auto atom = task.compiled.outerAtom) {
    const Stored& stored = relations_[task.rule.body[*atom].relation];
    outer = task.readsDelta ? &stored.delta : &stored.indexes.front().full;
    if (outer->size == 0) return 0;
  }
  Set results;
  for (const CompiledRule::Kernel& kernel : task.compiled.kernels) {
    JoinCall call{kernel.join, kernel.mayRepeat, *outer};
    for (const auto& [atom, key] : kernel.inners) {
      const Index& index = indexFor(task.rule.body[atom].relation, key);
      const bool hasTable = !key.empty() && index.full.size > 0;
      call.inners.push_back({index.full, hasTable ? &index.tables.at(key.size()) : nullptr});
    }
    Array rows = join(call);
    if (rows.size == 0) return 0;
    results = {};
    results = makeSet(std::move(rows));
    outer = &results.pointers;
  }
  const std::uint64_t count = results.rows.size;
  Set& fresh = relations_[task.rule.head].fresh;
  fresh = fresh.pointers.size > 0 ? unite(fresh, results) : std::move(results);
  return count;
}

std::uint64_t PublishedAlgebra::update(unsigned relation) {
  Stored& stored = relations_[relation];
  Set fresh = std::exchange(stored.fresh, {});
  stored.delta = {};
  if (fresh.pointers.size == 0) return 0;

  context_.begin(Step::populateDelta);
  Array missing = allocateLike(fresh.pointers, fresh.pointers.size);
  library_.clear(missing);
  library_.difference(fresh.pointers, stored.indexes.front().full, missing);
  if (missing.size == 0) return 0;

  context_.begin(Step::index);
  Set delta = flatten(missing);
  missing = {};
  fresh = {};
  buildUnusedTable(delta.pointers);
  insert(stored, std::move(delta));
  return stored.delta.size;
}

void PublishedAlgebra::insert(Stored& stored, Set delta) {
  for (Index& index : stored.indexes) {
    context_.begin(Step::index);
    if (&index != &stored.indexes.front()) {
      merge(index, sortedPointers(delta.rows, index.full.order));
    } else {
      merge(index, delta.pointers);
    }
    for (auto& [length, table] : index.tables) buildTable(index.full, table);
  }
  stored.delta = std::move(delta.pointers);
  stored.rows.push_back(std::move(delta.rows));
}

// FULL and the spare buffer swap places, so an eager merge that needs more room replaces both.
void PublishedAlgebra::merge(Index& index, const Array& delta) {
  if (index.full.size == 0) {
    context_.begin(Step::merge);
    index.full = allocateLike(delta, delta.size);
    library_.copy(delta, index.full);
    return library_.makeFull(index.full, index.isProbed);
  }
  const std::uint64_t size = index.full.size + delta.size;
  const bool regrows = index.spare.capacity() < size;
  const std::uint64_t room = roomForMerge(index.full.size, delta.size);
  const auto regrow = [&](std::uint64_t pointers) {
    context_.begin(Step::mergeBuffers);
    index.spare = {};
    const bool isSmall = wide(pointers).bytes() < kPageBytes;
    index.spare = {isSmall ? allocate(wide(pointers))
                           : library_.allocate(wide(pointers), Allocator::Source::regrown),
                   delta.order};
  };
  if (regrows) regrow(room);
  context_.begin(Step::merge);
  index.spare.size = size;
  library_.merge(index.full, delta, index.spare);
  gpu_.synchronise();
  std::swap(index.full, index.spare);
  if (regrows) regrow(room > size ? room : 0);
}

// The room for later DELTAs may take a tenth of the memory that is free.
std::uint64_t PublishedAlgebra::roomForMerge(std::uint64_t full, std::uint64_t delta) const {
  const std::uint64_t wanted = hardware_.hisa.hasEagerBuffers ? hardware_.hisa.eagerFactor : 1;
  const std::uint64_t fitting = gpu_.allocator().freeBytes() / 10 / wide(delta).bytes();
  return full + delta * std::clamp<std::uint64_t>(fitting, 1, wanted);
}

void PublishedAlgebra::finish(unsigned relation) {
  Stored& stored = relations_[relation];
  stored.delta = {};
  for (Index& index : stored.indexes) index.spare = {};
  const Array& full = stored.indexes.front().full;
  if (full.size == 0) return;
  if (hardware_.rebuildsFull) rebuild(stored);
  if (program_.relations[relation].isReported()) {
    storedAt_ = std::max(storedAt_, library_.store(stored.rows));
  }
  library_.deliver(full, stored.rows, relation, context_.answer);
}

// The authors switch this off for the runs whose memory would not allow it.
void PublishedAlgebra::rebuild(Stored& stored) {
  Array& full = stored.indexes.front().full;
  const HashTable sized(hardware_.hisa.table, 1);
  const std::uint64_t needed = wide(full.size, full.order.size() + 1).bytes() +
                               sized.shapeFor(full.size).bytes() + kPageBytes;
  if (needed > gpu_.allocator().freeBytes()) return;
  context_.begin(Step::index);
  Set flat = flatten(full);
  buildUnusedTable(flat.pointers);
  static_cast<Buffer&>(full) = std::move(flat.pointers);
  // Any other index still leads to the old rows.
  if (stored.indexes.size() > 1) std::ranges::move(stored.rows, std::back_inserter(oldRows_));
  stored.rows.clear();
  stored.rows.push_back(std::move(flat.rows));
}

}  // namespace joinsim::gpulog
