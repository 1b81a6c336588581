// A tag proves nothing once its bytes may be written through another type.
// RUN: %verdicts %s --whole-program
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <new>
#include <string>

#define FAMILY(N)                                                              \
  struct Base##N { int tag; protected: Base##N(int t) : tag(t) {} };           \
  struct One##N : Base##N { One##N() : Base##N(1) {} };                        \
  struct Two##N : Base##N { Two##N() : Base##N(2) {} }

FAMILY(Read);
void load(TwoRead &two) { std::fread(&two, sizeof two, 1, stdin); }
void *read(BaseRead *b) { return b->tag == 1 ? (OneRead *)b : nullptr; } // required

// Its sibling's tag still holds.
void *sibling(BaseRead *b) { return b->tag == 2 ? (TwoRead *)b : nullptr; } // safe

FAMILY(Copied);
static void copyBytes(void *to, const void *from) { std::memcpy(to, from, 4); }
void copy(TwoCopied &two, OneCopied &one) { copyBytes(&two, &one); }
void *copied(BaseCopied *b) { return b->tag == 1 ? (OneCopied *)b : nullptr; } // required

FAMILY(Kept);
struct Handle { std::uintptr_t bits; void poke() { *(int *)bits = 1; } };
Handle keep(TwoKept &two) { return {(std::uintptr_t)&two}; }
void *kept(BaseKept *b) { return b->tag == 1 ? (OneKept *)b : nullptr; } // required

FAMILY(Overlaid);
union Overlay { TwoOverlaid two; int raw; };
void overlay(Overlay &u) { u.raw = 1; }
void *overlaid(BaseOverlaid *b) { return b->tag == 1 ? (OneOverlaid *)b : nullptr; } // required

// To look at the bytes changes nothing.
FAMILY(Hashed);
static int firstWord(const void *p) { return *(const int *)p; }
int hash(TwoHashed &two) { return firstWord(&two) + (std::uintptr_t)&two % 7; }
void *hashed(BaseHashed *b) { return b->tag == 1 ? (OneHashed *)b : nullptr; } // safe

alignas(8) static char pool[64];
void reusedStorage(int slot) {
  new (pool) OneHashed;
  new (pool + 16 * slot) TwoHashed;
  (void)(OneHashed *)(BaseHashed *)pool; // unknown
}

void writtenString(OneHashed &one, TwoHashed &two) {
  std::string text = "x";
  char &first = text[0];
  text = "1";
  first = '2';
  (void)(OneHashed *)(text == "1" ? (BaseHashed *)&one : &two); // required
}
