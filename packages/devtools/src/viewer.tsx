// The page that `serveDevtools` serves: the panel alone, filling the window.
import { render } from 'preact';
import { createRemoteSource } from './source/remote.ts';
import { createHost } from './ui/host.ts';
import { Panel } from './ui/panel.tsx';
import { useSettings } from './ui/settings.ts';

const source = createRemoteSource(location.href);

function Viewer() {
  const [settings, change] = useSettings();
  return (
    <main class="root viewer" data-theme={settings.theme}>
      <Panel source={source} settings={settings} change={change} />
    </main>
  );
}

render(<Viewer />, createHost().container);
