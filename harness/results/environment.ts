// The machine, as far as it bears on a time. Nothing here names the machine or its user.
import { release, totalmem, type } from 'node:os';
import { compilerVersion } from '../../strategies/c/compiler.js';
import { cpuModel, usableCores } from '../../strategies/system/cores.js';
import { VERSION } from '../../strategies/system/version.js';
import { withoutSecrets } from './privacy.js';
import type { Environment } from './schema.js';

export function describeEnvironment(): Environment {
  const compiler = compilerVersion();
  return {
    cpu: cpuModel(),
    cores: usableCores(),
    memoryBytes: totalmem(),
    os: `${type()} ${/^[\d.]*/.exec(release())?.[0]} ${process.arch}`,
    node: process.versions.node,
    compiler: compiler && withoutSecrets(compiler),
    version: VERSION,
  };
}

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
