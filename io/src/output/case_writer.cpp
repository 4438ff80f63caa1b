#include "natech/io/case_writer.hpp"

#include <fmt/core.h>

#include "natech/io/attachments.hpp"

namespace natech::io {

CaseWriter::CaseWriter(const engine::Network& network, const engine::Query& query)
    : fields_(network.nodes.size()) {
  const bool dynamic = network.dynamic();
  for (const engine::NodeId n : query.targets) {
    for (const std::string& state : network.nodes[n].states) fields_[n].push_back(csv_field(state) + ',');
  }
  for (std::size_t t = 0; t < query.slices; ++t) {
    for (const engine::NodeId n : query.targets) {
      const engine::Node& node = network.nodes[n];
      if (node.is_static && t > 0) continue;
      columns_.push_back({.node = n, .place = t * network.nodes.size() + n});
      header_ +=
          csv_field(dynamic && !node.is_static ? fmt::format("{}({})", node.name, t) : node.name) + ',';
    }
  }
  header_.back() = '\n';
}

void CaseWriter::append_rows(const engine::CaseBatch& cases, std::string& text) const {
  for (std::size_t i = 0; i < cases.size; ++i) {
    for (const Column& column : columns_)
      text += fields_[column.node][cases.states[column.place * cases.size + i]];
    text.back() = '\n';
  }
}

}  // namespace natech::io
