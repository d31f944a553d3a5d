import { read } from '../../api.js';

export default async function Page() {
  return <output>{await read('revalidated', { next: { revalidate: 1 } })}</output>;
}
