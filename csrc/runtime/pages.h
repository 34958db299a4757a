#pragma once

#include <stddef.h>

// Hints that a new array is about to be written whole. Its first touch costs more than most
// kernels do, and a huge page takes one fault where small ones take 512.
void sw_prefer_huge_pages(void *start, size_t bytes);
