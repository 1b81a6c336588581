struct X; struct B { virtual ~B() {} X *operator->(); }; struct X : B { int v = 0; }; struct Y : B {};
static Y y;
static X *wrong = static_cast<B &>(y).operator->();
