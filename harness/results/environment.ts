// The machine, as far as it bears on a time. Nothing here names the machine or its user.
import { release, totalmem, type } from 'node:os';
import { compilerVersion } from '../../strategies/c/compiler.js';
import { cpuModel, usableCores } from '../../system/cores.js';
import { VERSION } from '../../system/version.js';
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
