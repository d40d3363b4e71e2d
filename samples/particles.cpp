// Writes particles.bin: a beam of charged particles on a helix, dumped as it lies in memory.
#include "particles.h"

#include <cmath>
#include <cstdio>
#include <fstream>

static const struct {
  const char* name;
  int8_t charge;
  double mass;
} SPECIES[] = {{"e", -1, 0.51099895}, {"p", 1, 938.27208816}, {"alpha", 2, 3727.3794066}};

// Static storage is zeroed, padding included, so every run writes the same file.
static Particle beam[200];

int main() {
  uint32_t index = 0;
  for (Particle& p : beam) {
    const double turn = index * 0.25;
    p.id = 101 + index;
    p.species = Species(index % 3);
    std::snprintf(p.name, sizeof p.name, "%s-%u", SPECIES[p.species].name, index % 1000);
    p.charge = SPECIES[p.species].charge;
    p.pos = {float(2 * std::cos(turn)), float(2 * std::sin(turn)), float(turn / 2)};
    p.vel = {float(-40 * std::sin(turn)), float(40 * std::cos(turn)), 10};
    p.mass = SPECIES[p.species].mass;
    index++;
  }
  std::ofstream out("particles.bin", std::ios::binary);
  out.write(reinterpret_cast<const char*>(beam), sizeof beam);
  return out.flush() ? 0 : 1;
}
