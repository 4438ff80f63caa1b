#include "fault_tree/buddy.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "natech/base/error.hpp"

extern "C" int* bddrefstack;

namespace natech::engine {
namespace {

/// Operations recurse once for each variable, and must fit a thread's stack.
constexpr std::size_t kMostVariables = 10'000;

std::mutex table_mutex;
int node_limit = 0;

/// Never returns: BuDDy would carry on, with false for every node that it could not make.
[[noreturn]] void on_error(int code) {
  if (code != BDD_NODENUM && code != BDD_MEMORY)
    throw std::logic_error(fmt::format("BuDDy: {}", bdd_errstring(code)));
  throw TooLarge(fmt::format("too large for a decision diagram: it needs over {} nodes", node_limit));
}

/// A table that is nearly full would be swept again and again.
void on_collection(int before, bddGbcStat* table) {
  if (before == 0 && table->nodes - table->freenodes > node_limit) on_error(BDD_NODENUM);
}

}  // namespace

BuddySession::BuddySession(std::size_t variables, std::size_t most_nodes) : lock_(table_mutex) {
  if (variables > kMostVariables) {
    throw TooLarge(fmt::format("too large for a decision diagram: it has {} events, and the limit is {}",
                               variables, kMostVariables));
  }
  constexpr int kFirstNodes = 20'000;
  constexpr int kFirstNodesPerVariable = 4;
  constexpr int kMostBuddyNodes = 1 << 28;  // so that the sizes below fit an int
  constexpr int kLeastFreePercent = 60;     // after a collection; with fewer free nodes the table grows
  const int count = std::max(static_cast<int>(variables), 1);
  const int first_size = kFirstNodes + kFirstNodesPerVariable * count;
  node_limit = static_cast<int>(std::min<std::size_t>(most_nodes, kMostBuddyNodes));
  bdd_error_hook(nullptr);
  if (bdd_init(first_size, first_size / 2) < 0) throw std::bad_alloc();
  bdd_error_hook(nullptr);
  bdd_gbc_hook(on_collection);
  bdd_setcacheratio(2);
  bdd_setminfreenodes(kLeastFreePercent);
  bdd_setmaxincrease(kMostBuddyNodes);
  bdd_setmaxnodenum(2 * first_size + node_limit + node_limit / 2);
  if (bdd_setvarnum(count) < 0) throw std::bad_alloc();
  // BuDDy may claim a slot of this stack before it has the value, and its collector then reads the slot.
  std::fill_n(bddrefstack, 2 * count + 1, 0);
  bdd_error_hook(on_error);
}

BuddySession::~BuddySession() {
  bdd_done();
}

}  // namespace natech::engine
