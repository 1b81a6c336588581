"""Prints a program of more than 12,000 instructions with one cycle of calls."""

SPOKES = range(12)

print("volatile int sink; void hub(); void pong();")
print("void ballast() {", "sink = sink * 3;" * 5000, "}")
print("void ping() { pong(); } void pong() { ping(); hub(); }")
for n in SPOKES:
    print(f"void spoke{n}() {{ hub(); }}")
print("void hub() {", *(f"if (sink) spoke{n}();" for n in SPOKES), "if (sink) ping(); }")
