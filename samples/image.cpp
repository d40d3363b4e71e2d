// Writes image.bin: 640 x 480 bytes of grey, row by row. Read it as uint8_t[480][640] and open the Image view.
#include <cmath>
#include <cstdint>
#include <fstream>

int main() {
  static uint8_t pixels[480][640];
  for (int y = 0; y < 480; y++)
    for (int x = 0; x < 640; x++) pixels[y][x] = uint8_t(127.5 + 127.5 * std::cos(std::hypot(x - 320, y - 240) / 12));
  std::ofstream out("image.bin", std::ios::binary);
  out.write(reinterpret_cast<const char*>(pixels), sizeof pixels);
  return out.flush() ? 0 : 1;
}
