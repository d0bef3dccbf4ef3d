import { render } from 'preact';
import { App } from './app.tsx';
import { RecordAddress } from './parts/card.tsx';
import { followChanges, presentVersion } from './state/live.ts';
import { addressOfRecord } from './state/route.ts';
import { listenForShortcuts } from './state/shortcuts.ts';

// Asked before anything is read, so that no change can fall between the two.
const version = await presentVersion();
render(
  <RecordAddress.Provider value={({ ref }) => addressOfRecord(ref)}>
    <App />
  </RecordAddress.Provider>,
  document.body,
);
listenForShortcuts();
followChanges(version);
