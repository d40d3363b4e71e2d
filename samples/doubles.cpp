// Writes doubles.bin: a vector of doubles and nothing else. Read it with "View as Typed Array", f64.
#include <fstream>
#include <vector>

int main() {
  const std::vector<double> values = {15.25, 15.2516, 84.168, 84356};
  std::ofstream out("doubles.bin", std::ios::binary);
  out.write(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double));
  return out.flush() ? 0 : 1;
}
