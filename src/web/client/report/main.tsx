// The status page's script. It takes over the HTML that `render.tsx` wrote.
import { hydrate } from 'preact';
import { Page, unpack } from './page.tsx';

const [root, data] = [document.getElementById('page'), document.getElementById('data')];
if (root && data) hydrate(<Page page={unpack(JSON.parse(data.textContent))} />, root);
