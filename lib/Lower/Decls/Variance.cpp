//===- Variance.cpp - Conversions that treat a type as covariant ----------===//

#include "Lower/Decls/Variance.h"
#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace fjcheck::lowering {

/// Whether \p From is a class, or a pointer to one, derived from that of \p To.
static bool isNarrower(QualType From, QualType To) {
  if (From->isPointerType() && To->isPointerType())
    return isNarrower(From->getPointeeType(), To->getPointeeType());
  const CXXRecordDecl *Derived = From->getAsCXXRecordDecl();
  const CXXRecordDecl *Base = To->getAsCXXRecordDecl();
  if (!Derived || !Base)
    return false;
  if (Derived->hasDefinition() && Derived->isDerivedFrom(Base))
    return true;
  const auto *Narrow = dyn_cast<ClassTemplateSpecializationDecl>(Derived);
  const auto *Wide = dyn_cast<ClassTemplateSpecializationDecl>(Base);
  return Narrow && Wide &&
         declaresSameEntity(Narrow->getSpecializedTemplate(),
                            Wide->getSpecializedTemplate()) &&
         llvm::any_of(llvm::zip(Narrow->getTemplateArgs().asArray(),
                                Wide->getTemplateArgs().asArray()),
                      [](auto Pair) {
                        auto [A, B] = Pair;
                        return A.getKind() == TemplateArgument::Type &&
                               B.getKind() == TemplateArgument::Type &&
                               isNarrower(A.getAsType(), B.getAsType());
                      });
}

static QualType stripped(QualType T) {
  T = T.getNonReferenceType();
  while (T->isPointerType())
    T = T->getPointeeType();
  return T.getCanonicalType().getUnqualifiedType();
}

/// A member of \p Record that takes a \p Parameter in, or lets one be assigned.
/// With none, the class only gives them out, and is covariant. \p IsPointer
/// says whether the template's argument is one.
static const NamedDecl *findConsumer(const CXXRecordDecl *Record,
                                     QualType Parameter, bool IsPointer,
                                     bool IsConst) {
  // A base that depends on the parameter is not known in a template.
  if (!Record)
    return nullptr;
  auto Mentions = [&](QualType T) {
    return stripped(T) == stripped(Parameter);
  };
  auto IsAssignable = [&](QualType T) {
    return !T.isConstQualified() &&
           T.getCanonicalType().getUnqualifiedType() ==
               Parameter.getCanonicalType().getUnqualifiedType();
  };
  for (const CXXMethodDecl *Method : Record->methods())
    if (Method->getAccess() == AS_public && Method->getIdentifier() &&
        Method->isInstance() && (Method->isConst() || !IsConst) &&
        llvm::any_of(Method->parameters(), [&](const ParmVarDecl *P) {
          return Mentions(P->getType());
        }))
      return Method;
  for (const CXXBaseSpecifier &Base : Record->bases())
    if (Base.getAccessSpecifier() == AS_public)
      if (const NamedDecl *Inherited =
              findConsumer(Base.getType()->getAsCXXRecordDecl(), Parameter,
                           IsPointer, IsConst))
        return Inherited;
  if (IsConst)
    return nullptr;
  for (const FieldDecl *Member : Record->fields())
    if (Member->getAccess() == AS_public &&
        !Member->getType().isConstQualified() && Mentions(Member->getType()))
      return Member;
  for (const CXXMethodDecl *Method : Record->methods()) {
    QualType Result = Method->getReturnType();
    bool Replaces = Method->getOverloadedOperator() == OO_Equal &&
                    Record->isInStdNamespace();
    if (Method->getAccess() == AS_public &&
        (Replaces || (Result->isLValueReferenceType() && IsPointer &&
                      IsAssignable(Result.getNonReferenceType()))))
      return Method;
  }
  return nullptr;
}

/// A class that shows the members of \p Narrow, and the type that stands there
/// for its argument at \p Index. A cast does not instantiate either class.
static std::pair<const CXXRecordDecl *, QualType>
membersOf(const ClassTemplateSpecializationDecl *Narrow,
          const ClassTemplateSpecializationDecl *Wide, unsigned Index) {
  if (Narrow->hasDefinition())
    return {Narrow->getDefinition(),
            Narrow->getTemplateArgs()[Index].getAsType()};
  const ClassTemplateDecl *Template = Wide->getSpecializedTemplate();
  llvm::SmallVector<ClassTemplatePartialSpecializationDecl *> Partial;
  Template->getPartialSpecializations(Partial);
  // The standard library's specialisations have the members of the template.
  if (Partial.empty() || Template->isInStdNamespace()) {
    const auto *Parameter =
        cast<TypeDecl>(Template->getTemplateParameters()->getParam(Index));
    return {Template->getTemplatedDecl()->getDefinition(),
            QualType(Parameter->getTypeForDecl(), 0)};
  }
  return {Wide->getDefinition(), Wide->getTemplateArgs()[Index].getAsType()};
}

std::optional<VarianceBreach> findVarianceBreach(QualType From, QualType To) {
  if (!isNarrower(From, To))
    return std::nullopt;
  const CXXRecordDecl *Target = stripped(To)->getAsCXXRecordDecl();
  PrintingPolicy Policy = Target->getASTContext().getPrintingPolicy();
  Policy.AnonymousTagLocations = false;
  auto Quoted = [&](QualType T) {
    return "'" + T.getUnqualifiedType().getAsString(Policy) + "'";
  };
  std::string Message =
      "a " + Quoted(From) + " is reinterpreted as a " + Quoted(To);
  if (To->isPointerType()) {
    if (To.isConstQualified())
      return std::nullopt;
    return VarianceBreach{"a pointer to " + Quoted(From) +
                              " is used as a pointer to " + Quoted(To),
                          "any " + Quoted(To.getCanonicalType()) +
                              " can now be stored where a " +
                              Quoted(From.getCanonicalType()) + " belongs",
                          {}};
  }
  const auto *Narrow =
      dyn_cast<ClassTemplateSpecializationDecl>(From->getAsCXXRecordDecl());
  const auto *Wide = dyn_cast<ClassTemplateSpecializationDecl>(Target);
  if (!Narrow || !Wide ||
      !declaresSameEntity(Narrow->getSpecializedTemplate(),
                          Wide->getSpecializedTemplate()))
    return std::nullopt;
  for (auto [Index, A, B] :
       llvm::enumerate(Narrow->getTemplateArgs().asArray(),
                       Wide->getTemplateArgs().asArray())) {
    if (A.getKind() != TemplateArgument::Type ||
        !isNarrower(A.getAsType(), B.getAsType()))
      continue;
    auto [Record, Argument] = membersOf(Narrow, Wide, Index);
    const NamedDecl *Parameter =
        Wide->getSpecializedTemplate()->getTemplateParameters()->getParam(
            Index);
    if (const NamedDecl *Member =
            findConsumer(Record, Argument, A.getAsType()->isPointerType(),
                         To.isConstQualified()))
      return VarianceBreach{Message,
                            "'" + Wide->getNameAsString() +
                                "' is invariant in '" +
                                Parameter->getNameAsString() + "', since '" +
                                Member->getNameAsString() + "' takes one in",
                            Member->getLocation()};
  }
  return std::nullopt;
}

} // namespace fjcheck::lowering
