// A C interface has a query and an unchecked accessor.
struct Val { enum { I, S } t; union { int i; const char *s; }; };
void setInt(Val *v, int i) { v->t = Val::I; v->i = i; }
void setStr(Val *v, const char *s) { v->t = Val::S; v->s = s; }
bool isStr(const Val *v) { return v->t == Val::S; }
const char *getStr(const Val *v) { return v->s; }
