#pragma once
struct Pet { virtual ~Pet() {} };
struct Dog : Pet { int bones = 1; };
struct Cat : Pet { int lives = 9; };
