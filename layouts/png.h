// PNG images. Apply `Png` at offset 0. The pixels stay compressed, in the IDAT chunks.
#pragma once
#include <stdint.h>
#pragma pack(push, 1)

enum PngColourType : uint8_t { PNG_GREY = 0, PNG_RGB = 2, PNG_INDEXED = 3, PNG_GREY_ALPHA = 4, PNG_RGBA = 6 };
enum PngInterlace : uint8_t { PNG_NOT_INTERLACED = 0, PNG_ADAM7 = 1 };
enum PngUnit : uint8_t { PNG_ASPECT_ONLY = 0, PNG_METRE = 1 };

struct PngHeader {
  uint32_t width, height;
  uint8_t bit_depth;
  enum PngColourType colour_type;
  uint8_t compression, filter;
  enum PngInterlace interlace;
};

struct PngColour {
  uint8_t red, green, blue;
};

struct PngDensity {
  uint32_t x_pixels_per_unit, y_pixels_per_unit;
  enum PngUnit unit;
};

struct PngTime {
  uint16_t year;
  uint8_t month, day, hour, minute, second;
};

struct PngText {
  cstring keyword;
  char text[];
};

#define PNG_CHUNK(name) [[binlens::when(type == name), binlens::size(length)]]

struct PngChunk {
  uint32_t length;
  char type[4];
  PNG_CHUNK("IHDR") struct PngHeader header;
  PNG_CHUNK("PLTE") struct PngColour palette[length / 3];
  PNG_CHUNK("gAMA") uint32_t gamma;  // times 100,000
  PNG_CHUNK("pHYs") struct PngDensity density;
  PNG_CHUNK("tIME") struct PngTime time;
  PNG_CHUNK("tEXt") struct PngText text;
  [[binlens::when(type != "IHDR" && type != "PLTE" && type != "gAMA" && type != "pHYs" && type != "tIME" &&
                  type != "tEXt")]] uint8_t data[length];
  uint32_t crc;  // of the type and the data
};

struct PngFile {
  uint8_t signature[8] [[binlens::expect("\x89PNG\r\n\x1a\n")]];
  [[binlens::until(type == "IEND")]] struct PngChunk chunks[];
};

typedef be<struct PngFile> Png;

#pragma pack(pop)
