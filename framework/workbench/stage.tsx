// The middle of the page: the tabs of the object on show, its picture, and the controls beside it.
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { stepsBehind } from '../document/document.js';
import { spaced } from '../document/sentence.js';
import { activate } from '../renderer/browser/activate.js';
import type { PageServer } from '../renderer/browser/server.js';
import { sceneHtml } from '../renderer/components.js';
import type { PageScene, StepState } from '../session/protocol.js';
import { ask, call, current } from './api.js';
import { type Shown, useWorkbench } from './context.js';
import { Controls } from './controls.js';
import { inputName, nameOf } from './names.js';
import { useScene } from './use-scene.js';

export function Stage({ shown }: { shown: Shown }): JSX.Element {
  const { state, show } = useWorkbench();
  const { scene, error, isBusy, cancel } = useScene(shown);
  const isPage =
    scene !== undefined && !(scene.blocks.length === 1 && ['graph', 'scatter'].includes(scene.blocks[0].kind));
  const behind = stepsBehind(state.steps, shown.object);
  const name = nameOf(state, shown.object);
  useEffect(() => {
    document.title = `${name} – Sluice`;
  }, [name]);

  function onKeyDown({ key, currentTarget, target }: KeyboardEvent): void {
    const tabs = [...(currentTarget as HTMLElement).children] as HTMLElement[];
    const step = { ArrowRight: 1, ArrowLeft: -1 }[key];
    if (step) tabs.at((tabs.indexOf(target as HTMLElement) + step) % tabs.length)?.focus();
  }

  return (
    <main class={`stage ${isPage ? 'is-page' : ''}`}>
      <h1 class="unseen">{name}</h1>
      <div class="views" role="tablist" aria-label={`Views of ${name}`} onKeyDown={onKeyDown}>
        {shown.tabs.map(({ id, title }) => (
          <button
            key={id}
            type="button"
            role="tab"
            aria-selected={id === shown.tab.id}
            tabIndex={id === shown.tab.id ? 0 : -1}
            onClick={() => show({ object: shown.object, view: id })}
          >
            {title}
          </button>
        ))}
      </div>
      <div class="scene" role="tabpanel" aria-label={name} aria-busy={isBusy}>
        <Origin shown={shown} />
        <Messages behind={behind} scene={scene} />
        {scene && <Drawn scene={scene} />}
        {error && !isBusy && <Failure behind={behind} error={error} />}
        {isBusy && <Busy behind={behind} onCancel={cancel} />}
      </div>
      <Controls shown={shown} behind={behind} scene={scene} />
    </main>
  );
}

function Drawn({ scene }: { scene: PageScene }): JSX.Element {
  const workbench = useRef(useWorkbench());
  workbench.current = useWorkbench();
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const root = element.current as HTMLDivElement;
    const server: PageServer = {
      rows: (key, request) => ask(`rows/${key}`, request),
      bytes: async (key) => (await call(`page/points/${key}?document=${current.document}`)).arrayBuffer(),
      offer: (...args) => workbench.current.offer(...args),
    };
    // The components escape all text, and the page's policy runs no script from markup.
    const nameOfPart = (part: Element | null): string | undefined =>
      (part?.querySelector('title') ?? part)?.textContent?.split('\n')[0];
    const focused = root.contains(document.activeElement) ? nameOfPart(document.activeElement) : undefined;
    root.innerHTML = sceneHtml(scene.blocks, scene.key);
    activate(root, server);
    // The part that had the focus has been replaced, or filtered out.
    if (focused !== undefined)
      (
        [...root.querySelectorAll<HTMLElement>('[tabindex], button')].find((part) => nameOfPart(part) === focused) ??
        root
      ).focus({ preventScroll: true });
  }, [scene.key]);
  return <div ref={element} class="picture" tabIndex={-1} data-key={scene.key} />;
}

/** The steps that led to the object on show. */
interface Behind {
  readonly behind: readonly StepState[];
}

/** A result names what it was made from. */
function Origin({ shown }: { shown: Shown }): JSX.Element | null {
  const { state } = useWorkbench();
  const step = state.steps.find(({ name }) => name === shown.object.step);
  const inputs = Object.entries(step?.inputs ?? {});
  if (!step || inputs.length === 0) return null;
  return (
    <p class="origin">
      <strong>{step.title}</strong>
      {inputs.map(
        ([port, object]) =>
          ` · ${nameOf(state, object) === spaced(port) ? '' : `${spaced(port)}: `}${inputName(state, object)}`,
      )}
    </p>
  );
}

function Messages({ behind, scene }: Behind & { scene?: PageScene }): JSX.Element | null {
  // The nearer to what is on show, the more a warning matters.
  const all = [...(scene?.messages ?? []), ...behind.toReversed().flatMap(({ messages = [] }) => messages)];
  const texts = [...new Set(all.filter(({ level }) => level === 'warning').map(({ text }) => text))];
  if (texts.length === 0) return null;
  return (
    <details class="banner warning">
      <summary>
        {texts.length > 1 ? `${texts.length} warnings: ` : 'Warning: '}
        {texts[0]}
      </summary>
      {texts.map((text) => (
        <p key={text}>{text}</p>
      ))}
    </details>
  );
}

function Busy({ behind, onCancel }: Behind & { onCancel(): void }): JSX.Element {
  const { attempt } = useWorkbench();
  const running = behind.find(({ status }) => status === 'running');
  return (
    <div class="busy" role="status">
      <span>{running ? running.sentence || running.text : 'Drawing…'}</span>
      <progress value={running?.share} aria-label="Progress" />
      <button type="button" onClick={() => (running ? attempt({ op: 'cancel', names: [running.name] }) : onCancel())}>
        Cancel
      </button>
    </div>
  );
}

function Failure({ behind, error }: Behind & { error: string }): JSX.Element {
  const { attempt, open } = useWorkbench();
  const failed = behind.find((step) => step.error);
  return (
    <div class="failure" role="alert">
      <h2>{failed ? 'A step did not finish' : 'This view cannot be drawn'}</h2>
      <p class="prose bad">{error}</p>
      <p class="choices">
        {failed && (
          <button type="button" class="primary" onClick={() => open({ ...failed, kind: 'form' })}>
            Change the step…
          </button>
        )}
        <button type="button" onClick={() => attempt({ op: 'retry', names: behind.map(({ name }) => name) })}>
          Try again
        </button>
        {failed && (
          <button type="button" onClick={() => attempt({ op: 'remove', name: failed.name })}>
            Remove the step
          </button>
        )}
      </p>
    </div>
  );
}
