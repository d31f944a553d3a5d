import { read } from '../../api.js';

export default async function Page() {
  return <output>{await read('kept', { cache: 'force-cache' })}</output>;
}
