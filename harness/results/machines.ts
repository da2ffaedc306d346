// How the machines of two runs differ.
import type { Environment } from './schema.js';

export function machineDifferences(old: Environment, now: Environment): string[] {
  const factsOf = ({
    cpu,
    cores,
    memoryBytes,
    os,
    node,
    compiler = 'none',
    gpu,
  }: Environment): Record<string, string | number | undefined> => ({
    CPU: cpu,
    cores,
    memory: `${Math.round(memoryBytes / 2 ** 30)} GiB`,
    system: os,
    Node: node,
    compiler,
    GPU: old.gpu && now.gpu ? gpu : undefined, // known only to a run that used it
  });
  const [before, after] = [factsOf(old), factsOf(now)];
  return Object.keys(before)
    .filter((name) => before[name] !== after[name])
    .map((name) => `${name} ${before[name]} against ${after[name]}`);
}
