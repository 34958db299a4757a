// Integers that sort as doubles do, with -0 below +0. Each map is its own inverse on the bits.
#pragma once

#include "vector.h"

INLINE int64_t key_of(double value) {
  int64_t raw;
  memcpy(&raw, &value, sizeof raw);
  return raw ^ (raw >> 63 & INT64_MAX);
}

INLINE double value_of(int64_t key) {
  double value;
  key ^= key >> 63 & INT64_MAX;
  memcpy(&value, &key, sizeof value);
  return value;
}

INLINE bits keys_of(vec values) { return (bits)values ^ ((bits)values >> 63 & INT64_MAX); }
INLINE vec values_of(bits keys) { return (vec)keys_of((vec)keys); }
