//===- Lower.cpp - Clang's AST to Core ------------------------------------===//

#include "Lower/Lower.h"
#include "Lower/Body/Emitter.h"
#include "Lower/Body/UnevaluatedCasts.h"
#include "Lower/Decls/Classes.h"
#include "Lower/Decls/Walk.h"
#include "Lower/Decls/Worklist.h"
#include "Lower/Library/Helpers.h"
#include "clang/AST/Attr.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/Support/TimeProfiler.h"

using namespace clang;

namespace fjcheck::lowering {

static bool hasSignature(const Decl *D) {
  const auto *Record = dyn_cast<CXXRecordDecl>(D);
  return D->hasAttr<SwiftAttrAttr>() ||
         (Record && llvm::any_of(Record->fields(), hasSignature));
}

static Program lowerUnit(ASTContext &Context, Purpose For, FileNamer Name) {
  llvm::TimeTraceScope Scope("fjcheck lower");
  std::vector<const Decl *> All;
  forEachUserDecl(Context.getTranslationUnitDecl(),
                  [&](const Decl *D) { All.push_back(D); });
  bool HasSignature = llvm::any_of(All, hasSignature);
  if (HasSignature)
    For = Purpose::Storing;
  Program P;
  Unit U(Context, P, /*IsLazy=*/For == Purpose::Faults);
  U.Locations.nameFilesBy(Name);
  auto HoldsSite = [&](const Decl *D) { return holdsSite(U, D); };
  // With no site, a fault can only be in the main file or in what that reaches.
  if (For == Purpose::Faults ||
      (For == Purpose::Verdicts && llvm::none_of(All, HoldsSite)))
    llvm::erase_if(All, [&](const Decl *D) {
      return !isa<CXXRecordDecl>(D) &&
             !Context.getSourceManager().isInMainFile(D->getLocation()) &&
             (For == Purpose::Verdicts || !HoldsSite(D));
    });
  for (const Decl *D : All) {
    lowerDecl(U, D);
    // A signature may name any class.
    if (const auto *Record = dyn_cast<CXXRecordDecl>(D); Record && HasSignature)
      classOf(U, Record);
  }
  finishUnit(U);
  if (For != Purpose::Faults)
    listUnevaluatedCasts(U);
  return P;
}

} // namespace fjcheck::lowering

fjcheck::Program fjcheck::lower(ASTContext &Context, Purpose For,
                                FileNamer Name) {
  return lowering::lowerUnit(Context, For, Name);
}
