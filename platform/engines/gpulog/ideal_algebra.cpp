#include "platform/engines/gpulog/ideal_algebra.h"

#include <algorithm>
#include <utility>

#include "modules/gpulog/kernels/sets.h"
#include "platform/engines/gpulog/library/read_back.h"

namespace joinsim::gpulog {

IdealAlgebra::IdealAlgebra(Gpu& gpu, const Hardware& hardware, const Context& context)
    : gpu_(gpu), inputs_(hardware.inputs), context_(context), fresh_(program_.relations.size()) {
  for (const Relation& relation : program_.relations) {
    relations_.emplace_back(gpu_, hardware.hisa, relation.facts.arity());
  }
  askForIndexes();
}

// A relation keeps only the indexes that were asked for before it got rows. Accesses with a key are
// asked for first, because an access with no key can reuse any of their indexes.
void IdealAlgebra::askForIndexes() {
  std::vector<unsigned> keyless;
  for (const std::vector<Task>& tasks : context_.tasks) {
    for (const Task& task : tasks) {
      if (task.readsDelta || program_.relations[task.rule.head].facts.size() > 0) {
        keyless.push_back(task.rule.head);
      }
      for (const CompiledRule::Kernel& kernel : task.compiled.kernels) {
        for (const auto& [atom, key] : kernel.inners) {
          if (key.empty()) {
            keyless.push_back(task.rule.body[atom].relation);
          } else {
            relations_[task.rule.body[atom].relation].accessBy(key);
          }
        }
      }
    }
  }
  for (const unsigned relation : keyless) relations_[relation].accessBy({});
}

void IdealAlgebra::load(unsigned relation) {
  const Tuples& facts = program_.relations[relation].facts;
  Buffer rows = gpu_.allocate(facts.size(), facts.arity());
  gpu_.upload(rows, inOrder(facts, inputs_).values());
  if (inputs_ == RowOrder::shuffled && rows.size > 0) rows = deduplicate(rows);
  insert(relations_[relation], std::move(rows));
}

std::uint64_t IdealAlgebra::derive(const Task& task) {
  Results& fresh = fresh_[task.rule.head];
  Buffer results = run(task);
  fresh.mayRepeat = fresh.mayRepeat || task.compiled.kernels.back().mayRepeat;
  return results.size > 0 ? fresh.parts.emplace_back(std::move(results)).size : 0;
}

Buffer IdealAlgebra::run(const Task& task) {
  Rows outer{.width = 0, .size = 1};
  if (const auto atom = task.compiled.outerAtom) {
    const Hisa& relation = relations_[task.rule.body[*atom].relation];
    outer = task.readsDelta ? relation.delta() : relation.full();
  }
  Buffer results;
  for (const CompiledRule::Kernel& kernel : task.compiled.kernels) {
    Join plan = kernel.join;
    for (std::size_t probe = 0; probe < plan.probes.size(); ++probe) {
      Hisa& inner = relations_[task.rule.body[kernel.inners[probe].atom].relation];
      const Hisa::Access access = inner.accessBy(kernel.inners[probe].key);
      plan.probes[probe].sorted = inner.sorted(access);
      plan.probes[probe].table = access.table;
    }
    context_.begin(Step::join);
    results = join(gpu_, plan, outer);
    if (results.size == 0) break;
    if (kernel.mayRepeat && &kernel != &task.compiled.kernels.back()) {
      results = deduplicate(results);
    }
    outer = results;
  }
  return results;
}

Buffer IdealAlgebra::deduplicate(const Rows& rows) {
  const ColumnList columns = allColumns(rows.width);
  context_.begin(Step::sort);
  const Buffer index = sortRows(gpu_, rows, 0, columns);
  context_.begin(Step::deduplication);
  return distinctRows(gpu_, {rows, index, columns});
}

std::uint64_t IdealAlgebra::update(unsigned relation) {
  Results results = std::exchange(fresh_[relation], {});
  Hisa& stored = relations_[relation];
  if (results.parts.empty()) {
    stored.append({});
    return 0;
  }
  if (program_.isStreamed(relation) && !results.mayRepeat) {
    deliver(relation, results.parts.front());
    return results.parts.front().size;
  }

  context_.begin(Step::deduplication);
  Buffer fresh = deduplicate(concatenate(gpu_, std::move(results.parts)));
  if (stored.full().size > 0) {
    context_.begin(Step::populateDelta);
    fresh = subtract(gpu_, fresh, stored.sorted(stored.accessBy({})));
  }
  insert(stored, std::move(fresh));
  return stored.delta().size;
}

void IdealAlgebra::insert(Hisa& relation, Buffer sorted) {
  context_.begin(Step::merge);
  relation.append(std::move(sorted));
  context_.begin(Step::index);
  relation.sortDelta();
  context_.begin(Step::merge);
  relation.mergeDelta();
  context_.begin(Step::index);
  relation.buildTables();
}

void IdealAlgebra::finish(unsigned relation) {
  relations_[relation].dropSpares();
  deliver(relation, relations_[relation].full());
}

void IdealAlgebra::deliver(unsigned relation, const Rows& rows) {
  if (program_.relations[relation].isReported()) storedAt_ = std::max(storedAt_, gpu_.store(rows));
  readInto(context_.answer, relation, gpu_, rows);
}

}  // namespace joinsim::gpulog
