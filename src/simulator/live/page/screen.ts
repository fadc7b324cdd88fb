import { act, create, element, setText } from './common.js';
import type { Dot, PageState } from './messages.js';

/** The frame on both sides of the screen, as in style.css. */
const BEZEL = 20;
const canvas = element<HTMLCanvasElement>('screen');
const stage = element('stage');
/** The pixel under the mouse. It is kept when the mouse leaves, so that the source line can be read and copied. */
let pointed: { x: number; y: number } | undefined;
let outlined = '';

function dotAt(event: PointerEvent): { x: number; y: number } {
  const box = canvas.getBoundingClientRect();
  const along = (offset: number, shownSize: number, size: number): number =>
    Math.max(0, Math.min(size - 1, Math.floor((offset * size) / shownSize)));
  return {
    x: along(event.clientX - box.left, box.width, canvas.width),
    y: along(event.clientY - box.top, box.height, canvas.height),
  };
}

/** A whole scale makes all pixels the same size. Below a scale of 2 that would waste too much room. */
function fit(): void {
  const room = Math.min((stage.clientWidth - BEZEL) / canvas.width, (stage.clientHeight - BEZEL) / canvas.height);
  const scale = room >= 2 ? Math.floor(room) : room >= 1 ? Math.floor(room * 2) / 2 : room;
  canvas.style.width = `${canvas.width * scale}px`;
  canvas.style.imageRendering = scale < 1 ? 'auto' : 'pixelated';
}

export function wireScreen(): void {
  canvas.onpointerdown = (event): void => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointed = dotAt(event);
    void act({ type: 'down', ...pointed });
  };
  canvas.onpointermove = (event): void => {
    pointed = dotAt(event);
    if (canvas.hasPointerCapture(event.pointerId)) void act({ type: 'drag', ...pointed });
  };
  canvas.onpointerup = canvas.onpointercancel = (event): unknown =>
    canvas.hasPointerCapture(event.pointerId) && act({ type: 'up', ...dotAt(event) });
  element('screenshot').onclick = (): void =>
    Object.assign(document.createElement('a'), { href: canvas.toDataURL(), download: 'screen.png' }).click();
  new ResizeObserver(fit).observe(stage);
}

export const pointerQuery = (): string => (pointed ? `&x=${pointed.x}&y=${pointed.y}` : '');

export function showDot(dot?: Dot): void {
  if (!dot) return;
  setText('coordinates', `${dot.x}, ${dot.y}`);
  setText('place', dot.place);
  const notes = [dot.macro && `in ${dot.macro}`, dot.isRepainted && 'later repainted by the display itself'];
  setText('context', notes.filter(Boolean).join(', '));
  setText('source', dot.text);
  element('source').title = dot.text;
}

export function showAreas({ areas, width, height }: PageState): void {
  const wanted = element<HTMLInputElement>('show-areas').checked ? areas : [];
  if (JSON.stringify(wanted) === outlined) return;
  outlined = JSON.stringify(wanted);
  const share = (dots: number, whole: number): string => `${(100 * dots) / whole}%`;
  const outlines = wanted.map((area) => {
    const outline = create('div', 'area');
    if (area.label) outline.append(create('span', '', area.label));
    Object.assign(outline.style, {
      left: share(area.x, width),
      top: share(area.y, height),
      width: share(area.width, width),
      height: share(area.height, height),
    });
    return outline;
  });
  element('areas').replaceChildren(...outlines);
}

export async function showScreen({ frame, width, height }: PageState): Promise<void> {
  const pixels = new Uint8ClampedArray(await (await fetch('screen')).arrayBuffer());
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  fit();
  canvas.getContext('2d')?.putImageData(new ImageData(pixels, width, height), 0, 0);
  canvas.dataset.frame = String(frame);
}
