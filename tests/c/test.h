#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "stridewise.h"

// Counts a check, and reports it if the values differ. All NaNs are equal; -0 and +0 are not.
void expect_same(double actual, double expected, const char *what, int64_t n);
void expect_near(double actual, double expected, const char *what, int64_t n);
// Mixes a result into the digest, which every instruction set and architecture must share.
void record(double value);
uint32_t next_random(void);

// Memory that lies hard against an unreadable page: the one after it, or the one before.
typedef struct {
  void *data, *mapping;
  size_t mapped;
} guarded;

guarded guard(size_t bytes, bool at_end);
void release(guarded memory);

void test_strided(void);
void test_moving(void);
void test_scarcity(void);
