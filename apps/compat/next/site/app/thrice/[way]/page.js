import { cache } from 'react';
import { read } from '../../../api.js';
import { createValveFetch } from '../../../valve-fetch.js';

const timedFetch = createValveFetch({ deadlineS: 30 });
const timed = (path) => read(path, undefined, timedFetch);
const WAYS = { default: read, timed, cached: cache(timed) };

export default async function Page({ params }) {
  const { way } = await params;
  const counts = await Promise.all([way, way, way].map((path) => WAYS[way](path)));
  return <output>{`${counts.sort()}`}</output>;
}
