#pragma once
struct Shape { virtual ~Shape() {} };
struct Circle : Shape {};
struct Square : Shape {};
Shape *make();
