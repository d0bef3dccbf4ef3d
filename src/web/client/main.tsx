import { render } from 'preact';
import { App } from './app.tsx';
import { followChanges } from './state/live.ts';
import { listenForShortcuts } from './state/shortcuts.ts';

render(<App />, document.body);
listenForShortcuts();
followChanges();
