// Writes files whose layout depends on their data. streams.h describes them.
#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

template <class T>
static void put(std::ofstream& out, const T& value) {
  out.write(reinterpret_cast<const char*>(&value), sizeof value);
}

static void put(std::ofstream& out, const std::string& text) { out.write(text.c_str(), text.size() + 1); }

static bool writeVector() {
  const std::vector<double> values = {15.25, 15.2516, 84.168, 84356};
  std::ofstream out("vector.bin", std::ios::binary);
  put(out, uint32_t(values.size()));
  for (double value : values) put(out, value);
  return bool(out.flush());
}

static bool writeMatrix() {
  const int32_t h = 2, w = 3, d = 4;
  std::ofstream out("matrix.bin", std::ios::binary);
  for (int32_t size : {h, w, d}) put(out, size);
  for (int i = 0; i < h; i++)
    for (int j = 0; j < w; j++)
      for (int k = 0; k < d; k++) put(out, 100 * i + 10 * j + k + 0.5f);
  return bool(out.flush());
}

static bool writeNames() {
  const char names[][32] = {"alpha", "beta", "gamma"};
  std::ofstream out("names.bin", std::ios::binary);
  put(out, sizeof names / sizeof names[0]);
  put(out, names);
  return bool(out.flush());
}

static bool writeLog() {
  std::ofstream out("log.bin", std::ios::binary);
  for (int i = 0; i < 20000; i++) {
    put(out, i * 0.25f);
    put(out, "IWE"[i % 3]);
    put(out, i / 8.0);
    put(out, std::string(i % 2 ? "solver" : "io"));
    put(out, "step " + std::to_string(i));
  }
  return bool(out.flush());
}

int main() { return writeVector() && writeMatrix() && writeNames() && writeLog() ? 0 : 1; }
