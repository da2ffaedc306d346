// Reads "+PID" and "-PID" lines. When the pipe closes, it kills the groups still on its list.
import { createInterface } from 'node:readline';
import { killGroup } from './kill-group.js';

const groups = new Set<number>();
for await (const line of createInterface({ input: process.stdin })) {
  if (line.startsWith('+')) groups.add(Number(line.slice(1)));
  else groups.delete(Number(line.slice(1)));
}
groups.forEach(killGroup);
