#pragma once
#include <stddef.h>
#include <stdint.h>

/* The files that streams.cpp writes, each in several writes. This header is for Binlens, not for a compiler. */

/* vector.bin: a count, then that many doubles. There is no padding between separate writes, so `v` is at 4. */
struct Vector {
  uint32_t n;
  double v[n];
};

/* matrix.bin */
struct Matrix {
  int32_t h, w, d;
  float cells[h][w][d];
};

/* names.bin */
struct Names {
  size_t count;
  char names[count][32];
};

/* log.bin holds one of these after another. */
struct Log {
  float level;
  char tag;
  double t;
  cstring source;
  cstring message;
};
