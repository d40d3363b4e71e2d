// ELF programs, libraries and object files. Apply `Elf32` or `Elf64` at offset 0, in the byte order that `data` names.
#pragma once
#include <stdint.h>
#pragma pack(push, 1)

enum ElfClass : uint8_t { ELFCLASS32 = 1, ELFCLASS64 = 2 };
enum ElfData : uint8_t { ELFDATA2LSB = 1, ELFDATA2MSB = 2 };
enum ElfType : uint16_t { ET_NONE, ET_REL, ET_EXEC, ET_DYN, ET_CORE };

enum ElfMachine : uint16_t {
  EM_NONE = 0,
  EM_SPARC = 2,
  EM_386 = 3,
  EM_MIPS = 8,
  EM_PPC = 20,
  EM_PPC64 = 21,
  EM_S390 = 22,
  EM_ARM = 40,
  EM_X86_64 = 62,
  EM_AVR = 83,
  EM_XTENSA = 94,
  EM_AARCH64 = 183,
  EM_RISCV = 243,
  EM_BPF = 247,
  EM_LOONGARCH = 258,
};

enum ElfSegmentType : uint32_t {
  PT_NULL,
  PT_LOAD,
  PT_DYNAMIC,
  PT_INTERP,
  PT_NOTE,
  PT_SHLIB,
  PT_PHDR,
  PT_TLS,
  PT_GNU_EH_FRAME = 0x6474E550,
  PT_GNU_STACK,
  PT_GNU_RELRO,
  PT_GNU_PROPERTY,
};

enum ElfSegmentFlags : uint32_t { PF_X = 1, PF_W = 2, PF_R = 4 };

enum ElfSectionType : uint32_t {
  SHT_NULL,
  SHT_PROGBITS,
  SHT_SYMTAB,
  SHT_STRTAB,
  SHT_RELA,
  SHT_HASH,
  SHT_DYNAMIC,
  SHT_NOTE,
  SHT_NOBITS,
  SHT_REL,
  SHT_SHLIB,
  SHT_DYNSYM,
  SHT_INIT_ARRAY = 14,
  SHT_FINI_ARRAY,
  SHT_PREINIT_ARRAY,
  SHT_GROUP,
  SHT_SYMTAB_SHNDX,
  SHT_RELR,
  SHT_GNU_HASH = 0x6FFFFFF6,
  SHT_GNU_verdef = 0x6FFFFFFD,
  SHT_GNU_verneed,
  SHT_GNU_versym,
};

template <class Word>
struct ElfHeader {
  uint8_t magic[4] [[binlens::expect("\177ELF")]];
  ElfClass word_size [[binlens::expect(sizeof(Word) / 4)]];
  ElfData data;
  uint8_t ident_version, os_abi, abi_version, ident_padding[7];
  ElfType type;
  ElfMachine machine;
  uint32_t version;
  Word entry, phoff, shoff;
  uint32_t flags;
  uint16_t ehsize, phentsize, phnum, shentsize, shnum, shstrndx;
};

struct ElfSegment32 {
  ElfSegmentType type;
  uint32_t offset, vaddr, paddr, filesz, memsz;
  ElfSegmentFlags flags;
  uint32_t align;
};

struct ElfSegment64 {
  ElfSegmentType type;
  ElfSegmentFlags flags;
  uint64_t offset, vaddr, paddr, filesz, memsz, align;
};

// The high half of `info` is the binding, and the low half the type.
struct ElfSymbol32 {
  uint32_t name_at, value, size;
  uint8_t info, other;
  uint16_t shndx;
  [[binlens::at(strings_at + name_at)]] cstring name;
};

struct ElfSymbol64 {
  uint32_t name_at;
  uint8_t info, other;
  uint16_t shndx;
  uint64_t value, size;
  [[binlens::at(strings_at + name_at)]] cstring name;
};

template <class Word>
struct ElfSectionHeader {
  uint32_t name_at;
  ElfSectionType type;
  Word flags, addr, offset, size;
  uint32_t link, info;
  Word addralign, entsize;
};

// Where the header of a section keeps its offset.
#define ELF_OFFSET_OF(index) header.shoff + (index) * header.shentsize + 8 + 2 * sizeof(Word)
#define ELF_HAS_SYMBOLS (type == SHT_SYMTAB || type == SHT_DYNSYM)

template <class Word, class Symbol>
struct ElfSection : ElfSectionHeader<Word> {
  [[binlens::when(header.shstrndx), binlens::at(names_at + name_at)]] cstring name;
  [[binlens::when(ELF_HAS_SYMBOLS), binlens::at(ELF_OFFSET_OF(link))]] Word strings_at;
  [[binlens::when(ELF_HAS_SYMBOLS), binlens::at(offset)]] Symbol symbols[size / entsize];
  [[binlens::when(!ELF_HAS_SYMBOLS && type != SHT_NULL && type != SHT_NOBITS), binlens::at(offset)]] uint8_t data[size];
};

template <class Word, class Segment, class Symbol>
struct ElfFile {
  ElfHeader<Word> header;
  // A count or an index that does not fit 16 bits is kept in the header of section 0.
  [[binlens::when(header.shoff && (!header.shnum || header.shstrndx == 0xFFFF || header.phnum == 0xFFFF))]]
  [[binlens::at(header.shoff)]] ElfSectionHeader<Word> overflow;
  [[binlens::when(header.phoff), binlens::at(header.phoff)]]
  Segment segments[header.phnum == 0xFFFF ? overflow.info : header.phnum];
  [[binlens::when(header.shoff && header.shstrndx)]]
  [[binlens::at(ELF_OFFSET_OF(header.shstrndx == 0xFFFF ? overflow.link : header.shstrndx))]] Word names_at;
  [[binlens::when(header.shoff), binlens::at(header.shoff)]]
  ElfSection<Word, Symbol> sections[header.shnum ? header.shnum : overflow.size];
};

using Elf32 = ElfFile<uint32_t, ElfSegment32, ElfSymbol32>;
using Elf64 = ElfFile<uint64_t, ElfSegment64, ElfSymbol64>;

#pragma pack(pop)
