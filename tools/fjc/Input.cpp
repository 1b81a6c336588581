//===- Input.cpp - The program that a command works on --------------------===//

#include "Input.h"
#include "Calculus/Lexer.h"
#include "Calculus/Parser.h"
#include "Calculus/Printer.h"
#include "Options.h"
#include "Types/Parser.h"

using namespace llvm;
using namespace fjcheck;
using namespace fjcheck::fj;

namespace fjc {

TypeRef readType(TypeContext &Types, const Source &Text,
                 const ClassTable *Classes) {
  std::vector<ClassMention> Mentions;
  Expected<TypeRef> T = parseType(Types, Text.Text, &Mentions);
  if (!T) {
    Text.report(T.takeError());
    return nullptr;
  }
  for (const ClassMention &M : Mentions)
    if (Classes && !Classes->isClass(M.Named->name())) {
      Text.report(M.Begin, "error",
                  "unknown class '" + M.Named->name() +
                      "'; a type variable starts with a quote");
      return nullptr;
    }
  return *T;
}

bool Input::isExtended(const Source &File) {
  size_t Offset = 0;
  Token First = lex(File.Text, Offset);
  return First.Is == Token::Kind::Name && First.Text == "core";
}

bool Input::load(Source Read) {
  File = std::move(Read);
  if (isExtended(File)) {
    reportError("'" + File.Name +
                "' goes beyond plain FJ¢; only 'fjc infer' with the engine, "
                "and no -e, --env or --type, applies to it");
    return false;
  }
  if (Error Fault = parseProgram(Ctx, File.Text).moveInto(Main)) {
    File.report(std::move(Fault));
    return false;
  }
  return loadTypes() && loadExpression();
}

bool Input::loadExpression() {
  if (!options::Expression.getNumOccurrences())
    return !Main || requireBound(Env, "--env can give it a type");
  Expression = {"-e", options::Expression};
  if (Error Fault =
          parseExpression(Ctx, Expression.Text, base()).moveInto(Main)) {
    report(std::move(Fault));
    return false;
  }
  if (TermRef This = findSubterm(Main, [](TermRef E) {
        return E->Is == Form::Variable && E->Name == "this";
      })) {
    report(This->Offset, "error", "unbound variable 'this'");
    return false;
  }
  return true;
}

bool Input::loadTypes() {
  if (Error Fault = parseEnvironment(Ctx, options::Env).moveInto(Env)) {
    Source{"--env", options::Env}.report(std::move(Fault));
    return false;
  }
  if (!options::Type.getNumOccurrences())
    return true;
  Goal = readType(Ctx.Types, {"--type", options::Type}, &Ctx.Classes);
  return Goal;
}

bool Input::requireExpression() const {
  if (!Main)
    reportError("'" + File.Name + "' has no expression; give one with -e");
  return Main;
}

bool Input::requireBound(const Environment &Bound, StringRef Advice) const {
  TermRef Free = findSubterm(Main, [&](TermRef E) {
    return E->Is == Form::Variable && !Bound.contains(E->Name);
  });
  if (Free)
    report(Free->Offset, "error",
           "unbound variable " + quote(Free) + "; " + Advice);
  return !Free;
}

bool Input::convertTypes(StringRef Forms,
                         function_ref<TypeRef(TypeRef)> Convert) {
  auto Replace = [&](TypeRef &T) {
    TypeRef Old = std::exchange(T, Convert(T));
    if (!T)
      reportError(quote(Old) + " is not a type of this system, which has " +
                  Forms);
    return T;
  };
  return (!Goal || Replace(Goal)) && all_of(make_second_range(Env), Replace);
}

std::string Input::position(uint32_t Offset) const {
  return Offset < base() ? File.position(Offset)
                         : Expression.position(Offset - base());
}

void Input::report(uint32_t Offset, StringRef Severity,
                   const Twine &Message) const {
  if (Offset == Term::Nowhere)
    errs() << "fjc: " << Severity << ": " << Message << '\n';
  else if (Offset < base())
    File.report(Offset, Severity, Message);
  else
    Expression.report(Offset - base(), Severity, Message);
}

void Input::report(Error Fault) const {
  handleAllErrors(std::move(Fault), [&](const SyntaxError &E) {
    report(E.offset(), "error", E.message());
  });
}

} // namespace fjc
