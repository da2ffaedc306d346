// Finds a WebGPU adapter through Dawn, and offers it to gpu.js as a browser would.
import { existsSync } from 'node:fs';
import { messageOf } from '../../system/errors.js';
import { pathToFileURL } from 'node:url';
import { pathOfLibrary } from './libraries.js';

interface Adapter {
  readonly info: {
    readonly device: string;
    readonly description: string;
    readonly isFallbackAdapter?: boolean;
  };
}

interface Dawn {
  requestAdapter(options: object): Promise<Adapter | null>;
}

/** llvmpipe does not call itself a fallback adapter, so software is known by name too. */
const SOFTWARE = /llvmpipe|lavapipe|softpipe|swiftshader|basic.render|warp/i;
const CHROMIUM_SWIFTSHADER = '/usr/lib/chromium/vk_swiftshader_icd.json';

const NO_ADAPTER =
  'no WebGPU adapter was found: install a GPU driver or, for a software one on Debian or Ubuntu, libegl1, libgles2 and libgl1-mesa-dri';

function labelOf({ info }: Adapter): string {
  const software = SOFTWARE.exec(`${info.device} ${info.description}`)?.[0];
  const name = software ?? (info.device || info.description);
  return software || info.isFallbackAdapter ? `${name}, in software` : name;
}

async function search(): Promise<string> {
  const loading = import(pathToFileURL(pathOfLibrary('webgpu')).href) as Promise<{
    create(this: void, flags: string[]): Dawn;
    globals: object;
  }>;
  const { create, globals } = await loading.catch((error: unknown) => {
    throw new Error(
      `Dawn, which gives Node its WebGPU, does not load: ${messageOf(error).split('\n')[0]}`,
    );
  });
  Object.assign(globalThis, globals);
  process.env.EGL_PLATFORM ??= 'surfaceless'; // OpenGL ES without a display

  // The compatibility level is what lets Dawn use OpenGL ES.
  const request = (dawn: Dawn): Promise<Adapter | null> =>
    dawn.requestAdapter({ featureLevel: 'compatibility', powerPreference: 'high-performance' });
  const found: { dawn: Dawn; label: string }[] = [];
  const look = async (...flags: string[]): Promise<void> => {
    const dawn = create(flags);
    const adapter = await request(dawn).catch(() => null);
    if (adapter) found.push({ dawn, label: labelOf(adapter) });
  };
  const hardware = (): (typeof found)[number] | undefined =>
    found.find(({ label }) => !label.endsWith('in software'));

  await look();
  if (!hardware()) await look('backend=opengles');
  if (found.length === 0 && !process.env.VK_ICD_FILENAMES && existsSync(CHROMIUM_SWIFTSHADER)) {
    process.env.VK_ICD_FILENAMES = CHROMIUM_SWIFTSHADER;
    await look('backend=vulkan');
  }
  const best = hardware() ?? found.at(-1);
  if (!best) throw new Error(NO_ADAPTER);
  const navigator = ((globalThis as { navigator?: object }).navigator ??= {});
  Object.defineProperty(navigator, 'gpu', {
    value: { requestAdapter: () => request(best.dawn) },
    configurable: true,
  });
  return best.label;
}

let searched: Promise<string> | undefined;

/** The name of the adapter that gpu.js will get: hardware if there is any, else software. Rejects with the reason for none. */
export function findAdapter(): Promise<string> {
  return (searched ??= search());
}
