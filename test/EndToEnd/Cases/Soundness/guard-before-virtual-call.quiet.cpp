// The caller's test leaves one class, and the receiver is the one that takes it.
struct Grammar { virtual ~Grammar() {} virtual int kind() const = 0; };
struct Dtd : Grammar { int kind() const override { return 0; } };
struct Schema : Grammar { int kind() const override { return 1; } };
struct Validator { virtual ~Validator() {} virtual void use(Grammar *) = 0; };
struct DtdValidator : Validator {
  Dtd *held = nullptr;
  void use(Grammar *g) override { held = static_cast<Dtd *>(g); }
};
struct SchemaValidator : Validator { void use(Grammar *) override {} };
class Scanner {
  Validator *validator = nullptr;
  Grammar *grammar = nullptr;
public:
  void startDtd() { validator = new DtdValidator; grammar = new Dtd; validator->use(grammar); }
  void startSchema() { validator = new SchemaValidator; grammar = new Schema; }
  void resume() {
    if (grammar->kind() != 0)
      validator->use(grammar);
  }
};
