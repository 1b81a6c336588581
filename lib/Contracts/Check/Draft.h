//===- Draft.h - A contract that is being written ---------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_DRAFT_H
#define FJCHECK_CONTRACTS_CHECK_DRAFT_H

#include "Contracts/Check/Scope.h"
#include <map>

namespace fjcheck {

class Draft {
public:
  explicit Draft(Scope &Names) : Names(Names) {}

  Scope &Names;

  /// Each adds the entry if it is new.
  ContractEntry &entry(ClassId C) {
    return entry(ContractEntry::Class, Names.spelling(C));
  }
  ContractEntry &entry(FunctionId F,
                       ContractEntry::Kind What = ContractEntry::Function) {
    return entry(What, Names.spelling(F));
  }
  bool lists(ClassId C) const {
    return Entries.contains({ContractEntry::Class, Names.spelling(C)});
  }
  /// Adds a clause, unless \p T is null. Of equal ones it keeps that for the
  /// earliest cast.
  void add(ContractEntry &To, Clause::Kind What, TypeRef T, Location Cast = {});
  void addText(ContractEntry &To, Clause::Kind What, const llvm::Twine &Text,
               Location Cast = {}) {
    add(To, What, Names.Types.text(Text.str()), Cast);
  }
  Contract take() &&;

private:
  ContractEntry &entry(ContractEntry::Kind What, const std::string &Name) {
    return Entries.try_emplace({What, Name}, What, Name).first->second;
  }

  std::map<std::pair<ContractEntry::Kind, std::string>, ContractEntry> Entries;
};

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_DRAFT_H
