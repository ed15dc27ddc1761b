#include <joinsim/image.h>
#include <stdexcept>

#include "platform/engines/leapfrog/readings.h"
#include "platform/engines/leapfrog/sizing.h"
#include "platform/library/image_contents.h"
#include "platform/workload/relations/value_text.h"

namespace joinsim {
namespace {

Program loadFor(const WorkloadSpec& workload, ResolvedConfig& config) {
  const Notes notes = [](const std::string& note) {
    SC_REPORT_INFO("joinsim/facts", note.c_str());
  };
  Program program = loadWorkload(workload, notes);
  try {
    leapfrog::requireWidths(config.parameters(), program,
                            planJoins(program, workload.variableOrders));
  } catch (const InputError& error) {
    if (program.undoInlining()) notes(withoutInlining(error));
  }
  return program;
}

leapfrog::ProgramImage imageOf(const Program& program, const WorkloadSpec& workload,
                               ResolvedConfig& config) {
  const leapfrog::HardwareConfig& hardware = config.hardware;
  const JoinPlan plan = planJoins(program, workload.variableOrders);
  leapfrog::requireWidths(config.parameters(), program, plan);
  const auto capacity = hardware.accelerator.memory.capacity();
  leapfrog::ProgramImage image(program, plan, hardware.imageOptions());
  if (!image.facts().fits()) {
    throw InputError({"Workload"}, leapfrog::describeShortage(image.facts().size(), capacity));
  }
  return image;
}

leapfrog::ProgramImage::ReadMemory overSpans(const Image::ReadMemory& read) {
  return [&read](std::uint64_t offset, std::span<std::byte> into) {
    read(offset, reinterpret_cast<unsigned char*>(into.data()), into.size());
  };
}

}  // namespace

Image::Contents::Contents(const WorkloadSpec& spec, ResolvedConfig& config)
    : program(loadFor(spec, config)),
      image(imageOf(program, spec, config)),
      grown(program.callsHost() ? std::make_shared<Dictionary>(program.dictionary) : nullptr),
      workload(spec) {
  for (auto& [relation, tuples] : workload.tuples) tuples.rows = {};
  for (const auto part : {image.descriptorBytes(), image.nodeBytes()}) {
    const auto* first = reinterpret_cast<const unsigned char*>(part.data());
    bytes.insert(bytes.end(), first, first + part.size());
  }
}

Image::Row Image::Contents::rowOf(unsigned relation, Tuple tuple) const {
  Row row;
  const Dictionary& dictionary = grown ? *grown : program.dictionary;
  for (const Column& column : program.relations[relation].columns) {
    row.push_back(textOf(tuple[row.size()], column.type, dictionary));
  }
  return row;
}

Image::Image(const Workload& workload, const AcceleratorConfig& hardware) {
  ResolvedConfig config(hardware, workload);
  WorkloadSpec spec = readWorkload(config.settings, {"Workload"});
  for (const auto& [relation, rows] : workload.tuples) {
    spec.tuples[relation] = {rows, {"Workload::tuples"}};
  }
  contents_ = std::make_shared<Contents>(spec, config);
}

const std::vector<unsigned char>& Image::bytes() const {
  return contents_->bytes;
}

unsigned Image::indexOf(const std::string& relation) const {
  const unsigned index = contents_->program.relationNamed(relation, {"Image"});
  if (!contents_->program.relations[index].isInlined) return index;
  throw InputError({"Image"}, relation + " is inline, and so has no tuples; give it an .output");
}

bool Image::isStreamed(const std::string& relation) const {
  return contents_->program.isStreamed(indexOf(relation));
}

std::vector<Image::Record> Image::decode(const std::vector<std::uint32_t>& words) const {
  std::vector<Record> records;
  contents_->image.forEachRecord(words, [&](unsigned relation, Tuple tuple) {
    records.push_back(
        {contents_->program.relations[relation].name, contents_->rowOf(relation, tuple)});
  });
  return records;
}

std::uint64_t Image::sizeOf(const std::string& relation, const ReadMemory& read) const {
  const unsigned index = indexOf(relation);
  if (!contents_->program.isDerived(index)) return contents_->program.relations[index].facts.size();
  return contents_->image.directoryEntry(index, overSpans(read)).tuples;
}

std::vector<Image::Row> Image::rowsOf(const std::string& relation, const ReadMemory& read) const {
  if (isStreamed(relation)) {
    throw std::invalid_argument(
        relation + " is streamed, so its rows came through the ring; read them with decode()");
  }
  const unsigned index = indexOf(relation);
  std::vector<Row> rows;
  const auto add = [&](Tuple tuple) { rows.push_back(contents_->rowOf(index, tuple)); };
  if (contents_->program.isDerived(index)) {
    contents_->image.forEachStoredTuple(index, overSpans(read), add);
  } else {
    const Tuples& facts = contents_->program.relations[index].facts;
    for (std::size_t row = 0; row < facts.size(); ++row) add(facts[row]);
  }
  return rows;
}

}  // namespace joinsim
