// Stands in for the page of a script that was written for a browser.
import { KernelFault } from '../pixels.js';

let isTimed = false;

/** From now on, to use the page ends the call, since a stand-in's time is not that of a real page. */
export function closePage(): void {
  isTimed = true;
}

function used<T>(value: T): T {
  if (isTimed) throw new KernelFault('stand-in', 'it uses its page, and only a browser has one');
  return value;
}

export const NO_PAGE: unknown = new Proxy(function () {}, {
  get(_, key) {
    if (key === Symbol.toPrimitive)
      throw new Error(
        'it reads a value from its page, and there is none: make that value an argument',
      );
    return used(NO_PAGE);
  },
  set: () => used(true),
  apply: () => used(NO_PAGE),
});
