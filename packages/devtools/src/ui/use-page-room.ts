import { useLayoutEffect } from 'preact/hooks';

/**
 * Tells the page's CSS how much the open panel covers, so that a page can make room if it wishes. It goes in a sheet,
 * since an attribute on the root would upset a framework's hydration.
 */
export function usePageRoom(dimension: 'width' | 'height', pixels: number): void {
  useLayoutEffect(() => {
    if (!pixels) return undefined;
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`:root { --valve-devtools-${dimension}: ${pixels}px }`);
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
    return () => {
      document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
    };
  }, [dimension, pixels]);
}
