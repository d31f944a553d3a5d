import { useLayoutEffect, useRef } from 'preact/hooks';

/**
 * When the element with the focus leaves the panel, as a card does once it is chosen, this passes the focus on: to the
 * view's `data-landing` element, or else to the present tab. Returns props for the panel.
 */
export function useKeptFocus(viewIsReady: boolean): Record<'onFocusIn' | 'onFocusOut', (event: FocusEvent) => void> {
  const last = useRef<{ element: Element; panel: Element } | undefined>(undefined);

  useLayoutEffect(() => {
    if (!viewIsReady || !last.current || last.current.element.isConnected) return;
    const { panel } = last.current;
    last.current = undefined;
    if (document.activeElement !== document.body) return;
    (panel.querySelector<HTMLElement>('[data-landing]') ?? panel.querySelector<HTMLElement>('[data-focus]'))?.focus();
  });

  return {
    onFocusIn({ target, currentTarget }) {
      last.current = { element: target as Element, panel: currentTarget as Element };
    },
    onFocusOut() {
      // Some browsers also send this just before a removal. If the element is still there afterwards, the user has left.
      const left = last.current;
      setTimeout(() => {
        if (last.current === left && left?.element.isConnected) last.current = undefined;
      });
    },
  };
}
