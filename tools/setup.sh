#!/usr/bin/env bash
# Installs what is missing on Debian 12, and builds into build/.
# usage: setup.sh product|tests|ci|bench
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

clang_packages() {
  echo "clang-$1 libclang-$1-dev libclang-cpp$1-dev llvm-$1-dev llvm-$1-tools"
}

# LLVM's CMake package looks for the last five.
packages="cmake ninja-build ccache g++ python3 libfmt-dev $(clang_packages 19)
  libzstd-dev zlib1g-dev libedit-dev libcurl4-openssl-dev libxml2-dev"
for_tests="libgtest-dev lld-19 clang-tidy-19 clang-tools-19 libc++-19-dev libc++abi-19-dev
  libclang-rt-19-dev binutils git file dpkg-dev meson bear distcc chromium groff-base vim"
for_ci="$(clang_packages 22) clang-tidy-22 lld-22 libclang-rt-22-dev clang-format-19 flake8 mypy shellcheck"
case ${1:-} in
  product) targets=(fjcheck fjc FJCheck FJCheckTidy) tests=OFF ;;
  tests) targets=(all) tests=ON packages+=" $for_tests" ;;
  ci) targets=(all) tests=ON packages+=" $for_tests $for_ci" ;;
  bench) targets=(fjcheck FJCheck) tests=OFF packages+=" clang-tidy-19 cppcheck dpkg-dev valgrind googletest
    pkg-config libjpeg62-turbo-dev libssl-dev libgnutls28-dev libexpat1-dev libutfcpp-dev doctest-dev lld-19" ;;
  *)
    echo "usage: $0 product|tests|ci|bench" >&2
    exit 2
    ;;
esac

missing=()
for package in $packages; do
  if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
    missing+=("$package")
  fi
done
if ((${#missing[@]})); then
  echo "Installing with apt-get: ${missing[*]}"
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

options=()
if [[ ! -f $root/build/CMakeCache.txt ]]; then
  options=(-G Ninja -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19 "-DFJCHECK_TESTS=$tests")
elif [[ $tests == ON ]]; then
  options=(-DFJCHECK_TESTS=ON)
fi
[[ $1 == product ]] || options+=("-DFJCHECK_ASSERTIONS=$tests")
[[ $1 != ci ]] || options+=(-DFJCHECK_WERROR=ON)
cmake -S "$root" -B "$root/build" "${options[@]}" --log-level=WARNING
cmake --build "$root/build" --parallel "$(nproc)" --target "${targets[@]}"
