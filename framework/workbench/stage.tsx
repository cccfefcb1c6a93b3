// The middle of the page: the tabs of the object on show, its picture, and the controls beside it.
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { enliven } from '../../sdk/view/page/browser/enliven.js';
import type { PageServer } from '../../sdk/view/page/browser/server.js';
import type { Picture, SessionState, StepState } from '../session/board/protocol.js';
import { ask, call, textOf } from './api.js';
import { Controls } from './controls.js';
import { nameOf, useDesk } from './desk.js';

export type Shown = NonNullable<SessionState['shown']>;

/** The answer for a key. `tab` tells whether it still belongs where the reader now is. */
interface Answer {
  readonly key: string;
  readonly tab: string;
  readonly picture?: Picture;
  readonly error?: string;
}

function useAnswer(shown: Shown): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  const turns = useRef({ asked: 0, answered: 0 }).current;
  const tab = JSON.stringify([shown.object, shown.view]);
  useLayoutEffect(() => {
    const turn = ++turns.asked;
    ask<Picture>('picture').then(
      (picture) => {
        // While a slider is dragged, a picture that is a little old is better than none.
        if (turn < turns.answered || (turn < turns.asked && picture.key !== shown.key)) return;
        turns.answered = turn;
        setAnswer({ key: shown.key, tab, picture });
      },
      (error) => turn === turns.asked && setAnswer({ key: shown.key, tab, error: textOf(error) }),
    );
  }, [shown.key, tab]);
  return answer?.tab === tab ? answer : undefined;
}

export function Stage({ shown }: { shown: Shown }): JSX.Element {
  const { state, attempt } = useDesk();
  const answer = useAnswer(shown);
  const isBusy = answer?.key !== shown.key;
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
    <main class="stage">
      <h1 class="unseen">{name}</h1>
      <div class="views" role="tablist" aria-label={`Views of ${name}`} onKeyDown={onKeyDown}>
        {shown.tabs.map(({ id, title }) => (
          <button
            key={id}
            type="button"
            role="tab"
            aria-selected={id === shown.view}
            tabIndex={id === shown.view ? 0 : -1}
            onClick={() => attempt({ op: 'show', view: id })}
          >
            {title}
          </button>
        ))}
      </div>
      <div class="scene" role="tabpanel" aria-label={name} aria-busy={isBusy}>
        <Messages picture={answer?.picture} />
        {answer?.picture && <Drawn picture={answer.picture} />}
        {answer?.error && !isBusy && <Failure error={answer.error} />}
        {isBusy && <Busy />}
      </div>
      <Controls shown={shown} picture={answer?.picture} />
    </main>
  );
}

function Drawn({ picture }: { picture: Picture }): JSX.Element {
  const desk = useRef(useDesk());
  desk.current = useDesk();
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const root = element.current as HTMLDivElement;
    const server: PageServer = {
      rows: (key, request) => ask(`rows/${key}`, request),
      bytes: async (key) => (await call(`workbench/points/${key}`)).arrayBuffer(),
      offer: (...args) => desk.current.offer(...args),
    };
    // The server's renderer has escaped all text, and the page's policy runs no script from it.
    root.innerHTML = picture.html;
    enliven(root, server);
  }, [picture]);
  return <div ref={element} class="picture" data-key={picture.key} />;
}

/** The steps that led to the object on show, with their filters. */
function stepsBehind({ steps, shown }: SessionState): StepState[] {
  const names = new Set([shown?.object.step]);
  for (const { name, inputs } of steps.toReversed())
    if (names.has(name)) for (const { step } of Object.values(inputs)) names.add(step);
  return steps.filter(({ name, isFilter, inputs }) => names.has(isFilter ? Object.values(inputs)[0].step : name));
}

function Messages({ picture }: { picture?: Picture }): JSX.Element | null {
  const all = [...stepsBehind(useDesk().state).flatMap(({ messages = [] }) => messages), ...(picture?.messages ?? [])];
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

function Busy(): JSX.Element {
  const { state, attempt } = useDesk();
  const running = state.steps.find(({ status }) => status === 'running');
  return (
    <div class="busy" role="status">
      <span>{running ? running.text : 'Drawing…'}</span>
      <progress value={running?.share} aria-label="Progress" />
      <button type="button" onClick={() => attempt({ op: 'cancel' })}>
        Cancel
      </button>
    </div>
  );
}

function Failure({ error }: { error: string }): JSX.Element {
  const { state, attempt, open } = useDesk();
  const failed = stepsBehind(state).find((step) => step.error);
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
        <button type="button" onClick={() => attempt({ op: 'retry' })}>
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
