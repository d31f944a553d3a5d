import { append, createList, type Link, unlink } from './list.ts';

/** Higher priority first, then in order of arrival. No operation depends on how many items wait. */
export interface Queue<T> {
  size: number;
  /** Returns a function that takes the item out; call it once. */
  add(item: T, priority: number): () => void;
  first(): T | undefined;
  last(): T | undefined;
}

export function createQueue<T>(): Queue<T> {
  /** One for each priority in use, lowest first. */
  const lanes: [priority: number, list: Link<T>][] = [];

  const indexOf = (priority: number): number => {
    let low = 0;
    for (let high = lanes.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (lanes[middle]![0] < priority) low = middle + 1;
      else high = middle;
    }
    return low;
  };

  const queue: Queue<T> = {
    size: 0,
    add(item, priority) {
      const index = indexOf(priority);
      if (lanes[index]?.[0] !== priority) lanes.splice(index, 0, [priority, createList()]);
      const list = lanes[index]![1];
      const link = append(list, item);
      queue.size++;
      return () => {
        queue.size--;
        unlink(link);
        if (list.after === list) lanes.splice(indexOf(priority), 1);
      };
    },
    first: () => lanes.at(-1)?.[1].after.item,
    last: () => lanes[0]?.[1].before.item,
  };
  return queue;
}
