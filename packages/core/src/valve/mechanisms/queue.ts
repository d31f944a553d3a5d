import { append, createList, isEmpty, type Link, unlink } from '../../loop/list.ts';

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
  const levels: [priority: number, list: Link<T>][] = [];

  const indexOf = (priority: number): number => {
    let low = 0;
    for (let high = levels.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (levels[middle]![0] < priority) low = middle + 1;
      else high = middle;
    }
    return low;
  };

  const queue: Queue<T> = {
    size: 0,
    add(item, priority) {
      const index = indexOf(priority);
      if (levels[index]?.[0] !== priority) levels.splice(index, 0, [priority, createList()]);
      const list = levels[index]![1];
      const link = append(list, item);
      queue.size++;
      return () => {
        queue.size--;
        unlink(link);
        if (isEmpty(list)) levels.splice(indexOf(priority), 1);
      };
    },
    first: () => levels.at(-1)?.[1].after.item,
    last: () => levels[0]?.[1].before.item,
  };
  return queue;
}
