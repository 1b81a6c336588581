#include "Lower/Lower.h"

fjcheck::Program fjcheck::lower(clang::ASTContext &, const LowerOptions &) {
  return {};
}
