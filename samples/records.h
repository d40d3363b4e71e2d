#pragma once
#include <stdint.h>

/* 20 bytes: two bytes of padding follow `name`. */
struct Padded {
  uint32_t id;
  float value;
  char name[10];
};

/* The same members in 18 bytes. */
#pragma pack(push, 1)
struct Packed {
  uint32_t id;
  float value;
  char name[10];
};
#pragma pack(pop)
