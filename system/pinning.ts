// Keeps a thread on one core. The cores of one machine may differ in speed by more than the kernels
// that are compared. macOS has no such call, and there these functions do nothing.
import { koffi } from './ffi.js';

interface Calls {
  currentCore(): number;
  pin(thread: number, core: number): boolean;
}

function onLinux(): Calls {
  const libc = koffi().load(null);
  const setAffinity = libc.func('int sched_setaffinity(int, size_t, const uint8_t *)');
  return {
    currentCore: libc.func('int sched_getcpu(void)') as () => number,
    pin(thread, core) {
      const mask = new Uint8Array(8 * (1 + (core >> 6)));
      mask[core >> 3] = 1 << (core & 7);
      return setAffinity(thread, mask.length, mask) === 0;
    },
  };
}

function onWindows(): Calls {
  const kernel32 = koffi().load('kernel32.dll');
  const openThread = kernel32.func('void *OpenThread(uint32_t, int, uint32_t)');
  const setAffinity = kernel32.func('size_t SetThreadAffinityMask(void *, size_t)');
  const close = kernel32.func('int CloseHandle(void *)');
  const SET_AND_QUERY_INFORMATION = 0x60;
  return {
    currentCore: kernel32.func('uint32_t GetCurrentProcessorNumber(void)') as () => number,
    pin(thread, core) {
      const handle: unknown = openThread(SET_AND_QUERY_INFORMATION, 0, thread);
      const isPinned = !!handle && !!setAffinity(handle, 1n << BigInt(core));
      if (handle) close(handle);
      return isPinned;
    },
  };
}

let calls: Calls | null | undefined;

function systemCalls(): Calls | null {
  if (calls !== undefined) return calls;
  try {
    const { platform } = process;
    calls = platform === 'linux' ? onLinux() : platform === 'win32' ? onWindows() : null;
  } catch {
    calls = null; // Without koffi, a run goes on unpinned, and its results say so.
  }
  return calls;
}

/** The core on which the system is running the caller. */
export function currentCore(): number | undefined {
  const core = systemCalls()?.currentCore() ?? -1;
  return core >= 0 ? core : undefined;
}

/** Pins a thread of any of our processes. Returns whether the system did so. */
export function pin(thread: number, core: number): boolean {
  return systemCalls()?.pin(thread, core) ?? false;
}
