// The GPU's two libraries are optional. A checkout has them in its folder gpu/, and another project may install them.
import { createRequire } from 'node:module';
import { packagePath } from '../../system/paths.js';

const NAMES = ['gpu.js', 'webgpu'] as const;

export const requireLibrary = createRequire(packagePath('gpu/package.json'));

export function pathOfLibrary(name: (typeof NAMES)[number]): string {
  try {
    return NAMES.map((one) => requireLibrary.resolve(one))[NAMES.indexOf(name)];
  } catch {
    throw new Error(
      `its libraries are not installed: run "npm install ${NAMES.join(' ')}" in your project`,
    );
  }
}
