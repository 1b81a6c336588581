//===- KnownFunctions.cpp - Library code that does less -------------------===//

#include "Lower/Library/KnownFunctions.h"
#include "Lower/Decls/Types.h"
#include "Lower/Library/LibraryReach.h"
#include "Lower/Library/Models/Library.h"
#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/Basic/Builtins.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace fjcheck::lowering {

namespace {
struct Row {
  enum Subject : uint8_t {
    C,       ///< Functions of C, whatever their parameters.
    Cxx,     ///< Functions of `std`, when their operands are self-contained.
    Class,   ///< Self-contained classes of `std`, with all their members.
    Members, ///< Members of those classes, which do less than the rest.
  };
  Subject Of;
  Behaviour Known;
  llvm::StringLiteral Names;
};
} // namespace

/// test/Lower/known-functions.cpp has a part for each row, in this order.
static constexpr Row KnownRows[] = {
    {Row::C,
     {Behaviour::Reads},
     "strlen strnlen strcmp strncmp strcasecmp strncasecmp strcoll strchr "
     "strrchr strstr strspn strcspn strpbrk strdup strndup memcmp memchr bcmp "
     "wcslen wcscmp wcsncmp wcschr wmemcmp isalnum isalpha isblank iscntrl "
     "isdigit isgraph islower isprint ispunct isspace isupper isxdigit tolower "
     "toupper iswspace iswalpha iswdigit towlower towupper atof calloc realloc "
     "srand srandom getpid write close access unlink abort _Exit _exit trap "
     "debugtrap unreachable va_start va_end va_copy"},
    {Row::C,
     {Behaviour::Writes},
     "strcpy strncpy strcat strncat stpcpy memcpy memmove memset bzero wcscpy "
     "wcsncpy wmemcpy wmemmove wmemset mbstowcs wcstombs mbtowc wctomb mblen "
     "mbrtowc wcrtomb mbrlen sprintf snprintf vsprintf vsnprintf strtod strtof "
     "strtold frexp frexpf modf modff sincos strftime gettimeofday "
     "clock_gettime localtime_r gmtime_r stat fstat lstat getcwd "
     "posix_memalign add_overflow sub_overflow mul_overflow"},
    {Row::C,
     {Behaviour::Reads, Behaviour::Unknown, /*UsesStream=*/true},
     "puts fputs putchar putc fputc fwrite fflush fopen fdopen tmpfile fclose "
     "fseek fseeko ftell ftello rewind feof ferror clearerr fileno ungetc "
     "perror"},
    {Row::C,
     {Behaviour::Writes, Behaviour::Unknown, /*UsesStream=*/true},
     "printf fprintf vprintf vfprintf"},
    {Row::C,
     {Behaviour::Scans, Behaviour::Unknown, /*UsesStream=*/true},
     "scanf fscanf sscanf fgets fread read"},
    {Row::C, {Behaviour::Writes, Behaviour::Input}, "time clock getenv"},
    {Row::C, {Behaviour::Reads, Behaviour::Natural}, "rand random"},
    {Row::C,
     {Behaviour::Reads, Behaviour::Character, /*UsesStream=*/true},
     "getchar getc fgetc"},
    {Row::C,
     {Behaviour::Writes, Behaviour::Parsed},
     "atoi atol atoll strtol strtoul strtoll strtoull"},
    {Row::C, {Behaviour::Reads, Behaviour::Unstable}, "__errno_location"},
    {Row::Cxx,
     {Behaviour::Reads},
     "to_string abs pow sqrt floor ceil round isnan isinf isfinite find count "
     "equal search lower_bound upper_bound binary_search min_element "
     "max_element lexicographical_compare accumulate distance next prev setw "
     "setfill setprecision setbase __throw_length_error __throw_logic_error "
     "__throw_out_of_range __throw_out_of_range_fmt __throw_bad_alloc "
     "__throw_bad_array_new_length __throw_bad_function_call"},
    {Row::Cxx,
     {Behaviour::Writes},
     "sort stable_sort reverse rotate fill fill_n iota copy copy_n "
     "copy_backward move remove replace unique swap advance stof stod endl "
     "flush operator<< operator+ operator- operator* operator/ operator== "
     "operator!= operator< operator<= operator> operator>= operator<=>"},
    {Row::Cxx, {Behaviour::Scans}, "operator>> getline"},
    {Row::Cxx,
     {Behaviour::Writes, Behaviour::Parsed},
     "stoi stol stoll stoul stoull"},
    {Row::Class,
     {Behaviour::Writes},
     "basic_string basic_string_view __sv_wrapper char_traits vector deque "
     "optional nullopt_t initializer_list allocator bitset complex "
     "_Bit_reference _Bit_iterator _Bit_const_iterator _Bit_iterator_base "
     "__bit_reference __bit_iterator numeric_limits hash duration time_point "
     "ratio steady_clock system_clock mersenne_twister_engine "
     "uniform_int_distribution uniform_real_distribution type_info type_index "
     "strong_ordering weak_ordering partial_ordering __unspec exception "
     "logic_error runtime_error invalid_argument out_of_range length_error "
     "domain_error range_error overflow_error bad_alloc bad_cast"},
    {Row::Class,
     {Behaviour::Writes},
     "ios_base basic_ios basic_ostream basic_istream basic_iostream "
     "basic_ostringstream basic_istringstream basic_stringstream "
     "basic_ofstream basic_ifstream basic_fstream fpos Init _Setw _Setfill "
     "_Setprecision _Setbase __iom_t4 __iom_t5 __iom_t6"},
    {Row::Members,
     {Behaviour::Reads},
     "operator[] at front back data begin end rbegin rend"},
    {Row::Members, {Behaviour::Scans}, "operator>> getline read"},
};

static const Behaviour *lookUp(Row::Subject Of, StringRef Name) {
  static const auto Index = [] {
    std::array<llvm::StringMap<const Behaviour *>, Row::Members + 1> BySubject;
    for (const Row &R : KnownRows)
      for (StringRef Each : llvm::split(R.Names, ' '))
        BySubject[R.Of][Each] = &R.Known;
    return BySubject;
  }();
  return Index[Of].lookup(Name);
}

bool isAnyStream(QualType T) {
  if (T->isPointerType())
    T = T->getPointeeType();
  StringRef Name = nameOf(T.getNonReferenceType()->getAsCXXRecordDecl());
  return isStream(T) || Name == "_IO_FILE" || Name == "ios_base" ||
         Name == "basic_ios";
}

bool isSelfContained(Unit &U, QualType T) {
  T = U.Context.getBaseElementType(T);
  const CXXRecordDecl *Record = T->getAsCXXRecordDecl();
  if (!Record)
    return T->isVoidType() || T->isArithmeticType() || T->isEnumeralType() ||
           T->isNullPtrType();
  if (!isStandard(Record) || !lookUp(Row::Class, nameOf(Record)))
    return false;
  const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(Record);
  return !Instance || nameOf(Record) == "allocator" ||
         llvm::all_of(Instance->getTemplateArgs().asArray(),
                      [&](const TemplateArgument &A) {
                        return A.getKind() != TemplateArgument::Type ||
                               isSelfContained(U, A.getAsType());
                      });
}

/// Whether a T is self-contained, or leads in one step to what is.
static bool isPlainOperand(Unit &U, QualType T) {
  T = T.getNonReferenceType();
  if (LibraryType Type = libraryType(U, T); Type.Is == Model::Cursor)
    return isSelfContained(U, Type.Element) && !isAggregate(U, Type.Element);
  return isSelfContained(U, T->isPointerType() ? T->getPointeeType() : T);
}

/// Whether \p Call ends in one of the library's manipulators, as `std::endl`.
static bool takesLibraryManipulator(Unit &U, const CallInfo &Call) {
  const auto *Source = dyn_cast_or_null<CXXOperatorCallExpr>(Call.Source);
  const auto *Name =
      Source && Source->getNumArgs() == 2
          ? dyn_cast<DeclRefExpr>(Source->getArg(1)->IgnoreParenImpCasts())
          : nullptr;
  return Name && isa<FunctionDecl>(Name->getDecl()) &&
         isStandard(Name->getDecl()) && isInSystemHeader(U, Name->getDecl());
}

static bool hasPlainOperands(Unit &U, const CallInfo &Call) {
  return isPlainOperand(U, Call.Callee->getReturnType()) &&
         (llvm::all_of(Call.Callee->parameters(),
                       [&](const ParmVarDecl *Param) {
                         return isPlainOperand(U, Param->getType());
                       }) ||
          takesLibraryManipulator(U, Call));
}

static Behaviour behaviourInStd(Unit &U, const CallInfo &Call) {
  const FunctionDecl *Callee = Call.Callee;
  if (treatmentOf(U, Callee) != Treatment::Closed || !hasPlainOperands(U, Call))
    return {};
  std::string Name = Callee->getNameAsString();
  const Behaviour *Row = lookUp(Row::Cxx, Name);
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Callee)) {
    if (!isPlainOperand(U, typeOf(Method->getParent())))
      return {};
    Row = lookUp(Row::Members, Name);
  }
  // What can run in the compiler has nothing but its operands to work on.
  if (!Row && !isa<CXXMethodDecl>(Callee) && !Callee->isConstexpr())
    return {};
  Behaviour Known = Row ? *Row : Behaviour{Behaviour::Writes};
  Known.UsesStream =
      (Call.This && isAnyStream(Call.This->Type)) ||
      (!Call.Args.empty() && isAnyStream(Call.Args.front().Type));
  if (Known.Does == Behaviour::Scans && !Known.UsesStream)
    Known.Does = Behaviour::Writes;
  return Known;
}

/// Whether \p Call has a format for `printf` that is sure to hold no `%n`.
static bool onlyPrints(const CallInfo &Call) {
  const auto *Format = Call.Callee->getAttr<FormatAttr>();
  const auto *Source = dyn_cast_or_null<CallExpr>(Call.Source);
  if (!Format || !Source || Format->getType()->getName() != "printf")
    return false;
  const auto *Literal = dyn_cast<clang::StringLiteral>(
      Source->getArg(Format->getFormatIdx() - 1)->IgnoreParenImpCasts());
  return Literal && Literal->getCharByteWidth() == 1 &&
         llvm::none_of(
             llvm::drop_begin(llvm::split(Literal->getString(), '%')),
             [](StringRef Rest) {
               return Rest.ltrim("0123456789$*.+-#' hljztL").starts_with("n");
             });
}

static bool isPureByAttribute(Unit &U, const FunctionDecl *Callee) {
  unsigned Id = Callee->getBuiltinID();
  const Builtin::Context &Builtins = U.Context.BuiltinInfo;
  return Callee->hasAttr<ConstAttr>() || Callee->hasAttr<PureAttr>() ||
         (Id && (Builtins.isConst(Id) || Builtins.isPure(Id) ||
                 Builtins.isConstWithoutErrnoAndExceptions(Id) ||
                 Builtins.isConstWithoutExceptions(Id)));
}

Behaviour behaviourOf(Unit &U, const CallInfo &Call) {
  const FunctionDecl *Callee = Call.Callee;
  StringRef Name = nameOf(Callee);
  Name.consume_front("__builtin_");
  if (const Behaviour *Row = Callee->isExternC() || Callee->getBuiltinID()
                                 ? lookUp(Row::C, Name)
                                 : nullptr) {
    Behaviour Known = *Row;
    Known.SparesVariadics = onlyPrints(Call);
    return Known;
  }
  if (Callee->isReplaceableGlobalAllocationFunction())
    return {Behaviour::Reads};
  if (isStandard(Callee))
    return behaviourInStd(U, Call);
  // A pure function may still call back, and another unit may define it.
  bool TakesNumbers =
      !Call.This && llvm::all_of(Call.Args, [&](const LValue &Arg) {
        return isPlainOperand(U, Arg.Type);
      });
  return TakesNumbers && isPureByAttribute(U, Callee) &&
                 isPlainOperand(U, Callee->getReturnType())
             ? Behaviour{Behaviour::Reads}
             : Behaviour();
}

} // namespace fjcheck::lowering
