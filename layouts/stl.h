// Binary STL meshes. Apply `Stl` at offset 0.
#pragma once
#include <stdint.h>
#pragma pack(push, 1)

struct StlVector {
  float x, y, z;
};

struct StlTriangle {
  struct StlVector normal;
  struct StlVector vertices[3];
  uint16_t attribute;
};

struct StlFile {
  char header[80];
  uint32_t count;
  struct StlTriangle triangles[count];
};

typedef le<struct StlFile> Stl;

#pragma pack(pop)
