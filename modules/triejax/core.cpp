#include "modules/triejax/core.h"

namespace joinsim::triejax {

void Core::Config::declare(Parameters& parameters) {
  parameters.add("threads", threads, "threads", {1, 1024}, "Threads that each block's store holds");
  parameters.addChoice("multithreading", multithreading, {"combined", "static", "dynamic"},
                       "Threads divide the first variable's range, or start at matches, or both");
  parameters.add("lubs", lubs, "blocks", {1, 64}, "LUBs, which the threads take in turn");
  parameters.add("midwives", midwives, "blocks", {1, 64},
                 "Midwives, which read a thread's child ranges side by side");
  parameters.add("step_cycles", step, kAtLeastOneCycle,
                 "A block's pipeline: its queue, its thread store and its logic");
  parameters.addSwitch("loads_in_order", loadsInOrder,
                       "A LUB's loads return through one queue, so a miss holds up the hits behind "
                       "it. This is inferred from the paper's speed-ups");
  parameters.addGroup("result_cache", resultCache);
  parameters.addSwitch("write_buffer.bypass", bypassesCaches,
                       "Results go straight to DRAM, and not through the caches");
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
