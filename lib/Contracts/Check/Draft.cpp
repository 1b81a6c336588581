//===- Draft.cpp - A contract that is being written -----------------------===//

#include "Contracts/Check/Draft.h"
#include "Types/Printer.h"

using namespace llvm;

namespace fjcheck {

void Draft::add(ContractEntry &To, Clause::Kind What, TypeRef T,
                Location Cast) {
  if (!T)
    return;
  Clause New{What, toString(T), positionOf(Names.P, Cast)};
  auto Twin = find_if(To.Clauses, [&](const Clause &Old) {
    return Old.What == What && Old.Text == New.Text;
  });
  if (Twin == To.Clauses.end())
    To.Clauses.push_back(std::move(New));
  else
    Twin->Cast = std::min(Twin->Cast, New.Cast);
}

Contract Draft::take() && {
  Contract Result;
  for (ContractEntry &E : make_second_range(Entries))
    Result.Entries.push_back(std::move(E));
  return Result;
}

} // namespace fjcheck
