//===- RandomProgram.cpp - Seeded FJ¢ programs ----------------------------===//

#include "RandomProgram.h"
#include "Calculus/Parser.h"
#include <random>

namespace fjcheck::fj {
namespace {

/// Members come from a small stock, so that most messages are understood. The
/// method mN takes N arguments.
class Generator {
public:
  Generator(unsigned Seed, bool WithCasts)
      : Random(Seed), WithCasts(WithCasts) {}

  std::string program() {
    Fields.resize(3 + below(3));
    std::vector<unsigned> Supers{0};
    for (unsigned C = 1; C < Fields.size(); ++C) {
      Supers.push_back(below(C));
      Fields[C] = std::min(2U, Fields[Supers[C]] + below(3));
    }
    std::string Text;
    for (unsigned C = 0; C < Fields.size(); ++C) {
      Text += "class " + name("C", C) +
              (C ? " extends " + name("C", Supers[C]) : "") + " {\n";
      for (unsigned F = Fields[Supers[C]]; F < Fields[C]; ++F)
        Text += "  Object " + name("f", F) + ";\n";
      for (unsigned Arity = 0; Arity < 3; ++Arity)
        if (C == 0 ? Arity < 2 : below(2))
          Text += method(C, Arity);
      Text += "}\n";
    }
    Atoms = {"new C0()"};
    return Text + call(2 + below(2)) + "\n";
  }

private:
  unsigned below(size_t N) { return Random() % N; }
  static std::string name(const char *Prefix, unsigned N) {
    return Prefix + std::to_string(N);
  }

  std::string method(unsigned C, unsigned Arity) {
    Atoms = {"this"};
    for (unsigned F = 0; F < Fields[C]; ++F)
      Atoms.push_back(name("this.f", F));
    std::string Text = "  Object " + name("m", Arity) + "(";
    for (unsigned X = 0; X < Arity; ++X) {
      Atoms.push_back(name("x", X));
      Text += (X ? ", Object " : "Object ") + Atoms.back();
    }
    return Text + ") { return " + expression(below(3)) + "; }\n";
  }

  std::string arguments(unsigned Count, unsigned Depth) {
    std::string Text = "(";
    for (unsigned I = 0; I < Count; ++I)
      Text += (I ? ", " : "") + expression(Depth);
    return Text + ")";
  }

  std::string call(unsigned Depth) {
    unsigned Arity = below(5) / 2;
    std::string Receiver = expression(Depth);
    return Receiver + name(".m", Arity) + arguments(Arity, Depth - (Depth > 0));
  }

  std::string expression(unsigned Depth) {
    unsigned Choice = Depth ? below(WithCasts ? 14 : 12) : 0;
    if (Choice == 0)
      return Atoms[below(Atoms.size())];
    unsigned C = below(Fields.size());
    if (Choice < 7)
      return name("new C", C) + arguments(Fields[C], Depth - 1);
    if (Choice < 11)
      return call(Depth - 1);
    std::string Operand = expression(Depth - 1);
    return Choice == 11 ? Operand + name(".f", below(3) / 2)
                        : name("((C", C) + ") " + Operand + ")";
  }

  std::mt19937 Random;
  bool WithCasts;
  std::vector<unsigned> Fields;
  std::vector<std::string> Atoms;
};

} // namespace

RandomProgram::RandomProgram(unsigned Seed, bool WithCasts)
    : Text(Generator(Seed, WithCasts).program()) {
  Main = llvm::cantFail(parseProgram(*this, Text));
}

} // namespace fjcheck::fj
