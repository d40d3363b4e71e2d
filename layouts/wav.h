// WAV audio. Apply `Wav` at offset 0.
#pragma once
#include <stdint.h>
#pragma pack(push, 1)

enum WavEncoding : uint16_t {
  WAV_PCM = 1,
  WAV_ADPCM = 2,
  WAV_FLOAT = 3,
  WAV_A_LAW = 6,
  WAV_MU_LAW = 7,
  WAV_EXTENSIBLE = 0xFFFE,
};

struct WavExtension {
  uint16_t size;
  uint16_t valid_bits;
  uint32_t channel_mask;
  enum WavEncoding encoding;  // the first two bytes of a GUID
  uint8_t guid_rest[14];
};

struct WavFormat {
  enum WavEncoding encoding;
  uint16_t channels;
  uint32_t sample_rate;
  uint32_t bytes_per_second;
  uint16_t frame_size;
  uint16_t bits_per_sample;
  [[binlens::when(encoding == WAV_EXTENSIBLE)]] struct WavExtension extension;
};

// A chunk before the format. It is read from its size up to the next id, which says whether another follows.
struct WavPreamble {
  uint32_t size;
  uint8_t data[size + size % 2];
  char next_id[4];
};

#define WAV_ENCODING (format.encoding == WAV_EXTENSIBLE ? format.extension.encoding : format.encoding)
#define WAV_BYTES format.frame_size / format.channels
#define WAV_HOLDS(kind, bytes) id == "data" && WAV_ENCODING == kind && WAV_BYTES == bytes
#define WAV_SAMPLES(kind, bytes, type, name) \
  [[binlens::when(WAV_HOLDS(kind, bytes)), binlens::size(size)]] type name[size / format.frame_size][format.channels]

struct WavChunk {
  char id[4];
  uint32_t size;
  WAV_SAMPLES(WAV_PCM, 1, uint8_t, samples_u8);
  WAV_SAMPLES(WAV_PCM, 2, int16_t, samples_i16);
  WAV_SAMPLES(WAV_PCM, 3, binlens::i24, samples_i24);
  WAV_SAMPLES(WAV_PCM, 4, int32_t, samples_i32);
  WAV_SAMPLES(WAV_FLOAT, 4, float, samples_f32);
  WAV_SAMPLES(WAV_FLOAT, 8, binlens::f64, samples_f64);
  [[binlens::when(id != "data" || (WAV_ENCODING == WAV_PCM ? WAV_BYTES < 1 || WAV_BYTES > 4
                                   : WAV_ENCODING != WAV_FLOAT || (WAV_BYTES != 4 && WAV_BYTES != 8)))]]
  uint8_t data[size];
  // Some writers leave out the pad after the samples, which makes the file's size odd.
  [[binlens::when(size % 2 && (id != "data" || riff_size % 2 == 0))]] uint8_t pad;
};

struct WavFile {
  char riff[4] [[binlens::expect("RIFF")]];
  uint32_t riff_size;
  char wave[4] [[binlens::expect("WAVE")]];
  char first_id[4];
  [[binlens::when(first_id != "fmt "), binlens::until(next_id == "fmt ")]] struct WavPreamble preamble[];
  uint32_t format_size;
  [[binlens::size(format_size + format_size % 2)]] struct WavFormat format;
  struct WavChunk chunks[];
};

typedef le<struct WavFile> Wav;

#pragma pack(pop)
