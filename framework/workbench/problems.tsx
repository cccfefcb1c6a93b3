import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { LOST } from './api.js';
import { useWorkbench } from './context.js';

/** The banners above the page: what is wrong, and which files have changed since it was opened. */
export function Problems({ isLost }: { isLost: boolean }): JSX.Element {
  const { problems, changedFiles } = useWorkbench().state;
  const [known, setKnown] = useState(changedFiles);
  const changed = Object.keys(changedFiles).filter((name) => changedFiles[name] !== known[name]);
  return (
    <div class="problems" role="alert">
      {(isLost ? [LOST] : problems).map((text) => (
        <p key={text} class="banner warning">
          {text}
        </p>
      ))}
      {changed.length > 0 && (
        <p class="banner warning">
          {changed.join(', ')} changed on disk. All that you see and export now comes from the new content.{' '}
          <button type="button" class="plain" onClick={() => setKnown(changedFiles)}>
            Dismiss
          </button>
        </p>
      )}
    </div>
  );
}
