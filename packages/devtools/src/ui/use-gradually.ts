import { useEffect, useState } from 'preact/hooks';

/**
 * How many of a view's `total` parts to draw. It grows by `step` after each paint, so that bringing up the view is
 * several short tasks rather than a long one.
 */
export function useGradually(total: number, step: number, first = step): number {
  const [count, setCount] = useState(first);
  useEffect(() => {
    if (count < total) setCount(count + step);
  }, [count, total, step]);
  return count;
}
