#pragma once
#pragma GCC system_header

struct Object {};
struct Text : Object {};
struct Image : Object {};

template <class T> struct Converter {
  static T *down(Object *o) { return static_cast<T *>(o); }
};
template <class T> T *narrow(Object *o) { return Converter<T>::down(o); }
template <class T> struct Holder {
  Object *held;
  T *get() { return static_cast<T *>(held); }
};
