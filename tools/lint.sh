#!/usr/bin/env bash
# Runs every linter. It needs `tools/setup.sh ci`, and the database in build/.
set -euo pipefail
cd "$(dirname "$0")/.."

# The programs that tests and examples analyse are data, not our code.
mapfile -t cxx < <(git ls-files {lib,plugin,tools,test/Unit,test/Fuzz}/'*'.{h,cpp})
mapfile -t python < <(git ls-files '*.py')
mapfile -t scripts < <(git grep -lE '^#!.*(bash|/sh)')

clang-format-19 --dry-run --Werror "${cxx[@]}"
/usr/bin/flake8 "${python[@]}"
/usr/bin/mypy --strict tools/bench
shellcheck "${scripts[@]}"

# Clang 22's clang-tidy skips system headers, which makes it several times faster.
# Each file is given the flags of the nearest one in the database.
printf '%s\n' "${cxx[@]}" | grep '\.cpp$' |
  xargs -P "$(nproc)" -n 4 clang-tidy-22 -p build --quiet --extra-arg=-Wno-error
