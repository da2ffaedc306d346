// The few calls that a function's names allow. The probes then choose the one that draws the set.
import { uniqueBy } from '../../system/lists.js';
import { suits, UNKNOWN, whyNoPicture } from './bind.js';
import { type Call, DEFAULT, takes, takesPoints, VIEW_WORDS, type Word } from './call.js';
import { maySquare } from './traits.js';

const AFTER_THE_VIEW: Word[][] = [
  ['width', 'height', 'iterations', 'counts'],
  ['size', 'iterations', 'counts'],
];

/** The usual orders of a kernel's arguments. */
const ORDERS: Record<'point' | 'picture' | 'rest', readonly Word[][]> = {
  point: [
    ['re', 'im', 'iterations'],
    ['c', 'iterations'],
  ],
  picture: (
    [
      ['re_min', 're_max', 'im_min', 'im_max'],
      ['re_min', 'im_min', 're_max', 'im_max'],
      [],
    ] as Word[][]
  ).flatMap((view) => AFTER_THE_VIEW.map((rest) => [...view, ...rest])),
  rest: [
    ['iterations', 'radius'],
    ['radius', 'iterations'],
  ],
};

/** Each unknown argument gets the next word of the order that the call lacks and its type allows. */
function completed(call: Call, order: readonly Word[]): Call {
  const lacking = new Set(order.filter((word) => !takes(call, word)));
  if (takes(call, 'width', 'height')) lacking.delete('size');
  const args = call.args.map((arg, k) => {
    const word =
      arg === UNKNOWN && [...lacking].find((one) => suits(call.signature.parameters[k], one));
    return word && lacking.delete(word) ? word : arg;
  });
  return { ...call, args };
}

/** A function for both sets may ignore either its z or its c when it draws the Mandelbrot set. */
function withOnePoint(call: Call): Call[] {
  if (!takes(call, 'z_re') || !takes(call, 'c_re')) return [];
  return [/^c_/, /^z_/].map((ignored) => ({
    ...call,
    args: call.args.map((arg) => (ignored.test(arg) ? '0.0' : arg.replace(/^[zc]_/, ''))),
  }));
}

/** Its c may have to be one number, where its z is an array. */
function withOneConstant(call: Call): Call[] {
  const args = call.args.map((arg) => (arg === 'c' ? 'julia' : arg));
  return takes(call, 'z') && takes(call, 'c') ? [{ ...call, args }] : [];
}

/** A limit that it never reads is no limit, and the probes must find the one in its code. */
function withoutIdleLimit(call: Call): Call[] {
  const { parameters, code, neededCode } = call.signature;
  const place = call.args.indexOf('iterations');
  if (
    place < 0 ||
    !maySquare(neededCode) ||
    code.split(/\W+/).filter((word) => word === parameters[place].name).length > 1
  )
    return [];
  return [
    {
      ...call,
      args: call.args.with(place, parameters[place].fallback === undefined ? '1' : DEFAULT),
    },
  ];
}

/** Those that could make a picture, the likeliest first. */
export function callsLike(likeliest: Call): Call[] {
  const orders = takesPoints(likeliest)
    ? ORDERS.rest
    : takes(likeliest, ...VIEW_WORDS, 'width', 'height', 'size', 'counts')
      ? [...ORDERS.picture, ...ORDERS.rest]
      : [...ORDERS.point, ...ORDERS.picture];
  const calls = orders
    .map((order) => completed(likeliest, order))
    .flatMap((call) => [
      ...withoutIdleLimit(call),
      call,
      ...withOnePoint(call),
      ...withOneConstant(call),
    ])
    .filter((call) => !call.args.includes(UNKNOWN) && !whyNoPicture(call));
  return uniqueBy(calls, ({ args }) => args.join());
}
