// koffi, which calls C from JavaScript. It is loaded on first use, since most processes never need it.
import { createRequire } from 'node:module';
import type Koffi from 'koffi';

export type Library = ReturnType<typeof Koffi.load>;

let loaded: typeof Koffi | undefined;

export function koffi(): typeof Koffi {
  if (!loaded) {
    try {
      loaded = createRequire(import.meta.url)('koffi') as typeof Koffi;
    } catch (error) {
      const [reason] = (error as Error).message.split('\n');
      throw new Error(`koffi, which calls C from Node, does not load: ${reason}`, { cause: error });
    }
    // C runs on a stack of koffi's, and users' kernels keep rows on theirs.
    loaded.config({ sync_stack_size: 8 * 2 ** 20 });
  }
  return loaded;
}
