#pragma once

#include <array>

#include "natech/io/exchange.hpp"

/// A reader and a writer for each format. `write_exchange` has refused what a writer cannot hold.
namespace natech::io::exchange {

using SourcePointer = std::shared_ptr<const Source>;

[[nodiscard]] engine::Network read_bif(Reading& reading, const SourcePointer& source);
[[nodiscard]] engine::Network read_net(Reading& reading, const SourcePointer& source);
[[nodiscard]] engine::Network read_uai(Reading& reading, const SourcePointer& source);
[[nodiscard]] engine::Network read_xdsl(Reading& reading, const SourcePointer& source);
[[nodiscard]] engine::Network read_xmlbif(Reading& reading, const SourcePointer& source);

[[nodiscard]] std::string write_bif(Reading& reading, const engine::Network& network);
[[nodiscard]] std::string write_dot(Reading& reading, const engine::Network& network);
[[nodiscard]] std::string write_net(Reading& reading, const engine::Network& network);
[[nodiscard]] std::string write_uai(Reading& reading, const engine::Network& network);
[[nodiscard]] std::string write_xdsl(Reading& reading, const engine::Network& network);
[[nodiscard]] std::string write_xmlbif(Reading& reading, const engine::Network& network);

struct Format {
  ExchangeFormat format;
  std::string_view name;
  std::array<std::string_view, 3> extensions;
  decltype(&read_bif) read;
  decltype(&write_bif) write;
  bool holds_time = false;
  bool holds_factors = false;
  bool has_tables = true;
};

inline constexpr auto kFormats = std::to_array<Format>({
    {ExchangeFormat::kBif, "BIF", {".bif"}, read_bif, write_bif},
    {ExchangeFormat::kXdsl, "XDSL", {".xdsl"}, read_xdsl, write_xdsl, true},
    {ExchangeFormat::kNet, "Hugin NET", {".net"}, read_net, write_net},
    {ExchangeFormat::kXmlBif, "XMLBIF", {".xmlbif", ".bifxml", ".xml"}, read_xmlbif, write_xmlbif},
    {ExchangeFormat::kUai, "UAI", {".uai"}, read_uai, write_uai, false, true},
    {ExchangeFormat::kDot, "DOT", {".dot", ".gv"}, nullptr, write_dot, true, true, false},
});

}  // namespace natech::io::exchange
