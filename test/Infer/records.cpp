// A pointer's type may depend on its owner, on a key beside it, or on an index.
// Each relation is shown kept, and then broken. No caller is in sight of a cast,
// so only the class typings can prove it.
// RUN: %verdicts %s --whole-program

struct Item { virtual ~Item() {} };
struct Door : Item { int door; };
struct Window : Item { int floor; };

namespace paired {
class Widget {
protected:
  explicit Widget(Item *model) : model(model) {}
  Item *model;
public:
  virtual int show() = 0;
  friend void swapIn(struct Broken &);
};
struct Knob : Widget {
  explicit Knob(Door *d) : Widget(d) {}
  int show() override { return static_cast<Door *>(model)->door; } // safe
};
struct Broken : Widget {
  explicit Broken(Window *w) : Widget(w) {}
  int show() override { return static_cast<Window *>(model)->floor; } // unsafe
};
void swapIn(Broken &b) { b.model = new Door; }
} // namespace paired

namespace copied_tag {
template <int N> class Pending {
  int signal;
  Item *data;
public:
  Pending(int signal, Item *data) : signal(signal), data(data) {}
  void retag(int other) { signal = other; }
  void reset(int other, Item *item) { signal = other; data = item; }
  int which() const { return signal; }
  Item *item() const { return data; }
};
static Pending<0> *kept;
void door() { kept = new Pending<0>(0, new Door); }
void window() { kept = new Pending<0>(1, new Window); }
void copy() { kept = new Pending<0>(*kept); }
void reuse() { kept->reset(1, new Window); }
int drain() { return kept->which() ? 0 : static_cast<Door *>(kept->item())->door; } // safe

static Pending<1> *broken;
void door1() { broken = new Pending<1>(0, new Door); }
void window1() { broken = new Pending<1>(1, new Window); }
void spoil() { broken->retag(0); }
int drain1() { return broken->which() ? 0 : static_cast<Door *>(broken->item())->door; } // unknown
} // namespace copied_tag

namespace seen_between_stores {
static struct Slot { int kind; Item *item; } slot{1, nullptr};
static int look() { return slot.kind ? 0 : static_cast<Door *>(slot.item)->door; } // unsafe
void window() { Slot &s = slot; s.kind = 1; s.item = new Window; }
void door(Door *d) { Slot &s = slot; s.kind = 0; look(); s.item = d; }
} // namespace seen_between_stores

namespace table {
static int onDoor(Item *i) { return static_cast<Door *>(i)->door; }      // safe
static int onWindow(Item *i) { return static_cast<Window *>(i)->floor; } // safe
static int (*const handlers[])(Item *) = {onDoor, onWindow};
static Item *latest[2];
void setDoor(Door *d) { latest[0] = d; }
void setWindow(Window *w) { latest[1] = w; }
int door() { return static_cast<Door *>(latest[0])->door; } // safe

struct Event { int code; Item *item; };
static Event *queued;
void postDoor(Door *d) { queued = new Event{0, d}; }
void postWindow(Window *w) { queued = new Event{1, w}; }
int dispatch() { return handlers[queued->code](queued->item); }

static Item *mixed[2];
void setAt(int n, Window *w) { mixed[n] = w; }
void setFirst(Door *d) { mixed[0] = d; }
int first() { return static_cast<Door *>(mixed[0])->door; } // unknown
} // namespace table

namespace owners {
class List {
  void **items = nullptr;
  int count = 0;
public:
  void add(void *item) {
    void **more = new void *[count + 1];
    for (int i = 0; i < count; ++i)
      more[i] = items[i];
    more[count++] = item;
    items = more;
  }
  void *at(int i) const { return items[i]; }
};
class House {
  List doors, windows, things;
public:
  void build() {
    doors.add(new Door);
    windows.add(new Window);
    things.add(new Door);
    things.add(new Window);
  }
  int door(int i) { return static_cast<Door *>(doors.at(i))->door; }        // safe
  int floor(int i) { return static_cast<Window *>(windows.at(i))->floor; } // safe
  int thing(int i) { return static_cast<Door *>(things.at(i))->door; }      // unknown
};
} // namespace owners

namespace cookie {
class Callback {
  int (*run)(void *);
  void *data;
public:
  Callback(int (*run)(void *), void *data) : run(run), data(data) {}
  int operator()() const { return run(data); }
};
static int onDoor(void *d) { return static_cast<Door *>(d)->door; }      // safe
static int onWindow(void *w) { return static_cast<Window *>(w)->floor; } // safe
static Callback *next;
void setDoor() { next = new Callback(onDoor, new Door); }
void setWindow() { next = new Callback(onWindow, new Window); }
int fire() { return (*next)(); }
} // namespace cookie
