import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Edit, EditAnswer, Form, PageState, Seen } from '../session/protocol.js';
import { AUTHOR, ask, textOf, upload } from './api.js';
import { type OpenDialog, type Workbench, WorkbenchContext } from './context.js';
import { Dialog } from './dialog.js';
import { Exports } from './exports.js';
import { Files, SignIn } from './files.js';
import { Header } from './header.js';
import { Menu, type OpenMenu } from './menu.js';
import { Problems } from './problems.js';
import { Stage } from './stage.js';
import { StepForm } from './step-form.js';
import { StepPicker } from './step-picker.js';
import { Steps } from './steps.js';
import { useAddress } from './use-address.js';
import { useSession } from './use-session.js';

export function App(): JSX.Element | null {
  const { state, link, accept } = useSession();
  if (link === 'refused') return <SignIn />;
  return state ? <Page state={state} accept={accept} isLost={link === 'lost'} /> : null;
}

function Page({
  state,
  accept,
  isLost,
}: {
  state: PageState;
  accept(state: PageState): void;
  isLost: boolean;
}): JSX.Element {
  const [dialog, open] = useState<OpenDialog>();
  const [menu, setMenu] = useState<OpenMenu>();
  const [notice, setNotice] = useState<{ text: string; isError: boolean }>();
  const notify = (error: unknown): void => setNotice({ text: textOf(error), isError: true });
  const { shown, choices, show } = useAddress(state);
  // A slider sends its next edit before the page is drawn again.
  const latest = useRef(state);
  if (state.id !== latest.current.id || state.version > latest.current.version) latest.current = state;
  async function edit(wanted: Edit, { id, revision }: Seen = latest.current): Promise<void> {
    const {
      state: next,
      turn,
      note,
    } = await ask<EditAnswer>('edit', { edit: wanted, author: AUTHOR, seen: { id, revision } });
    latest.current = next;
    accept(next);
    if (turn) show(turn);
    setNotice(note === undefined ? undefined : { text: note, isError: false });
  }
  const attempt = (wanted: Edit): Promise<void> => edit(wanted).catch(notify);

  async function takeFile(given: File | string): Promise<void> {
    try {
      open(undefined);
      setNotice({ text: `Opening ${typeof given === 'string' ? given : given.name}…`, isError: false });
      const file = typeof given === 'string' ? given : await upload(given);
      const form = await ask<Form>('form', { use: 'read', args: { file } }).catch(() => undefined);
      setNotice(undefined);
      if (form?.preview) open({ kind: 'form', use: 'read', args: { file } });
      else await edit({ op: 'open', file });
    } catch (error) {
      notify(error);
    }
  }

  const offer: Workbench['offer'] = (offers, at, heading) => {
    const [first] = offers;
    if (heading === undefined && offers.length === 1 && 'step' in first)
      void attempt({ op: 'act', action: first, on: shown?.object, view: shown?.tab.id });
    else setMenu({ offers, at, heading });
  };

  useEffect(() => {
    window.onkeydown = (event) => {
      const isTyping = (event.target as HTMLElement).matches(
        'input:not([type=range], [type=checkbox], [type=radio]), textarea',
      );
      const op = { z: event.shiftKey ? 'redo' : 'undo', y: 'redo' }[event.key.toLowerCase()] as
        | 'undo'
        | 'redo'
        | undefined;
      if (!op || !(event.ctrlKey || event.metaKey) || isTyping || dialog) return;
      event.preventDefault();
      void attempt({ op });
    };
    window.ondragover = (event) => event.preventDefault();
    window.ondrop = (event) => {
      event.preventDefault();
      const [file] = event.dataTransfer?.files ?? [];
      if (file) void takeFile(file);
    };
  });

  return (
    <WorkbenchContext.Provider value={{ state, shown, choices, show, edit, attempt, notify, open, takeFile, offer }}>
      <div class="workbench">
        <Header />
        <Problems isLost={isLost} />
        {shown ? (
          <div class="panes">
            <Steps />
            <Stage shown={shown} />
          </div>
        ) : (
          <main class="welcome">
            <h1>See how your process really runs</h1>
            <Files />
          </main>
        )}
      </div>
      {notice && (
        <div class={`notice ${notice.isError ? 'bad' : ''}`} role="alert">
          <p>{notice.text}</p>
          <button type="button" class="plain" aria-label="Dismiss" onClick={() => setNotice(undefined)}>
            ✕
          </button>
        </div>
      )}
      {menu && <Menu {...menu} onClose={() => setMenu(undefined)} />}
      {dialog?.kind === 'files' && (
        <Dialog title="Open a file">
          <Files />
        </Dialog>
      )}
      {dialog?.kind === 'steps' && <StepPicker />}
      {dialog?.kind === 'export' && <Exports />}
      {dialog?.kind === 'form' && <StepForm wanted={dialog} />}
    </WorkbenchContext.Provider>
  );
}
