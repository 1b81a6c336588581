// One part for each row of the table of library functions that do less than
// anything. Each shows what the row spares, and what it does not.
// RUN: %verdicts %s --whole-program
// RUN: %verdicts %s --whole-program -- -std=c++17 -w -stdlib=libc++
#include "../Infer/Inputs/shapes.h"
#include <algorithm>
#include <bitset>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <iostream>
#include <sstream>
#include <string>
#include <unistd.h>
#include <vector>

static Circle circle;
static Square square;
static Shape *current;
static void handler(int) { current = &square; }
void install() { std::signal(SIGINT, handler); }

// Safe only if the statement runs no callback.
#define SPARES(...) current = &circle; __VA_ARGS__; (void)(Circle *)current
// Safe only if the condition is known to hold; unsafe if an input can break it.
#define HOLDS(...) (void)(Circle *)((__VA_ARGS__) ? (Shape *)&circle : &square)

void notInTheTable() { SPARES(sleep(0)); } // unknown
void byAttribute(double x) { SPARES((void)std::sin(x)); } // safe

void cReads(const char *s) { SPARES((void)std::strlen(s)); } // safe
void cReadsOnly() {
  char text[] = {'a', 0};
  (void)std::strchr(text, 'a');
  HOLDS(text[0] == 'a'); // safe
  *std::strchr(text, 'a') = 'b';
  HOLDS(text[0] == 'a'); // unknown
}

void cWrites(char *to) { SPARES(std::strcpy(to, "x")); } // safe
void cWritesItsOperand() {
  char text[] = {'a', 0};
  std::strcpy(text, "b");
  HOLDS(text[0] == 'a'); // unknown
}

void cStreams() { SPARES(std::puts("x")); } // safe

void cPrints() {
  int n = 0;
  std::printf("%p", &n);
  HOLDS(n == 0); // safe
  std::printf("ab%n", &n);
  HOLDS(n == 0); // unknown
}

void cScansInput() {
  int n = 0;
  std::scanf("%d", &n);
  HOLDS(n == 0); // unsafe
}
void cScansText() {
  int n = 0;
  std::sscanf("0", "%d", &n);
  HOLDS(n == 0); // unknown
}

void cInput() { HOLDS(std::time(nullptr) > 5); } // unsafe

void cNatural() {
  HOLDS(std::rand() >= 0); // safe
  HOLDS(std::rand() > 0); // unsafe
}

void cCharacter() {
  int c = std::getchar();
  HOLDS(c >= EOF && c < 256); // safe
  HOLDS(c != EOF); // unsafe
}

void cParsesInput() { HOLDS(std::atoi(std::getenv("N"))); } // unsafe
void cParsesLiteral() { HOLDS(std::atoi("1")); } // unknown

void cUnstable() {
  int *error = &errno;
  *error = 0;
  (void)std::strtol("99999999999999999999999", nullptr, 10);
  HOLDS(*error == 0); // unknown
}

void cxxReads() {
  int numbers[] = {1, 2};
  SPARES((void)std::count(numbers, numbers + 2, 2)); // safe
  HOLDS(numbers[0] == 1); // safe
}

void cxxWrites() {
  int numbers[] = {2, 1};
  SPARES(std::sort(numbers, numbers + 2)); // safe
  HOLDS(numbers[0] == 2); // unknown
}

void cxxScans() {
  std::string line = "a";
  std::getline(std::cin, line);
  HOLDS(line == "a"); // unsafe
}

void cxxParses() { HOLDS(std::stoi("1")); } // unknown

void selfContained() { SPARES(std::bitset<8> bits; bits.flip()); } // safe
void notSelfContained(std::vector<char> &to) {
  SPARES(std::fill_n(std::back_inserter(to), 2, 'x')); // unknown
}

void streams() { SPARES(std::cout << 1 << std::endl); } // safe

void membersThatRead(std::vector<char> &bytes) {
  char &first = bytes[0];
  first = 1;
  (void)bytes.back();
  HOLDS(first == 1); // safe
  bytes.assign(1, 2);
  HOLDS(first == 1); // unknown
}

void membersThatScan() {
  int a = 0, b = 0;
  std::cin >> a >> b;
  HOLDS(b == 0); // unsafe
}
void membersThatScanText() {
  int n = 0;
  std::istringstream text("0");
  text >> n;
  HOLDS(n == 0); // unknown
}
