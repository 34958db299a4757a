// The CPU quota of a container, read from made-up copies of /proc and /sys.

import assert from "node:assert/strict";
import { write } from "../../.ci/pack/stage.ts";
import { sandbox } from "../fs/sandbox.ts";

const NONE = 0;
const OTHER_MOUNT = "22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n";
const v2 = (top = "/", point = "/cg") =>
  `30 22 0:26 ${top} ${point} rw,nosuid shared:4 master:2 - cgroup2 cgroup2 rw,nsdelegate\n`;
const v1 = (controllers: string, top = "/") =>
  `31 22 0:27 ${top} /cg/${controllers} ro - cgroup cgroup rw,${controllers}\n`;
const cfs = (folder: string, time: number, period = 100000) => ({
  [`${folder}/cpu.cfs_quota_us`]: `${time}\n`,
  [`${folder}/cpu.cfs_period_us`]: `${period}\n`,
});

type Case = [name: string, groups: string, mounts: string, Record<string, string>, quota: number];

const CASES: Case[] = [
  ["v2, in a namespace", "0::/\n", v2(), { "cg/cpu.max": "200000 100000\n" }, 2],
  ["v2, no limit", "0::/\n", v2(), { "cg/cpu.max": "max 100000\n" }, NONE],
  ["v2, no controller", "0::/a\n", v2(), {}, NONE],
  ["a part of a processor", "0::/\n", v2(), { "cg/cpu.max": "1000 100000\n" }, 1],
  ["two and a half", "0::/\n", v2(), { "cg/cpu.max": "125000 50000\n" }, 3],
  ["v2, tightest in the middle", "0::/pods/pod:1/box\n", v2(), {
    "cg/pods/cpu.max": "800000 100000\n",
    "cg/pods/pod:1/cpu.max": "300000 100000\n",
    "cg/pods/pod:1/box/cpu.max": "max 100000\n",
    "cg/pods/other/cpu.max": "100000 100000\n",
    "cpu.max": "100000 100000\n",
  }, 3],
  ["v2, tightest at the leaf", "0::/a/b\n", v2(), {
    "cg/cpu.max": "800000 100000\n",
    "cg/a/b/cpu.max": "500000 100000\n",
  }, 5],
  ["spaces", "0::/a b/c\n", v2("/a\\040b", "/c\\040g"), { "c g/c/cpu.max": "4000 1000\n" }, 4],
  ["a group outside the namespace", "0::/../a\n", v2(), { "cg/cpu.max": "1000 1000\n" }, NONE],
  ["a mount of another group", "0::/ab\n", v2("/a"), { "cg/cpu.max": "1000 1000\n" }, NONE],
  [
    "v1, with the group mounted as the top",
    "5:cpuset:/docker/1\n4:cpu,cpuacct:/docker/1\n",
    v1("cpuset", "/docker/1") + v1("cpu,cpuacct", "/docker/1"),
    { ...cfs("cg/cpu,cpuacct", 600000), ...cfs("cg/cpuset", 100000) },
    6,
  ],
  ["v1, no limit", "1:cpu:/\n", v1("cpu"), cfs("cg/cpu", -1), NONE],
  [
    "v1, nested, beside v2",
    "2:cpuacct:/c\n1:cpu:/a/b\n0::/a/b\n",
    v1("cpu") + v2("/", "/cg/unified"),
    { ...cfs("cg/cpu/a", 140000, 20000), ...cfs("cg/cpu/a/b", -1), ...cfs("cg/cpu/c", 100000) },
    7,
  ],
  ["a period of 0", "0::/\n", v2(), { "cg/cpu.max": "1000 0\n" }, NONE],
  ["a quota past any int", "0::/\n", v2(), { "cg/cpu.max": `${"9".repeat(30)} 1\n` }, NONE],
  ["an empty file", "0::/\n", v2(), { "cg/cpu.max": "" }, NONE],
  ["a group too long for a path", `0::${"/a".repeat(9000)}\n`, v2(), {}, NONE],
  [
    "damaged lines before good ones, with no final newline",
    "\n:\nx\n1:cpu:/\n0::/",
    ` - \n1 2 - cgroup2\n1 2 3 / /\\0 - cgroup\n${"x".repeat(9000)}\n${v2().trim()}`,
    { "cg/cpu.max": "2000 1000" },
    2,
  ],
];

/** Holds the program made from print_quota.c to each case. */
export async function checkQuotas(program: string): Promise<void> {
  using folder = sandbox({});
  for (const [name, groups, mounts, files] of CASES) {
    const proc = { "proc/self/cgroup": groups, "proc/self/mountinfo": OTHER_MOUNT + mounts };
    for (const [file, text] of Object.entries({ ...proc, ...files })) {
      write(folder.at(name), file, text);
    }
  }
  const expected = [...CASES.map(([name, , , , quota]) => [name, quota]), ["no /proc", NONE]];
  const roots = expected.map(([name]) => folder.at(`${name}`));
  const { stdout } = await new Deno.Command(program, { args: roots }).output();
  const quotas = new TextDecoder().decode(stdout).trim().split("\n").map(Number);
  assert.deepEqual(expected.map(([name], i) => [name, quotas[i]]), expected);
}
