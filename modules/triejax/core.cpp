#include "modules/triejax/core.h"

namespace joinsim::triejax {

void Core::Config::declare(Parameters& parameters) {
  parameters.add("threads", threads, "threads", {1, 1024},
                 "Hardware threads of the TrieJax core. Each block keeps the state of every "
                 "thread");
  parameters.addChoice("multithreading", multithreading, {"combined", "static", "dynamic"},
                       "How threads get work: static divides the first variable's values among "
                       "them, dynamic starts one and lets idle threads take over the remaining "
                       "matches of busy ones, and combined does both");
  parameters.add("lubs", lubs, "blocks", {1, 64},
                 "LUB (lowest upper bound) blocks, which do the binary searches. The threads are "
                 "divided evenly among them");
  parameters.add("midwives", midwives, "blocks", {1, 64},
                 "Midwife blocks, which load the range of a trie node's children. One thread can "
                 "use several at once");
  parameters.add("step_cycles", step, kAtLeastOneCycle,
                 "Cycles that any TrieJax block takes for one step of a thread, through its queue, "
                 "its thread store and its logic");
  parameters.addSwitch("loads_in_order", loadsInOrder,
                       "Whether the loads of a LUB (binary search) block return in order, so that "
                       "a miss holds up the hits behind it. The default is inferred from the "
                       "paper's speed-ups");
  parameters.addGroup("result_cache", resultCache);
  parameters.addSwitch("write_buffer.bypass", bypassesCaches,
                       "Whether the write buffer sends results straight to DRAM, past the caches");
  parameters.addGroup("write_buffer", writeBuffer);
  parameters.addGroup("l1", l1);
  parameters.addGroup("l2", l2);
  parameters.addGroup("llc", llc);
  parameters.addGroup("memory", memory);
}

Core::Core(const sc_core::sc_module_name& name, Clock& clock, const Config& config)
    : Block(name),
      dram_("dram", clock, config.memory),
      llc_("llc", clock, config.llc),
      l2_("l2", clock, config.l2),
      l1_("l1", clock, config.l1),
      writeBuffer_("write_buffer", clock, config.writeBuffer),
      resultCache_(memory::ResultCache::make(config.resultCache)),
      lubs_(makeNumbered<Lub>("lub", config.lubs, clock, config.threads, config.step,
                              config.loadsInOrder)),
      midwives_(
          makeNumbered<Midwife>("midwife", config.midwives, clock, config.threads, config.step)),
      matchMaker_("match_maker", clock, config.threads, config.midwives, config.step, lubs_),
      cupid_("cupid", clock, config.threads, config.multithreading, config.step,
             {matchMaker_, midwives_, resultCache_.get(), writeBuffer_}) {
  for (const auto& lub : lubs_) lub->memory().bind(l1_.socket);
  for (const auto& midwife : midwives_) midwife->memory().bind(l1_.socket);
  writeBuffer_.memory().bind(config.bypassesCaches ? dram_.socket : l1_.socket);
  l1_.memory().bind(l2_.socket);
  l2_.memory().bind(llc_.socket);
  llc_.memory().bind(dram_.socket);
}

}  // namespace joinsim::triejax
