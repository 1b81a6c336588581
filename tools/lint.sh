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
# The fuzz targets are in no database, and borrow the flags of a neighbour.
{
  sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build/compile_commands.json
  git ls-files 'test/Fuzz/*.cpp'
} | xargs -d '\n' -P "$(nproc)" -n 4 clang-tidy-22 -p build --config-file=.clang-tidy --quiet
