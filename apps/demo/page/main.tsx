import { mountDevtools } from '@valve-fetch/devtools';
import { render } from 'preact';
import { App } from './app.tsx';
import { createExperiment } from './experiment.ts';

// Where the panel would cover the demo, it starts as it was last left.
mountDevtools({ open: innerHeight >= 760 && innerWidth >= 900 ? true : undefined });
render(<App experiment={await createExperiment()} />, document.getElementById('app')!);
