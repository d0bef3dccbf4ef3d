import { render } from 'preact';
import { App } from './app.tsx';
import { followChanges, presentVersion } from './state/live.ts';
import { listenForShortcuts } from './state/shortcuts.ts';

// Asked before anything is read, so that no change can fall between the two.
const version = await presentVersion();
render(<App />, document.body);
listenForShortcuts();
followChanges(version);
