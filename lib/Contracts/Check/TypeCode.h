//===- TypeCode.h - Types as instructions -----------------------*- C++ -*-===//

#ifndef FJCHECK_CONTRACTS_CHECK_TYPECODE_H
#define FJCHECK_CONTRACTS_CHECK_TYPECODE_H

#include "Contracts/Check/Scope.h"
#include "Core/Builder.h"
#include "Infer/Program/IntSet.h"

namespace fjcheck {

/// Falls through if the integer \p V is among \p Values, or else goes to \p No.
void testAmong(Builder &B, RegId V, const IntSet &Values, BlockId No);

/// Emits the code by which the engine tests, demands or assumes that a value
/// has a type. The types have canonical names. Null has every
/// class type.
class TypeCode {
public:
  /// Of fields, which a recursive type has without end.
  static constexpr unsigned MaxDepth = 6;

  struct Operand {
    RegId Reg;
    ValueType Type;
    /// An object held by value, whose class needs no saying.
    bool IsValue = false;
  };

  /// Hears of what the code rests on.
  struct Listener {
    virtual ~Listener() = default;
    /// The site holds if the value has the type \p Wanted.
    virtual void demanded(FunctionId In, SiteId Site, TypeRef Wanted) = 0;
    /// The last instruction of \p Block is a Copy that makes a promise; a plain
    /// Copy of \p Real would make none.
    virtual void promised(FunctionId In, BlockId Block, RegId Real) = 0;
  };

  /// \p Nothing is a class that has no objects. In a promise, the nth variable
  /// has the class of the nth of \p Models.
  TypeCode(Program &P, Scope &Names, ClassId Nothing, FunctionId In, Builder &B,
           Listener &Hearer, llvm::ArrayRef<Operand> Models = {})
      : P(P), Names(Names), Nothing(Nothing), In(In), B(B), Hearer(Hearer),
        Models(Models) {}

  /// Falls through if \p V has the type \p T. Otherwise, or if that cannot be
  /// told, goes to \p No with the value at fault in \p Culprit.
  void test(Operand V, TypeRef T, BlockId No, RegId Culprit = {},
            unsigned Depth = 0);
  void demand(Operand V, TypeRef T, unsigned Depth = 0);
  /// A demand that only null meets.
  void refuse(RegId Culprit, TypeRef Wanted);

  /// Sets \p Dest to some value of type \p T that stands for \p Real. A witness
  /// may start from it, with the note \p Why.
  void promise(RegId Dest, Operand Real, TypeRef T, StringId Why,
               unsigned Depth = 0);
  /// Takes \p V itself to have the type \p T.
  void narrow(Operand V, TypeRef T, unsigned Depth = 0);

  /// What \p Path leads to from \p V, or null if it leads through null.
  RegId follow(Operand V, llvm::ArrayRef<FieldId> Path, ValueType Type);
  /// What the callback \p V returns if it is called as \p Arrow says, or null.
  RegId resultOf(Operand V, TypeRef Arrow, ValueType Type);
  RegId anything(ValueType Type, llvm::StringRef Why);

private:
  void flagLast(uint8_t Flags);
  void require(RegId Condition, BlockId No);
  /// Skips \p Body if \p V is null.
  void unlessNull(Operand V, llvm::function_ref<void()> Body);
  void forEachCase(TypeRef T, llvm::function_ref<void(TypeRef)> Body);
  void forEachField(Operand V, TypeRef T,
                    llvm::function_ref<void(FieldId, TypeRef)> Body);
  Operand select(Operand V, FieldId F);
  Operand refined(Operand V, TypeRef T) const;
  RegId isExactly(RegId Object, ClassId C);
  SiteId site(ClassId To, bool IsErased, TypeRef Wanted);
  /// Calls \p V with any arguments that \p Arrow allows, or goes to \p Skip.
  RegId tryCall(Operand V, TypeRef Arrow, ValueType Result, BlockId Skip,
                unsigned Depth);
  void demandCallable(Operand V, TypeRef Arrow, unsigned Depth);
  RegId representative(Operand Real, TypeRef T, StringId Why);
  FunctionId callable(TypeRef Arrow);
  /// The model of a variable among the conjuncts of \p T, if there is one.
  Operand modelOf(TypeRef T) const;
  ValueType valueTypeOf(TypeRef T) const;

  Program &P;
  Scope &Names;
  ClassId Nothing;
  FunctionId In;
  Builder &B;
  Listener &Hearer;
  llvm::ArrayRef<Operand> Models;
};

} // namespace fjcheck

#endif // FJCHECK_CONTRACTS_CHECK_TYPECODE_H
