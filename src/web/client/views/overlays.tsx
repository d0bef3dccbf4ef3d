import { Dialog, DialogHeader } from '../parts/dialog.tsx';
import { overlay, show } from '../state/overlay.ts';
import { SHORTCUTS } from '../state/shortcuts.ts';
import { workspace } from '../state/workspace.ts';
import { Form } from './form.tsx';
import { MoveDialog } from './move-dialog.tsx';
import { KindPicker, LinkPicker, Palette, StatePicker } from './pickers.tsx';
import { Sidebar } from './sidebar.tsx';

const close = (): void => show();

const Help = () => (
  <Dialog label="Keys" class="small" onClose={close}>
    <DialogHeader title="Keys" onClose={close} />
    <dl class="shortcuts padded">
      {SHORTCUTS.map(([keys, action]) => (
        <div key={action}>
          <dt>{action}</dt>
          <dd>
            {keys.map((key) => (
              <kbd key={key}>{key}</kbd>
            ))}
          </dd>
        </div>
      ))}
    </dl>
  </Dialog>
);

const Warnings = () => (
  <Dialog label="Warnings" class="small" onClose={close}>
    <DialogHeader title="What could not be read" onClose={close} />
    <ul class="warnings padded">
      {workspace.value?.warnings.map(({ path, line, message }) => (
        <li key={path + message}>
          <code>{line ? `${path}:${line}` : path}</code>
          <p>{message}</p>
        </li>
      ))}
      {!workspace.value?.warnings.length && <li>All is mended.</li>}
    </ul>
  </Dialog>
);

export function Overlays() {
  const shown = overlay.value;
  switch (shown?.type) {
    case 'palette':
      return <Palette />;
    case 'kinds':
      return <KindPicker />;
    case 'states':
      return <StatePicker card={shown.card} />;
    case 'link':
      return <LinkPicker from={shown.ref} types={shown.types} />;
    case 'form':
      return <Form key={shown.kind} kind={shown.kind} state={shown.state} />;
    case 'ask':
      return <MoveDialog card={shown.card} state={shown.state} refusal={shown.refusal} />;
    case 'help':
      return <Help />;
    case 'warnings':
      return <Warnings />;
    case 'menu':
      return (
        <Dialog label="Menu" class="drawer" onClose={close}>
          <Sidebar />
        </Dialog>
      );
    default:
      return null;
  }
}
