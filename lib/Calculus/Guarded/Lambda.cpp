//===- Lambda.cpp - Guarded types for λ-terms -----------------------------===//

#include "Calculus/Guarded/Lambda.h"
#include "Support/SyntaxError.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace fjcheck::fj {
namespace {

struct LambdaParser {
  StringRef Text, Rest;

  Error fail(const Twine &Message) const {
    return make_error<SyntaxError>(Text.size() - Rest.size(), Message);
  }
  bool eat(StringRef Symbol) {
    Rest = Rest.ltrim();
    return Rest.consume_front(Symbol);
  }
  std::string variable() {
    Rest = Rest.ltrim();
    if (Rest.empty() || !isAlpha(Rest.front()))
      return {};
    StringRef Name =
        Rest.take_front(1 + Rest.drop_front().take_while(isDigit).size());
    Rest = Rest.drop_front(Name.size());
    return Name.str();
  }

  Expected<LambdaTerm> abstraction(unsigned Depth) {
    LambdaTerm M{variable(), {{}}};
    if (Depth > MaxNesting)
      return tooDeep();
    if (M.Name.empty())
      return fail("expected a variable");
    if (Error E = (eat(".") ? application(Depth + 1) : abstraction(Depth + 1))
                      .moveInto(M.Parts[0]))
      return E;
    return M;
  }

  Expected<LambdaTerm> operand(unsigned Depth) {
    if (Depth > MaxNesting)
      return tooDeep();
    if (eat("\\") || eat("λ"))
      return abstraction(Depth);
    if (eat("(")) {
      Expected<LambdaTerm> Inner = application(Depth + 1);
      if (Inner && !eat(")"))
        return fail("expected ')'");
      return Inner;
    }
    if (std::string Name = variable(); !Name.empty())
      return LambdaTerm{Name};
    return fail("expected a term");
  }

  Expected<LambdaTerm> application(unsigned Depth) {
    Expected<LambdaTerm> Left = operand(Depth);
    while (Left && !Rest.ltrim().empty() && !Rest.ltrim().starts_with(")")) {
      LambdaTerm Applied{{}, {{}, {}}};
      if (Error E = operand(++Depth).moveInto(Applied.Parts[1]))
        return E;
      Applied.Parts[0] = std::exchange(*Left, {});
      *Left = std::move(Applied);
    }
    return Left;
  }

  Error tooDeep() const {
    return fail("the term nests deeper than " + Twine(MaxNesting));
  }
};

} // namespace

Expected<LambdaTerm> parseLambda(StringRef Text) {
  LambdaParser Parser{Text, Text};
  Expected<LambdaTerm> M = Parser.application(0);
  Parser.Rest = Parser.Rest.ltrim();
  if (M && !Parser.Rest.empty())
    return Parser.fail("unexpected text after the term");
  return M;
}

std::optional<GuardedTyping>
inferLambda(TypeContext &Types, const LambdaTerm &M, UnifierBudget &Budget) {
  GuardedUnifier U(Budget);
  auto Arrow = [&](Canonical From, Canonical To) {
    return Canonical::arrow(Types.arrow({}, Types.omega()),
                            {std::move(From), std::move(To)});
  };
  std::vector<GuardedTyping> Parts;
  for (const LambdaTerm &Part : M.Parts) {
    std::optional<GuardedTyping> T = inferLambda(Types, Part, Budget);
    if (!T)
      return std::nullopt;
    Parts.push_back(U.renameApart(*T));
  }
  Canonical Phi = U.freshVariable();

  if (Parts.empty()) // x
    return U.finish({{{M.Name, Phi}}, Phi});

  GuardedTyping &Left = Parts.front();
  if (Parts.size() == 1) { // λx.M
    auto Bound = Left.Env.extract(M.Name);
    return U.finish({Left.Env, Arrow(Bound ? Bound.mapped() : Phi, Left.Type)});
  }

  // M N
  GuardedTyping Result = Left;
  if (!U.unify(Left.Type,
               Arrow(push(U.freshInsertion(), Parts[1].Type), Phi)) ||
      !U.merge(Result, Parts[1]))
    return std::nullopt;
  Prefix Delay = U.freshInsertion();
  for (const auto &Entry : Left.Env)
    Result.Env[Entry.first] = push(Delay, Result.Env[Entry.first]);
  return U.finish({Result.Env, push(Delay, Phi)});
}

} // namespace fjcheck::fj
