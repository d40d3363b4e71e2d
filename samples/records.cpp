// Writes the same three records with the compiler's padding (padded.bin) and without (packed.bin).
#include "records.h"

#include <fstream>

template <class Record>
static bool dump(const char* path) {
  static const Record records[] = {{101, 3.14f, "Test1"}, {102, -2.5f, "Test2"}, {103, 1e-3f, "Test3"}};
  std::ofstream out(path, std::ios::binary);
  out.write(reinterpret_cast<const char*>(records), sizeof records);
  return bool(out.flush());
}

int main() { return dump<Padded>("padded.bin") && dump<Packed>("packed.bin") ? 0 : 1; }
