"""Writes a source file for each form of NOLINT comment, naming the given check."""

import sys

FORMS = r"""
CAST // NOLINT
CAST /* NOLINT */
CAST // nolint
CAST // NOLINTED
CAST // NOLINT_1
CAST // XNOLINT
CAST const char *text = "NOLINT";
CAST // NOLINT()
CAST // NOLINT(*)
CAST // NOLINT (other)
CAST // NOLINT(other)
CAST // NOLINT(other) NOLINT(CHECK)
CAST // NOLINT(NOLINT)
CAST // NOLINT(other
CAST // NOLINT( other , CHECK )
CAST // NOLINT(other CHECK)
CAST // NOLINT(*,-CHECK)
CAST // NOLINT(-CHECK)
CAST // NOLINT(*-downcast)
CAST // NOLINT(*-downcas?)
CAST // NOLINT(*-downcas[t])
CAST // NOLINTNEXTLINE
// NOLINT|CAST
// NOLINTNEXTLINE|CAST
// NOLINTNEXTLINE(CHECK): why|CAST
// NOLINTNEXTLINE(other)|CAST
// NOLINTNEXTLINE||CAST
// NOLINTBEGIN|CAST
CAST // NOLINTEND
// NOLINTBEGIN|CAST // NOLINTEND
/* NOLINTBEGIN */ CAST /* NOLINTEND */
// NOLINTBEGIN|/* NOLINTEND */ CAST
CAST // NOLINTBEGIN|// NOLINTEND
// NOLINTBEGIN|CAST|// NOLINTBEGIN|// NOLINTEND
// NOLINTBEGIN(CHECK)|CAST|// NOLINTEND
// NOLINTBEGIN|CAST|// NOLINTEND(*)
// NOLINTBEGIN(a, CHECK)|CAST|// NOLINTEND(a,CHECK)
// NOLINTBEGIN(a,CHECK)|CAST|// NOLINTEND(CHECK,a)
// NOLINTBEGIN(CHECK)|// NOLINTBEGIN(a)|// NOLINTEND(a)|CAST|// NOLINTEND(CHECK)
// NOLINTBEGIN(CHECK)|// NOLINTBEGIN(a)|CAST|// NOLINTEND(CHECK)|// NOLINTEND(a)
#define M CAST // NOLINT|M
#define M CAST|M // NOLINT
#define M CAST|#define N M // NOLINT|N
// NOLINTBEGIN|#define M CAST|// NOLINTEND|M
#define M \|  CAST \|  // NOLINT|M
#define ID(x) x // NOLINT|ID(CAST)
#define ID(x) x|ID( // NOLINT|CAST)
#define ID(x) x|ID(|CAST // NOLINT|)
#define ID(x) x|ID(|CAST|) // NOLINT
#define ID(x) x|#define M CAST // NOLINT|ID(M)
#define ID(x) x|#define M CAST|#define N M // NOLINT|ID(N)
"""
CAST = "int f() { Pet *p = new Cat; return !static_cast<Dog *>(p); }"

for number, form in enumerate(FORMS.strip().splitlines()):
    text = form.replace("|", "\n").replace("CAST", CAST).replace("CHECK", sys.argv[1])
    with open(f"form{number:02}.cpp", "w", encoding="utf-8") as out:
        out.write(f'#include "pets.h"\n{text}\n')
