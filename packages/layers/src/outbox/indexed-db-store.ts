import { type IDBPDatabase, openDB } from 'idb';
import { webLocks } from '../shared/browser.ts';
import { createQueue, ignore } from '../shared/waiting.ts';
import type { OutboxStore } from './store.ts';

const WRITES = 'writes';

/**
 * Keeps an outbox in IndexedDB, where it outlives the page and is common to all tabs.
 * @param name Tells one outbox of a site from another.
 * @example outbox({ store: indexedDbStore('notes') })
 */
export function indexedDbStore(name = 'default'): OutboxStore {
  if (!name || typeof name !== 'string')
    throw new TypeError('valve-fetch: the name of indexedDbStore() must be a string that is not empty');
  const fullName = `valve-fetch:outbox:${name}`;
  const inThisTab = createQueue();
  let opening: Promise<IDBPDatabase> | undefined;

  async function connect(): Promise<IDBPDatabase> {
    if (typeof indexedDB === 'undefined') throw new Error('valve-fetch: there is no IndexedDB here');
    const database = await openDB(fullName, 1, {
      upgrade: (created) => created.createObjectStore(WRITES, { autoIncrement: true }).createIndex('id', 'id'),
      // Another tab wants to upgrade or delete the database.
      blocking() {
        database.close();
        opening = undefined;
      },
      terminated: () => (opening = undefined),
    });
    return database;
  }

  function open(): Promise<IDBPDatabase> {
    return (opening ??= connect().catch((error) => {
      opening = undefined;
      throw error;
    }));
  }

  /** Waits for the disk, because the caller is told that its write is safe. */
  async function beginWrite() {
    const transaction = (await open()).transaction(WRITES, 'readwrite', { durability: 'strict' });
    transaction.done.catch(ignore);
    return transaction;
  }

  return {
    async add(entry, maxEntries) {
      const { store, done } = await beginWrite();
      const hasRoom = (await store.count()) < maxEntries;
      if (hasRoom) await store.add(entry);
      await done;
      return hasRoom;
    },
    // A transaction for each entry, since none can stay open across a request.
    async *entries() {
      for (let after: IDBValidKey = 0; ; ) {
        const range: IDBKeyRange = IDBKeyRange.lowerBound(after, true);
        const cursor = await (await open()).transaction(WRITES).store.openCursor(range);
        if (!cursor) return;
        after = cursor.key;
        yield cursor.value;
      }
    },
    async remove(id) {
      const { store, done } = await beginWrite();
      const key = await store.index('id').getKey(id);
      if (key !== undefined) await store.delete(key);
      await done;
    },
    exclusive: async (task) => webLocks()?.request(fullName, task) ?? inThisTab(task),
  };
}
