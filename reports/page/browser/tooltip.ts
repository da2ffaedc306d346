// The value under the pointer or a finger, or the one that the arrow keys have reached.
import { least } from 'd3-array';
import type { Spot } from '../../charts/draw/frame.js';
import { element } from './dom.js';

/** In pixels. A finger is less exact than a pointer. */
const REACH = 40;
const STEPS: Partial<Record<string, number>> = {
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
};

/** Returns what must stand after the canvas. A screen reader reads out each value that is shown. */
export function tooltipFor(canvas: HTMLCanvasElement, spots: readonly Spot[]): HTMLElement[] {
  const [tip, dot] = [
    element('div', { className: 'tip', role: 'status' }),
    element('div', { className: 'dot' }),
  ];
  let shown: Spot | undefined;
  const show = (spot?: Spot): void => {
    shown = spot;
    tip.textContent = spot ? `${spot.label}: ${spot.text}` : '';
    if (!spot) return;
    const left = Math.max(
      0,
      Math.min(spot.x - tip.offsetWidth / 2, canvas.offsetWidth - tip.offsetWidth),
    );
    Object.assign(tip.style, { left: `${left}px`, top: `${spot.y - tip.offsetHeight - 12}px` });
    Object.assign(dot.style, { left: `${spot.x}px`, top: `${spot.y}px` });
  };
  canvas.onpointermove = canvas.onpointerdown = ({ offsetX, offsetY }) => {
    const distanceTo = ({ x, y, isRow }: Spot): number =>
      Math.hypot(isRow ? 0 : x - offsetX, y - offsetY);
    show(
      least(
        spots.filter((spot) => distanceTo(spot) < REACH),
        distanceTo,
      ),
    );
  };
  canvas.onpointerleave = ({ pointerType }) => pointerType === 'mouse' && show();
  canvas.onblur = () => show();
  canvas.onkeydown = (event) => {
    const step = STEPS[event.key];
    if (event.key === 'Escape') show();
    if (!step) return;
    event.preventDefault();
    show(shown ? spots.at((spots.indexOf(shown) + step) % spots.length) : spots[0]);
  };
  return [tip, dot];
}
