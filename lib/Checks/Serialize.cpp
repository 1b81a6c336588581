//===- Serialize.cpp - Results as bytes -----------------------------------===//

#include "Checks/Serialize.h"

using namespace llvm;

namespace fjcheck {

static void members(Archive &A, Span &S) {
  A(S.File, S.Caret, S.Begin, S.End);
  for (Location::Point *At : {&S.Caret, &S.Begin, &S.End})
    A.notePlace(S.File, At->Line, At->Column);
}
static void members(Archive &A, Note &N) { A(N.Where, N.Text); }
static void members(Archive &A, Finding &F) {
  A(F.Check, F.Where, F.Message, F.BaselineText, F.Notes, F.Function,
    F.SilencedAt, F.BadCast, F.LateTest, F.Fix, F.IsError);
}
static void members(Archive &A, SuspectRecord &S) {
  A(S.Class, S.Evidence, S.GuardedShare, S.Reason, S.Path);
}
static void members(Archive &A, Remedy &R) {
  A(R.Words, R.Guard.Declaration, R.Guard.Condition, R.Guard.Cast,
    R.Guard.NeedsWholeProgram, R.Signatures, R.SignatureFile);
}
static void members(Archive &A, CastRecord &C) {
  A(C.Where, C.From, C.To, C.Kind, C.Result, C.Why, C.IsByTyping, C.Construct,
    C.Spoiler, C.Reason, C.Function, C.Admitted, C.Guard, C.Path, C.Suspect,
    C.Paste, C.Doubts, C.Trusts, C.Arrows);
}
static void members(Archive &A, ContractRecord &C) { A(C.Result, C.Reasons); }
static void members(Archive &A, FailureRecord &F) {
  A(F.File, F.Message, F.Details);
}
static void members(Archive &A, Results &R) {
  A(R.Findings, R.Casts, R.Bases, R.Costs, R.Contracts, R.Failures, R.Remarks);
}

std::string serialize(const Results &R) {
  Results Copy = R;
  Archive Writer;
  Writer(Copy);
  return Writer.takeBytes();
}

Expected<Results> deserialize(StringRef Bytes, Archive::Edits Edit) {
  Results R;
  Archive Reader(Bytes, Edit);
  Reader(R);
  if (!Reader.isExhausted())
    return createStringError("the results are truncated or corrupt");
  return R;
}

} // namespace fjcheck
