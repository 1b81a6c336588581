//===- Typings.cpp - The typings of functions and classes -----------------===//

#include "Infer/Rules/Typings.h"

using namespace llvm;

namespace fjcheck::typing {

/// Whatever is not known to be an object of one class may be any owner.
TargetId ClassTypings::row(TargetId Owner, Column C) const {
  Target::Kind Own = C.Is == Column::Elements ? Target::Array
                     : C.Is == Column::Keyed  ? Target::Key
                                              : Target::Object;
  return Owner && L[Owner].Is == Own ? Owner : UnknownTarget;
}

TargetId ClassTypings::above(TargetId Row) const {
  if (Row == UnknownTarget)
    return {};
  return L.general(Row) ? L.general(Row) : UnknownTarget;
}

/// What is stored through \p Row and the wider targets.
Type ClassTypings::inherited(const Contents &In, TargetId Row) {
  Type Result;
  for (; Row; Row = above(Row))
    Result = L.join(Result, In.Cells.lookup(Row).Own);
  return Result;
}

/// What is stored through the numbered targets that \p Row may be.
Type ClassTypings::overlapping(Contents &In, TargetId Row) {
  if (In.Numbered.empty())
    return {};
  auto [Known, IsNew] = In.Overlaps.try_emplace(Row);
  if (IsNew)
    for (auto [Other, Stored] : In.Numbered)
      if (L.overlap(Other, Row))
        Known->second = L.join(Known->second, Stored);
  return Known->second;
}

Type ClassTypings::lookup(Column C, TargetId Owner) {
  auto It = Columns.find(C.key());
  if (It == Columns.end())
    return {};
  Contents &In = It->second;
  TargetId Row = row(Owner, C);
  Type Stored = overlapping(In, Row);
  if (L.isNumbered(Row))
    Row = L.general(Row);
  Stored = L.join(Stored,
                  L.join(In.Cells.lookup(Row).All, inherited(In, above(Row))));
  return In.IsExposed ? L.join(Stored, UnknownType) : Stored;
}

Type ClassTypings::lookup(Column C, TargetsId Owners) {
  auto It = Columns.find(C.key());
  if (It == Columns.end())
    return {};
  auto [Known, IsNew] = It->second.Unions.try_emplace(Owners);
  if (IsNew)
    for (TargetId Owner : L[Owners])
      Known->second = L.join(Known->second, lookup(C, Owner));
  return Known->second;
}

bool ClassTypings::isExposed(Column C) const {
  auto It = Columns.find(C.key());
  return It != Columns.end() && It->second.IsExposed;
}

bool ClassTypings::allows(Column C, TargetId Owner, Type Stored) {
  auto It = Columns.find(C.key());
  if (It == Columns.end())
    return Stored.isEmpty();
  const Contents &In = It->second;
  if (TargetId Row = row(Owner, C); L.isNumbered(Row))
    return L.includes(In.Numbered.lookup(Row), Stored) ||
           allows(C, L.general(Row), Stored);
  if (!L.includes(inherited(In, row(Owner, C)), Stored))
    return false;
  for (TargetId Row = row(Owner, C); Row; Row = above(Row))
    if (!L.includes(L.join(In.Cells.lookup(Row).All, inherited(In, above(Row))),
                    Stored))
      return false;
  return true;
}

bool ClassTypings::mayAffect(Column C, TargetId Owner, TargetsId Readers) {
  return any_of(L[Readers], [&, Row = row(Owner, C)](TargetId Reader) {
    return L.overlap(Row, row(Reader, C));
  });
}

void ClassTypings::add(Column C, TargetId Owner, Type Stored) {
  Contents &In = Columns[C.key()];
  In.forgetLookups();
  TargetId Row = row(Owner, C);
  if (L.isNumbered(Row)) {
    In.Numbered[Row] = L.join(In.Numbered.lookup(Row), Stored);
    return;
  }
  In.Cells[Row].Own = L.join(In.Cells.lookup(Row).Own, Stored);
  for (; Row; Row = above(Row))
    In.Cells[Row].All = L.join(In.Cells.lookup(Row).All, Stored);
}

} // namespace fjcheck::typing
