"""The library classes that models.py tries, and what it does to each.

A subject has two variables, `a` and `b`, of the type `C`. In a template, $v is a new element, $k a
key and $n a small number. `keep` points to an element: an operation that starts with `!` may end
that element, and so forgets it.
"""

import random
from dataclasses import dataclass
from typing import Callable


@dataclass(frozen=True)
class Element:
    type: str
    make: str
    copyable: bool = True


@dataclass(frozen=True)
class Subject:
    model: str
    declarations: str
    operations: list[str]
    observations: list[str]
    value: str = "$n"
    key: str = "$n"


INT = Element("int", "$n")
POINTER = Element("B *", "shape($n)")
STRING = Element("std::string", "std::string(text($n))")
NOISY = Element("Noisy", "Noisy($n)")
ELEMENTS = [
    INT, POINTER, POINTER, STRING, NOISY, NOISY,
    Element("Pod", "Pod{$n}"),
    Element("Drifting", "Drifting($n)"),
    Element("std::vector<int>", "std::vector<int>{$n}"),
    Element("std::shared_ptr<Resource>", "std::make_shared<Resource>($n)"),
    Element("std::unique_ptr<Resource>", "std::make_unique<Resource>($n)", copyable=False),
]
COUNTERS = ["copies", "moves", "assigns", "deaths", "calls", "trail"]


def lines(text: str) -> list[str]:
    return [line.strip() for line in text.strip().splitlines()]


ANY = lines("""
    !a.clear();
    a.swap(b);
    std::swap(a, b);
    !b = std::move(a);
    !a = std::move(a);
    { C c(std::move(a)); a.clear(); c.swap(b); c.swap(a); }
""")
COPIES = lines("""
    !b = a;
    !a = a;
    { C c(a); }
    { C c(a.begin(), a.end()); seen = nth(c, $n); }
""")
KEEPS = lines("""
    if (!a.empty()) keep = &a.front();
    if (!a.empty()) keep = &*at(a, 0);
    if (keep) *keep = $v;
""")
SEQUENCE = lines("""
    !a.push_back($v);
    !a.emplace_back($v);
    !b.push_back($v);
    !a.insert(at(a, $n), $v);
    !a.emplace(at(a, $n), $v);
    !if (!a.empty()) a.pop_back();
    !if (a.size() > 1) seen = a.erase(at(a, 1)) == a.end();
    !a.erase(at(a, 1), at(a, 1 + $n));
    !if (!a.empty()) a.erase(a.begin());
    !a.resize($n);
    if (!a.empty()) a.back() = $v;
    !if (!a.empty()) b.push_back(std::move(a.front()));
    !std::reverse(a.begin(), a.end());
    if (!a.empty()) seen = val(*a.rbegin());
""")
SEQUENCE_COPIES = lines("""
    !a = {$v, $v};
    !a.assign($n, $v);
    !a.assign(b.begin(), b.end());
    !a.resize($n, $v);
    !a.insert(at(a, $n), $n, $v);
    !a.insert(at(a, $n), {$v, $v});
    !a.insert(at(a, $n), b.begin(), b.end());
    !if (!a.empty()) a.push_back(a.front());
    !if (!a.empty()) a.insert(a.begin(), a.back());
    std::fill(a.begin(), a.end(), $v);
    { C c($n, $v); seen = nth(c, 0); }
""")
INDEXED = lines("""
    seen = val(a.at($n));
    if (a.size() > 1) keep = &a[1];
    !a.shrink_to_fit();
    !std::stable_sort(a.begin(), a.end(), Counting());
    !std::sort(a.begin(), a.end(), ByValue());
""")
VECTOR = lines("""
    !a.reserve($n + 3);
    seen = a.data() == nullptr;
    seen = a.capacity();
    !{ auto *old = a.data(); a.reserve(a.size() + $n); seen = a.data() == old; }
    !{ auto *old = a.data(); b = std::move(a); seen = b.data() == old; }
""")
FRONT = lines("""
    a.push_front($v);
    a.emplace_front($v);
    b.push_front($v);
    !if (!a.empty()) a.pop_front();
""")
DEQUE = lines("""
    if (a.size() > 1) { keep = &a[1]; a.erase(a.begin()); }
    if (!a.empty()) { keep = &a[0]; a.insert(a.begin(), $v); }
""")
LINKED = lines("""
    a.reverse();
    a.sort(Counting());
    a.sort(ByValue()); b.sort(ByValue()); a.merge(b, ByValue());
    !a.unique(Same());
    !a.remove_if([](const C::value_type &e) { note(calls, val(e)); return val(e) % 2 == 1; });
    if (!a.empty()) { auto it = a.begin(); a.reverse(); seen = ++it == a.end(); }
""")
LIST = lines("""
    a.splice(at(a, $n), b);
    if (!b.empty()) a.splice(at(a, $n), b, b.begin());
    a.splice(a.end(), b, at(b, 1), b.end());
    if (!a.empty()) a.splice(at(a, $n), a, a.begin());
""")
FORWARD_LIST = lines("""
    a.insert_after(a.before_begin(), $v);
    !if (!a.empty()) a.erase_after(a.before_begin());
    a.splice_after(a.before_begin(), b);
    !a.resize($n);
""")
KEYED = lines("""
    !seen = a.erase($k);
    !if (!a.empty()) seen = a.erase(a.begin()) == a.end();
    !a.erase(at(a, 1), a.end());
    seen = a.count($k);
    { auto it = a.find($k); seen = it == a.end() ? -2 : val(*it); }
    { auto it = a.find($k); seen = it == a.end() || ++it == a.end() ? -2 : val(*it); }
    { auto range = a.equal_range($k); seen = range.first == range.second; }
    a.merge(b);
    !if (!a.empty()) b.insert(a.extract(a.begin()));
""")
SORTED = lines("""
    { auto it = a.lower_bound($k); seen = it == a.end() ? -2 : val(*it); }
    { auto it = a.upper_bound($k); seen = it == a.end() ? -2 : val(*it); }
    if (!a.empty()) seen = val(*a.rbegin());
    if (!a.empty()) seen = val(*--a.end());
""")
HASHED = lines("""
    a.rehash(20 + $n);
    a.reserve($n);
    seen = a.bucket_count();
""")
SET = lines("""
    a.insert($k);
    a.emplace($k);
    b.insert($k);
    a.insert(a.begin(), $k);
    a.insert({$k, $k});
    a.insert(b.begin(), b.end());
    { auto key = $k; a.insert(std::move(key)); seen = val(key); }
    if (!a.empty()) keep = &*a.begin();
""")
MAP = lines("""
    a.emplace($k, $v);
    b.emplace($k, $v);
    a.insert({$k, $v});
    a.insert(std::make_pair($k, $v));
    a.emplace_hint(a.begin(), $k, $v);
    { auto item = $v; a.emplace($k, std::move(item)); seen = val(item); }
    if (!a.empty()) keep = &a.begin()->second;
    if (keep) *keep = $v;
""")
UNIQUE_MAP = lines("""
    a[$k] = $v;
    seen = val(a[$k]);
    seen = val(a.at($k));
    { auto key = $k; a[std::move(key)]; seen = val(key); }
    seen = a.try_emplace($k, $v).second;
    seen = a.insert_or_assign($k, $v).second;
""")


def container(model: str, arguments: str, element: Element, operations: list[str],
              key: str = "$n", kept: str = "") -> Subject:
    sizes = [] if model == "forward_list" else ["a.size()", "b.size()"]
    return Subject(
        model,
        f"using C = std::{model}<{arguments}>; C a, b; {element.type} {kept}*keep = nullptr;",
        operations + ANY + (COPIES if element.copyable else []),
        sizes + ["a.empty()", "nth(a, 0)", "nth(a, $n)", "nth(a, $n)", "nth(b, $n)",
                 "keep ? val(*keep) : -2"], element.make, key)


def sequence(model: str, extra: list[str]) -> Callable[[random.Random], Subject]:
    def make(rng: random.Random) -> Subject:
        element = rng.choice(ELEMENTS)
        allocator = f", Watching<{element.type}>" if rng.random() < 0.12 else ""
        operations = extra + KEEPS
        if model != "forward_list":
            operations = operations + SEQUENCE + (SEQUENCE_COPIES if element.copyable else [])
        if model.endswith("list") and element in (INT, POINTER, STRING):
            operations = operations + ["!a.remove($v);"]
        return container(model, element.type + allocator, element, operations)
    return make


def keyed(model: str) -> Callable[[random.Random], Subject]:
    def make(rng: random.Random) -> Subject:
        key = rng.choice([INT, INT, STRING, POINTER, NOISY])
        hashed, is_map = model.startswith("unordered"), model.endswith("map")
        own = [", Hashing, Same"] if hashed else [", Counting", ", ByValue"]
        stock = [""] if hashed else ["", f", std::greater<{key.type}>"]
        functors = rng.choice(own if key == NOISY else stock * 3 + own)
        operations = KEYED + (HASHED if hashed else SORTED)
        if not is_map:
            return container(model, key.type + functors, key, operations + SET, key.make, "const ")
        value = rng.choice(ELEMENTS)
        return container(model, f"{key.type}, {value.type}{functors}", value,
                         operations + MAP + ([] if "multi" in model else UNIQUE_MAP), key.make)
    return make


def optional(rng: random.Random) -> Subject:
    element = rng.choice(ELEMENTS)
    operations = lines("""
        a = $v;
        b = $v;
        a.emplace($v);
        a.reset();
        a = std::nullopt;
        a = {};
        a.swap(b);
        std::swap(a, b);
        a = std::move(b);
        { C c(std::move(a)); }
        { C c(std::in_place, $v); b = std::move(c); }
        seen = val(a.value());
        seen = val(std::move(a).value_or($v));
    """) + (["a = b;", "a = a;", "{ C c(a); }", "seen = val(a.value_or($v));", "if (b) a = *b;"]
            if element.copyable else [])
    return Subject("optional", f"using C = std::optional<{element.type}>; C a, b;", operations,
                   ["a.has_value()", "a ? val(*a) : -2", "b ? val(*b) : -2"], element.make)


def variant(rng: random.Random) -> Subject:
    element = rng.choice([e for e in ELEMENTS if e != INT])
    other = rng.choice([e for e in ELEMENTS if e.type not in ("int", element.type) and e.copyable])
    operations = lines(f"""
        a = $v;
        b = $v;
        a = $n;
        b = {other.make};
        a = {other.make};
        a.emplace<1>($v);
        a.emplace<int>(Risky{{$n}});
        b.emplace<{other.type}>();
        a.swap(b);
        std::swap(a, b);
        a = std::move(b);
        {{ C c(std::move(a)); b = std::move(c); }}
        {{ C c(std::in_place_index<1>, $v); a = std::move(c); }}
        {{ C c(std::in_place_type<int>, $n); b = std::move(c); }}
        {{ {other.type} const item = {other.make}; a = item; }}
        {{ std::vector<C> v; v.push_back(std::move(a)); v.emplace_back(); a = std::move(v[0]); }}
        if (int *p = std::get_if<0>(&a)) {{ a.emplace<0>($n); seen = *p; }}
        std::visit([](auto &item) {{ item = {{}}; }}, a);
        seen = val(std::get<1>(a));
        seen = std::get<int>(b);
        seen = std::visit([](auto &x, auto &y) {{ return val(x) * 16 + val(y); }}, a, b);
        seen = std::visit([](auto &&x) {{ auto y = std::move(x); return val(y); }}, std::move(a));
    """) + (["a = b;", "a = a;", "b = a;", "{ C c(a); }"] if element.copyable else [])
    if element.type in ("Noisy", "Drifting"):
        operations += ["a.emplace<1>($n);"]
    return Subject("variant", f"using C = std::variant<int, {element.type}, {other.type}>; C a, b;",
                   operations,
                   ["a.index()", "b.index()", "a.valueless_by_exception()",
                    "std::holds_alternative<int>(a)", "std::get_if<2>(&b) != nullptr",
                    "a.index() == 1 ? val(std::get<1>(a)) : -2", "held(a)", "held(b)"],
                   element.make)


def any_value(rng: random.Random) -> Subject:
    element = rng.choice([e for e in ELEMENTS if e != INT and e.copyable])
    return Subject("any", f"using T = {element.type}; std::any a, b;", lines("""
        a = $v;
        b = $v;
        a = $n;
        b = "text";
        a.emplace<T>($v);
        a.emplace<int>(Risky{$n});
        b = std::make_any<T>($v);
        a = std::any(std::in_place_type<int>, $n);
        a.reset();
        a = {};
        a.swap(b);
        std::swap(a, b);
        a = b;
        a = a;
        b = std::move(a);
        { std::any c(a); }
        { std::any c(std::move(a)); }
        { std::vector<std::any> v{a, b}; v.push_back($n); a = v[1]; }
        if (int *p = std::any_cast<int>(&a)) *p = $n;
        std::any_cast<T &>(a) = $v;
        seen = val(std::any_cast<T>(a));
        seen = val(std::any_cast<T>(std::move(b)));
        seen = std::any_cast<const int &>(a);
    """), ["a.has_value()", "b.has_value()", "a.type() == typeid(T)", "a.type() == b.type()",
           "b.type() != typeid(const char *)", "a.type() == typeid(void)",
           "std::any_cast<T>(&b) ? val(*std::any_cast<T>(&b)) : -2",
           "std::any_cast<int>(&a) ? std::any_cast<int>(a) : -2"], element.make)


def owner(model: str) -> Callable[[random.Random], Subject]:
    def make(rng: random.Random) -> Subject:
        pointee = rng.choice(["Resource", "Resource", "Pooled", "Noisy"])
        operations = lines("""
            a = $v;
            b = $v;
            a.reset();
            a.reset(new T($n));
            a = nullptr;
            a = std::move(b);
            a = std::move(a);
            a.swap(b);
            { C c(std::move(a)); }
            if (a) a->n = $n;
        """) + lines("""
            delete a.release();
            b.reset(a.release());
            { std::shared_ptr<T> shared(std::move(a)); }
        """ if model == "unique" else """
            a = b;
            w = a;
            b = w.lock();
            b = C(w);
            w.reset();
            a = std::make_unique<T>($n);
            a = C(new T($n), [](T *p) { ++calls; delete p; });
            a = C(nullptr, [](T *) { ++calls; });
            part = std::shared_ptr<int>(a, a ? &a->n : nullptr);
            part = std::shared_ptr<int>(a, nullptr);
            part.reset();
            { const C c = a; std::vector<C> v; v.emplace_back(std::move(c)); seen = val(c); }
            { auto all = std::make_shared<std::vector<Resource>>(); all->emplace_back($n); }
            seen = a.use_count();
            seen = w.expired();
        """)
        return Subject(f"{model}_ptr", f"using T = {pointee}; using C = std::{model}_ptr<T>; "
                       "C a, b; std::weak_ptr<T> w; std::shared_ptr<int> part;", operations,
                       ["val(a)", "val(b)", "a == b", "a != nullptr", "deaths"],
                       f"std::make_{model}<T>($n)")
    return make


def function(_: random.Random) -> Subject:
    return Subject("function", "using C = std::function<int(int)>; C a, b;", lines("""
        a = [n = $n](int m) mutable { return n++ + m; };
        b = [](int m) { return m + $n; };
        a = [inner = b](int m) { return inner ? inner(m) : -1; };
        b = [inner = a](int m) { return inner ? inner(m) : -1; };
        a = [item = Noisy($n)](int) { return item.n; };
        a = [item = Drifting($n)](int) { return item.n; };
        a = [item = std::make_shared<Resource>($n)](int) { return item->n++; };
        a = twice;
        { int (*none)(int) = nullptr; a = none; }
        a = std::function<long(long)>(b);
        a = std::function<long(long)>();
        a = nullptr;
        b = a;
        b = std::move(a);
        a = std::move(a);
        a.swap(b);
        { C c(std::move(a)); }
        seen = a($n);
        seen = a.target<int (*)(int)>() != nullptr;
    """), ["bool(a)", "b == nullptr", "a ? a(1) : -2", "b ? b(1) : -2"])


def string(_: random.Random) -> Subject:
    return Subject("string", "std::string a, b; char *keep = nullptr;", lines(r"""
        !a = $v;
        !a = "ab";
        b = $v;
        !a = b;
        !a += b;
        !a += "a";
        !a += a;
        !a.push_back('\0');
        !a = "a\0b";
        !a = std::string("a\0b", 3);
        !a = a.c_str();
        !a = b + "a";
        !b = std::move(a) + "b";
        !b = std::move(a);
        !a = std::move(a);
        !a.swap(b);
        !a.clear();
        !a.erase($n);
        !a.insert($n, "a");
        !a.replace($n, 1, b);
        !a.resize($n, 'a');
        !a.assign(b, $n);
        !a.reserve(40);
        !if (!a.empty()) a.pop_back();
        b = a.substr($n);
        b = std::string(a, $n);
        seen = a.at($n);
        seen = a.find('b');
        seen = a.c_str() == b.c_str();
        if (!a.empty()) a[0] = 'b';
        if (!a.empty()) keep = a.data();
        if (!a.empty()) keep = &a.front();
        if (keep) { seen = a == "ab"; *keep = 'c'; }
        std::reverse(a.begin(), a.end());
        if (!a.empty()) { std::string_view view = a; a[0] = 'c'; seen = view == "ab"; }
        if (!a.empty()) { const char *chars = a.c_str(); a[0] = 'c'; seen = *chars; }
        seen = 0; for (char c : a) { seen += c == 'b'; a.back() = 'c'; }
        { std::string_view view = a; if (!view.empty()) view.remove_prefix(1); seen = view.size(); }
        { char s[] = "a"; std::string_view v = s; if (v == "a") *s = 'b'; seen = v == "a"; }
    """), ["a.size()", "b.empty()", 'a == "ab"', "a == b", "a < b", "a.empty() ? -2 : +a[0]"],
        "text($n)")


def type_info(_: random.Random) -> Subject:
    return Subject("type_info", "std::type_index a = typeid(B), b = typeid(int);", lines("""
        a = typeid(*shape($n));
        b = typeid(X);
        a = typeid(const int);
        a = typeid(int[2]);
        b = typeid(const int[2]);
        b = typeid(X *);
        a = typeid(const X *);
        a = typeid(std::string);
        b = typeid(const X &);
        std::swap(a, b);
        a = b;
    """), ["a == b", "a != typeid(X)", "a < b", "a.hash_code() > 100000",
           "a.hash_code() == b.hash_code()", "a.name()[0]"])


SUBJECTS: list[Callable[[random.Random], Subject]] = [
    sequence("vector", INDEXED + VECTOR), keyed("map"), owner("unique"), string,
    sequence("deque", INDEXED + FRONT + DEQUE), keyed("unordered_map"), optional, function,
    sequence("list", FRONT + LINKED + LIST), keyed("set"), owner("shared"), type_info,
    variant, keyed("multimap"), keyed("unordered_set"), any_value,
    sequence("forward_list", FRONT + LINKED + FORWARD_LIST), keyed("multiset"),
    keyed("unordered_multimap"), keyed("unordered_multiset"),
]
