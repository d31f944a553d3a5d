import type { VNode } from 'preact';

const KEY_STEPS: Record<string, number> = { ArrowUp: 32, ArrowLeft: 32, ArrowDown: -32, ArrowRight: -32 };

const least = (side: boolean): number => (side ? 340 : 200);
const most = (side: boolean): number => (side ? innerWidth : innerHeight);

export function clampSize(pixels: number, side: boolean): number {
  return Math.round(Math.min(Math.max(pixels, least(side)), most(side)));
}

/** The panel's free edge, moved by pointer or by arrow keys. */
export function Resizer({
  side,
  size,
  onResize,
}: {
  side: boolean;
  size: number;
  onResize(pixels: number): void;
}): VNode {
  const resize = (pixels: number): void => onResize(clampSize(pixels, side));
  return (
    <div
      class="resizer"
      role="separator"
      tabIndex={0}
      aria-label="Resize devtools"
      aria-orientation={side ? 'vertical' : 'horizontal'}
      aria-valuenow={size}
      aria-valuemin={least(side)}
      aria-valuemax={most(side)}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) => {
        if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
        resize(most(side) - (side ? event.clientX : event.clientY));
      }}
      onKeyDown={(event) => {
        const step = KEY_STEPS[event.key];
        if (!step) return;
        event.preventDefault();
        resize(size + step);
      }}
    />
  );
}
