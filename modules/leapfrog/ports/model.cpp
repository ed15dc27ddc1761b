#include <bit>

#include "modules/leapfrog/ports/inside.h"
#include "modules/leapfrog/ports/plain_data.h"

namespace joinsim::blocks {
namespace {

leapfrog::Accelerator::Config sizedBy(const Setup& setup, leapfrog::Accelerator::Config config) {
  if (std::min({setup.units, setup.pes, setup.iterators, setup.streams}) == 0 ||
      setup.pageNodes < kLineNodes || !std::has_single_bit(setup.pageNodes)) {
    SC_REPORT_ERROR("joinsim/config",
                    "a Setup needs at least one unit, PE, iterator and stream, and its pageNodes "
                    "must be a power of two, at least 8");
  }
  config.units = setup.units;
  config.unit.core.pes = setup.pes;
  config.widths.iterators = setup.iterators;
  config.unit.pageCache.pageNodes = setup.pageNodes;
  if (setup.streams % config.streamers() != 0) {
    SC_REPORT_ERROR(
        "joinsim/config",
        "with a streamer for each unit, a Setup's streams must be a multiple of its units");
  }
  config.arbiter.streamer.streams = setup.streams / config.streamers();
  config.unit = config.unitInPlace();
  config.widths.conditions = 0;            // a plain task has none
  config.unit.core.handler.fastBurst = 1;  // a plain result does not say when it was made
  return config;
}

}  // namespace

InitiatorSocket::InitiatorSocket(const char* name) : tlm_initiator_socket(name) {
  bind(relay_);
}

tlm::tlm_sync_enum InitiatorSocket::Relay::nb_transport_bw(tlm::tlm_generic_payload& payload,
                                                           tlm::tlm_phase& phase,
                                                           sc_core::sc_time& delay) {
  if (path != nullptr) return path->nb_transport_bw(payload, phase, delay);
  SC_REPORT_ERROR(leapfrog::kBlockErrorReport, "call setBackwardPath() before using nb_transport");
  return tlm::TLM_COMPLETED;
}

void InitiatorSocket::Relay::invalidate_direct_mem_ptr(sc_dt::uint64 first, sc_dt::uint64 last) {
  if (path != nullptr) path->invalidate_direct_mem_ptr(first, last);
}

detail::Inside::Inside(const Setup& setup)
    : context_(setup.context ? *setup.context : Context()),
      config_(sizedBy(setup, *context_.config)),
      ownClock_(
          context_.clock != nullptr
              ? nullptr
              : std::make_unique<Clock>("clock", setup.period, context_.timing, context_.quantum)),
      clock_(ownClock_ ? *ownClock_ : *context_.clock) {}

Setup detail::setupOf(Context context, const sc_core::sc_time& period) {
  const leapfrog::Accelerator::Config& config = *context.config;
  return {.period = period,
          .units = config.units,
          .pes = config.unit.core.pes,
          .iterators = config.widths.iterators,
          .pageNodes = config.unit.pageCache.pageNodes,
          .streams = config.streams(),
          .memoryBytes = config.memory.bytes(),
          .context = std::make_shared<Context>(std::move(context))};
}

template <class Ports>
Model<Ports>::Model(const sc_core::sc_module_name& name, const Setup& setup)
    : Ports(name, setup), inside_(detail::makeInside(*this, setup)) {}

template <class Ports>
Model<Ports>::~Model() = default;

template <class Ports>
std::map<std::string, std::uint64_t> Model<Ports>::counters() const {
  const NamedCounts counts = countersOf(*this);
  return {counts.begin(), counts.end()};
}

template <class Ports>
void Model<Ports>::restart() {
  restartBlocks(*this);
  inside_->restart();
  inside_->invalidate({leapfrog::PageTag{0}, leapfrog::PageTag{~0U}});
}

template <class Ports>
void Model<Ports>::invalidate(Page first, Page end) {
  inside_->invalidate({leapfrog::PageTag{first}, leapfrog::PageTag{end}});
}

template <class Ports>
void Model<Ports>::setAborting(bool aborting) {
  inside_->setAborting(aborting);
}

template <class Ports>
void Model<Ports>::before_end_of_elaboration() {
  inside_->completeBinding();
}

template class Model<TrieReprPorts>;
template class Model<LeapfrogJoinPorts>;
template class Model<CorePorts>;
template class Model<UnitPorts>;
template class Model<ArbiterPorts>;
template class Model<PageMemPorts>;

}  // namespace joinsim::blocks
