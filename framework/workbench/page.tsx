// One document on the screen, with the dialogs and menus over it.
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Edit, EditAnswer, Form, PageState, Seen } from '../session/protocol.js';
import { AUTHOR, ask, textOf, upload } from './api.js';
import { type OpenDialog, type Workbench, WorkbenchContext } from './context.js';
import { Dialog } from './dialog.js';
import { Exports } from './exports.js';
import { Files } from './files.js';
import { Header } from './header.js';
import { HomeScreen } from './home.js';
import { Menu, type OpenMenu } from './menu.js';
import { Problems } from './problems.js';
import { Stage } from './stage.js';
import { StepForm } from './step-form.js';
import { StepPicker } from './step-picker.js';
import { Steps } from './steps.js';
import { useAddress } from './use-address.js';

export function Page({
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
  const underWay = useRef(new Map<string, Promise<EditAnswer>>()).current;
  async function edit(wanted: Edit, { id, revision }: Seen = latest.current, isQuiet = false): Promise<EditAnswer> {
    // The same edit twice before an answer is a key that bounced, except where a user does repeat one.
    const key = wanted.op === 'undo' || wanted.op === 'redo' ? String(performance.now()) : JSON.stringify(wanted);
    const asked =
      underWay.get(key) ?? ask<EditAnswer>('edit', { edit: wanted, author: AUTHOR, seen: { id, revision } });
    underWay.set(key, asked);
    const answer = await asked.finally(() => underWay.delete(key));
    latest.current = answer.state;
    accept(answer.state);
    if (answer.turn && !isQuiet) show(answer.turn);
    setNotice(answer.note === undefined ? undefined : { text: answer.note, isError: false });
    return answer;
  }
  const attempt = (wanted: Edit): Promise<unknown> => edit(wanted).catch(notify);

  // Files are opened in turn, since each may need its dialog.
  const [waiting, setWaiting] = useState<readonly (File | string)[]>([]);
  const [isOpening, setOpening] = useState(false);
  const failures = useRef<string[]>([]);
  useEffect(() => {
    if (dialog || isOpening || waiting.length === 0) return;
    setOpening(true);
    setWaiting(waiting.slice(1));
    void openFile(waiting[0]).finally(() => setOpening(false));
  }, [dialog, isOpening, waiting]);
  async function openFile(given: File | string): Promise<void> {
    try {
      setNotice({ text: `Opening ${typeof given === 'string' ? given : given.name}…`, isError: false });
      const file = typeof given === 'string' ? given : await upload(given);
      const needsNoForm =
        /\.(sluice|ya?ml)$/i.test(file) ||
        latest.current.steps.some(({ use, args }) => use === 'read' && args.file === file);
      const form = needsNoForm ? undefined : await ask<Form>('form', { use: 'read', args: { file } });
      setNotice(undefined);
      const toForm = (): void => open({ kind: 'form', use: 'read', args: { file } });
      if (form?.preview || form?.params.required.length) toForm();
      else
        await edit({ op: 'open', file }).catch((error: unknown) => (form?.problem ? toForm() : Promise.reject(error)));
    } catch (error) {
      failures.current.push(textOf(error));
    }
    if (failures.current.length > 0) notify(failures.current.join('\n'));
  }
  function takeFiles(files: readonly (File | string)[]): void {
    failures.current = [];
    open(undefined);
    setWaiting((old) => [...old, ...files]);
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
      if (event.dataTransfer?.files.length) takeFiles([...event.dataTransfer.files]);
    };
  });

  return (
    <WorkbenchContext.Provider value={{ state, shown, choices, show, edit, attempt, notify, open, takeFiles, offer }}>
      <div class="workbench">
        <Header />
        <Problems isLost={isLost} />
        {shown ? (
          <div class="panes">
            <Steps />
            <Stage shown={shown} />
          </div>
        ) : (
          <HomeScreen />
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
      {dialog?.kind === 'form' && (
        <StepForm key={`${dialog.use} ${dialog.args?.file}`} wanted={dialog} group={dialog.group} />
      )}
    </WorkbenchContext.Provider>
  );
}
