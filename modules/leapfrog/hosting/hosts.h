#pragma once

#include <functional>
#include <joinsim/blocks.h>
#include <memory>

#include "modules/leapfrog/accelerator.h"

// A host here is a wrapper: it constructs a user's block as its child, and takes the place of
// joinsim's own block in the accelerator.
namespace joinsim::leapfrog {

template <class Ports>
using BlockMaker = std::function<std::unique_ptr<Ports>(Clock&)>;

std::unique_ptr<IteratorBase> hostIterator(const char* name, Clock& clock,
                                           const BlockMaker<blocks::TrieReprPorts>& make,
                                           IteratorBase::Listener listener);
std::unique_ptr<Intersector> hostJoin(const char* name, Clock& clock,
                                      const BlockMaker<blocks::LeapfrogJoinPorts>& make);
std::unique_ptr<CoreBase> hostCore(const char* name, Clock& clock,
                                   const BlockMaker<blocks::CorePorts>& make, unsigned pes);
std::unique_ptr<UnitBase> hostUnit(const char* name, Clock& clock,
                                   const BlockMaker<blocks::UnitPorts>& make, unsigned pes);
std::unique_ptr<ArbiterBase> hostArbiter(const char* name, Clock& clock,
                                         const BlockMaker<blocks::ArbiterPorts>& make);
std::unique_ptr<PageMemBase> hostPageMem(const char* name, Clock& clock,
                                         const BlockMaker<blocks::PageMemPorts>& make);

}  // namespace joinsim::leapfrog
