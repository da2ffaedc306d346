import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readUsage, usedBetween } from '#dist/system/usage';

const NONE = { cpuMs: 0, threads: new Map() };

test("what the harness spends around the calls is no part of a call's CPU time", () => {
  assert.equal(usedBetween(NONE, { ...NONE, cpuMs: 14 }, 5, 4).cpuMs, 2);
});

test(
  "Node's own helper threads are not counted as a kernel's",
  { skip: process.platform !== 'linux' && 'only Linux shows threads' },
  () => {
    const helper = [...readUsage().threads.keys()].find((id) => id !== process.pid);
    const threads = new Map([process.pid, helper, -1].map((id) => [id, 10]));
    const { busyThreads, busyElsewhere } = usedBetween(NONE, { cpuMs: 30, threads }, 1, 0);
    assert.deepEqual([busyThreads, busyElsewhere], [2, 1]);
  },
);
