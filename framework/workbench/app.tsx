import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Edit, Form, SessionState } from '../session/board/protocol.js';
import { ask, sendEdit, textOf, upload } from './api.js';
import { type Desk, DeskContext, type DialogWish } from './desk.js';
import { Dialog } from './dialog.js';
import { Exports } from './exports.js';
import { Files, SignIn } from './files.js';
import { Header } from './header.js';
import { Menu, type MenuWish } from './menu.js';
import { Stage } from './stage.js';
import { StepForm } from './step-form.js';
import { StepPicker } from './step-picker.js';
import { Steps } from './steps.js';
import { useSession } from './use-session.js';

export function App(): JSX.Element | null {
  const { state, link, accept } = useSession();
  if (link === 'refused') return <SignIn />;
  return state ? <Workbench state={state} accept={accept} isLost={link === 'lost'} /> : null;
}

function Workbench({
  state,
  accept,
  isLost,
}: {
  state: SessionState;
  accept(state: SessionState): void;
  isLost: boolean;
}): JSX.Element {
  const [dialog, open] = useState<DialogWish>();
  const [menu, setMenu] = useState<MenuWish>();
  const [notice, setNotice] = useState<{ text: string; isError: boolean }>();
  const notify = (error: unknown): void => setNotice({ text: textOf(error), isError: true });
  const edit = async (wish: Edit): Promise<void> => {
    accept(await sendEdit(wish));
    setNotice(undefined);
  };
  const attempt = (wish: Edit): Promise<void> => edit(wish).catch(notify);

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

  const offer: Desk['offer'] = (offers, at, heading) => {
    const [first] = offers;
    if (heading === undefined && offers.length === 1 && 'step' in first) void attempt({ op: 'act', action: first });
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

  const problems = isLost
    ? ['The server does not answer. Your steps are saved, and come back when it is started again.']
    : state.problems;
  return (
    <DeskContext.Provider value={{ state, edit, attempt, notify, open, takeFile, offer }}>
      <div class="workbench">
        <Header />
        <div class="problems" role="alert">
          {problems.map((text) => (
            <p key={text} class="banner warning">
              {text}
            </p>
          ))}
        </div>
        {state.shown ? (
          <div class="desk">
            <Steps />
            <Stage shown={state.shown} />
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
      {dialog?.kind === 'form' && <StepForm wish={dialog} />}
    </DeskContext.Provider>
  );
}
