#pragma once
#include <stdint.h>

typedef struct {
  float x, y, z;
} Vec3;

enum Species { ELECTRON, PROTON, ALPHA };

/* 56 bytes: the compiler pads after `name` and after `charge`. */
struct Particle {
  uint32_t id;
  char name[10];
  enum Species species;
  int8_t charge; /* elementary charges */
  Vec3 pos;      /* m */
  Vec3 vel;      /* m/s */
  double mass;   /* MeV/c^2 */
};
