//===- LibraryReach.cpp - What a library can touch ------------------------===//

#include "Lower/Library/LibraryReach.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/Helpers.h"
#include "Lower/Library/Models/Library.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/StringSet.h"

using namespace clang;

namespace fjcheck::lowering {

/// CMake wraps a project's precompiled headers in one that calls itself a
/// system header, and so makes all that it includes look like one.
static bool isInPrefixHeader(const SourceManager &Sources, SourceLocation Loc) {
  SourceLocation Outermost = Loc;
  for (SourceLocation Above = Loc;
       Above.isValid() && Sources.isInSystemHeader(Above);
       Above = Sources.getIncludeLoc(Sources.getFileID(Above)))
    Outermost = Above;
  if (!Sources.getFilename(Outermost).ends_with("cmake_pch.hxx"))
    return false;
  StringRef Path = Sources.getFilename(Loc);
  return !Path.starts_with("/usr/") && !Path.starts_with("/lib/") &&
         !Path.contains("/include/c++/") && !Path.contains("/lib/clang/");
}

bool isInSystemHeader(const SourceManager &Sources, SourceLocation Loc) {
  if (Loc.isInvalid())
    return true;
  Loc = Sources.getExpansionLoc(Loc);
  return Sources.isInSystemHeader(Loc) && !isInPrefixHeader(Sources, Loc);
}

bool isInSystemHeader(const Unit &U, SourceLocation Loc) {
  return lowering::isInSystemHeader(U.Context.getSourceManager(), Loc);
}

bool isInSystemHeader(const Unit &U, const Decl *D) {
  if (const auto *Function = dyn_cast<FunctionDecl>(D)) {
    if (const FunctionDecl *Definition = Function->getDefinition())
      return isInSystemHeader(U, Definition->getLocation());
    return Function->getBuiltinID() ||
           isInSystemHeader(U, Function->getCanonicalDecl()->getLocation());
  }
  return isInSystemHeader(U, D->getLocation());
}

static bool argumentCarriesUserCode(Unit &U, const TemplateArgument &Argument) {
  if (Argument.getKind() == TemplateArgument::Pack)
    return llvm::any_of(Argument.pack_elements(),
                        [&](const TemplateArgument &Inner) {
                          return argumentCarriesUserCode(U, Inner);
                        });
  if (Argument.getKind() == TemplateArgument::Declaration)
    return !isInSystemHeader(U, Argument.getAsDecl());
  if (Argument.getKind() == TemplateArgument::Template) {
    const TemplateDecl *Template = Argument.getAsTemplate().getAsTemplateDecl();
    return !Template || !isInSystemHeader(U, Template);
  }
  if (Argument.getKind() != TemplateArgument::Type)
    return false;
  // A template may call the operators that the user wrote for an enumeration.
  QualType Inner = Argument.getAsType();
  while (!Inner->getPointeeType().isNull())
    Inner = Inner->getPointeeType();
  const auto *Enum = Inner->getBaseElementTypeUnsafe()->getAs<EnumType>();
  return Enum ? !isInSystemHeader(U, Enum->getDecl())
              : carriesUserCode(U, Argument.getAsType());
}

static bool recordCarriesUserCode(Unit &U, const CXXRecordDecl *Record) {
  auto [It, IsNew] =
      U.CarriesUserCode.try_emplace(Record->getCanonicalDecl(), false);
  if (!IsNew)
    return It->second;
  bool Carries =
      !isInSystemHeader(U, Record) ||
      (isStandard(Record) &&
       llvm::is_contained({"any", "thread", "jthread", "coroutine_handle"},
                          nameOf(Record)));
  for (const DeclContext *In = Record; In && !Carries; In = In->getParent()) {
    const TemplateArgumentList *Arguments = nullptr;
    if (const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(In))
      Arguments = &Instance->getTemplateArgs();
    else if (const auto *Function = dyn_cast<FunctionDecl>(In))
      Arguments = Function->getTemplateSpecializationArgs();
    Carries = Arguments && llvm::any_of(Arguments->asArray(),
                                        [&](const TemplateArgument &A) {
                                          return argumentCarriesUserCode(U, A);
                                        });
  }
  // Another library's classes may be bases of the user's, or hold callbacks.
  if (!Carries && !isStandard(Record) && Record->hasDefinition())
    Carries = Record->isPolymorphic() ||
              llvm::any_of(Record->fields(), [](const FieldDecl *F) {
                return F->getType()->isFunctionPointerType();
              });
  return U.CarriesUserCode[Record->getCanonicalDecl()] = Carries;
}

bool carriesUserCode(Unit &U, QualType T) {
  while (T->isPointerType() || T->isReferenceType() || T->isArrayType()) {
    T = T->isArrayType() ? U.Context.getBaseElementType(T)
                         : T->getPointeeType();
    if (T->isVoidType())
      return !T.isConstQualified();
  }
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  return Record ? recordCarriesUserCode(U, Record)
                : T->isFunctionType() || T->isMemberPointerType();
}

/// The small classes and functions that are as cheap to lower as to model.
static bool isPlainUtility(const NamedDecl *D) {
  static const llvm::StringSet<> Names{"pair",
                                       "make_pair",
                                       "tuple",
                                       "_Tuple_impl",
                                       "_Head_base",
                                       "__tuple_impl",
                                       "__tuple_leaf",
                                       "get",
                                       "__get_helper",
                                       "__pair_get",
                                       "__get_pair",
                                       "tie",
                                       "make_tuple",
                                       "array",
                                       "__array_traits",
                                       "initializer_list",
                                       "begin",
                                       "end",
                                       "size",
                                       "min",
                                       "max",
                                       "swap",
                                       "exchange",
                                       "reverse_iterator",
                                       "reference_wrapper",
                                       "queue",
                                       "stack",
                                       "less",
                                       "greater",
                                       "equal_to",
                                       "__tuple_compare"};
  const auto *Operator = dyn_cast<FunctionDecl>(D);
  if (Operator && Operator->isOverloadedOperator() &&
      Operator->getNumParams() == 2)
    D = Operator->getParamDecl(0)
            ->getType()
            .getNonReferenceType()
            ->getAsCXXRecordDecl();
  return Names.contains(nameOf(D)) && isStandard(D);
}

/// Those whose bodies are large and would tell us nothing.
static bool isImpenetrable(const NamedDecl *D) {
  return isStandard(D) && llvm::is_contained({"vector",
                                              "deque",
                                              "variant",
                                              "visit",
                                              "any",
                                              "any_cast",
                                              "thread",
                                              "jthread",
                                              "async",
                                              "future",
                                              "promise",
                                              "packaged_task",
                                              "call_once",
                                              "coroutine_handle",
                                              "atomic",
                                              "stable_sort",
                                              "partial_sort",
                                              "nth_element",
                                              "stable_partition",
                                              "inplace_merge",
                                              "format",
                                              "basic_regex",
                                              "shared_ptr",
                                              "make_shared"},
                                             nameOf(D));
}

/// Whether \p Callee compares or hashes variants, by tables of their insides.
static bool looksInsideVariant(const FunctionDecl *Callee) {
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  return Callee->isOverloadedOperator() && !Callee->param_empty() &&
         isStandard(Callee->getParamDecl(0)->getType(), "variant") &&
         isStandard(Callee) &&
         (!Method || nameOf(Method->getParent()).contains("hash"));
}

/// A C function that takes no callback only reads or writes what `void *`
/// points to.
static bool isDataOnly(const FunctionDecl *Callee) {
  return Callee->isExternC() &&
         llvm::none_of(Callee->parameters(), [](const ParmVarDecl *P) {
           return P->getType()->isFunctionPointerType();
         });
}

bool isSealedLibraryClass(Unit &U, const CXXRecordDecl *Record) {
  if (nameOf(Record) == "_IO_FILE")
    return isInSystemHeader(U, Record);
  return isStandard(Record) && !isPlainUtility(Record) &&
         !recordCarriesUserCode(U, Record) &&
         llvm::none_of(Record->fields(), [](const FieldDecl *F) {
           return F->getAccess() == AS_public;
         });
}

Treatment treatmentOf(Unit &U, const FunctionDecl *Callee) {
  if (!isInSystemHeader(U, Callee))
    return Treatment::Body;
  if (auto It = U.Treatments.find(Callee); It != U.Treatments.end())
    return It->second;
  const auto *Method = dyn_cast<CXXMethodDecl>(Callee);
  const TemplateArgumentList *Arguments =
      Callee->getTemplateSpecializationArgs();
  // A stream's manipulators are functions, but the library's own.
  bool Carries =
      (Method && recordCarriesUserCode(U, Method->getParent())) ||
      (Arguments && llvm::any_of(Arguments->asArray(),
                                 [&](const TemplateArgument &A) {
                                   return argumentCarriesUserCode(U, A);
                                 })) ||
      (!(Method && nameOf(Method->getParent()).ends_with("stream")) &&
       llvm::any_of(Callee->parameters(), [&](const ParmVarDecl *P) {
         return carriesUserCode(U, P->getType()) &&
                !(P->getType()->isVoidPointerType() && isDataOnly(Callee));
       }));
  const NamedDecl *Subject =
      Method ? static_cast<const NamedDecl *>(Method->getParent()) : Callee;
  bool IsModelled = Method && modelOf(U, Method->getParent());
  const FunctionDecl *Definition = Callee->getDefinition();
  bool HasBody = Callee->hasBody() || (Callee->isImplicit() && Method) ||
                 (Definition && Definition->hasSkippedBody());
  Treatment Result = Carries ? Treatment::Searched : Treatment::Closed;
  if (HasBody && !IsModelled && !looksInsideVariant(Callee) &&
      !isImpenetrable(Subject) &&
      (Carries || isPlainUtility(Subject) || mayBeHelper(U, Callee)))
    Result = Treatment::Body;
  return U.Treatments[Callee] = Result;
}

} // namespace fjcheck::lowering
