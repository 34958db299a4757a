// Prints the CPU quota that the files under each argument describe, or 0 for none.
#include <limits.h>
#include <stdio.h>

#include "../../csrc/runtime/quota.h"

int main(int count, char **roots) {
  for (int i = 1; i < count; i++) printf("%d\n", sw_cpu_quota(roots[i]) % INT_MAX);
  return 0;
}
