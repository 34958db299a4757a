// The CPU time that Linux's control groups allow this process, as in a container.
#pragma once

// The tightest quota of the process's group and those above it, in processors, rounded up; INT_MAX
// if there is none. `root` goes before every path: "" but for tests.
int sw_cpu_quota(const char *root);
