struct Shape { virtual ~Shape() {} };
struct Circle : Shape { int radius = 1; };
struct Square : Shape { int side = 2; };

extern "C" Shape *make();
